// npm runs this after an install in a checkout, before packing, and on an install from a Git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const { env } = process;

// For `npm install -g <git URL>`, npm prepares a temporary clone with `--global` still in force. That installs no dev
// dependencies, and it links the clone into place, so the package would be unpacked into a folder about to be deleted.
if (!fs.existsSync('node_modules/esbuild')) {
  const local = Object.fromEntries(
    Object.entries(env).filter(([name]) => !/^npm_config_(global|location|prefix|omit)$/i.test(name)),
  );
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --global=false', {
    env: local,
    stdio: 'inherit',
  });
}
const isPackingTemporaryClone = path.basename(process.cwd()).startsWith('git-clone') && !env._PACOTE_NO_PREPARE_;
if (isPackingTemporaryClone && env.npm_config_global_prefix) {
  const installed = path.join(
    env.npm_config_global_prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules/refsift',
  );
  if (fs.existsSync(installed) && fs.realpathSync(installed) === fs.realpathSync('.')) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}

await import('./build.mjs');
