// npm runs this after an install in a checkout, before packing, and on an install from a Git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

// A global install from a Git URL comes here without the dev dependencies, and with `--global` still in force.
if (!fs.existsSync('node_modules/esbuild')) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|omit)$/i.test(name)));
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false', { env, stdio: 'inherit' });
}
await import('./build.mjs');
