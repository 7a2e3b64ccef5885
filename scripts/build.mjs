// Bundles the CLI and the library into dist/.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync, transformSync } from 'esbuild';
import typescript from 'typescript';

process.chdir(path.resolve(import.meta.dirname, '..'));
fs.rmSync('dist', { recursive: true, force: true });

/** esbuild declares top-level constants with `var`, and V8 then cannot fold them into the code that it optimises. */
function bundle(entry) {
  const options = { bundle: true, platform: 'node', target: 'node20', packages: 'external', write: false };
  return buildSync({ ...options, entryPoints: [entry] }).outputFiles[0].text.replace(/^var (?=[\w$]+ =|[[{])/gm, 'const ');
}

fs.mkdirSync('dist');
fs.writeFileSync('dist/index.js', bundle('lib/index.ts'));
// One function expression, which bin/refsift.js calls with `require`.
const cli = `(function (require) { const module = {};\n${bundle('lib/cli/main.ts')}\nreturn module.exports; })`;
fs.writeFileSync('dist/cli.js', transformSync(cli, { minifyWhitespace: true, minifyIdentifiers: !process.env.READABLE }).code);

// ESM gets the CommonJS build too, so that there is one RefsiftError class however it is imported.
fs.writeFileSync('dist/index.mjs', "export { openRepositories, openRepository, RefsiftError, toBytes } from './index.js';\n");
fs.writeFileSync('dist/index.d.mts', "export * from './index.js';\n");
for (const name of ['index', 'api/types', 'base/error']) {
  const { outputText } = typescript.transpileDeclaration(fs.readFileSync(`lib/${name}.ts`, 'utf8'), {});
  fs.mkdirSync(path.dirname(`dist/${name}`), { recursive: true });
  fs.writeFileSync(`dist/${name}.d.ts`, outputText);
}

execFileSync(process.execPath, ['scripts/code-cache.js'], { stdio: 'ignore', env: {} });
