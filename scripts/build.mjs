// Bundles the CLI, the library and their dependencies into dist/.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build, buildSync, transformSync } from 'esbuild';
import typescript from 'typescript';
import { buildKernel } from './build-kernel.mjs';

const ROOT = path.resolve(import.meta.dirname, '..');
const OPTIONS = { bundle: true, platform: 'node', target: 'node20', write: false, metafile: true, absWorkingDir: ROOT };
const PUBLIC_MODULES = ['index', 'api/types', 'base/error'];
const dependencies = new Set();

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

function write(name, text) {
  const file = path.join(ROOT, 'dist', name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

const vendorFile = (dependency) => `vendor/${dependency.split('/')[0]}.js`;

/** Leaves each dependency to a file of its own. The path holds from dist/ and from bin/, whose `require` the CLI uses. */
const vendoring = {
  name: 'vendoring',
  setup(bundler) {
    bundler.onResolve({ filter: /^#kernel\/fallback$/ }, () => ({
      path: '../dist/kernel/fallback.js',
      external: true,
    }));
    bundler.onResolve({ filter: /^[\w@][^:]*$/ }, ({ path: name }) => {
      dependencies.add(name);
      return { path: `../dist/${vendorFile(name)}`, external: true };
    });
  },
};

/**
 * esbuild declares top-level constants with `var`, and has no option against that. V8 then cannot fold them into the
 * code that it optimises. The source has no top-level variable, so each can be a constant again.
 */
const withConstants = (bundle) => bundle.replace(/^var (?=[\w$]+ =|[[{])/gm, 'const ');

async function bundleSource(entry, options) {
  const { outputFiles } = await build({ ...OPTIONS, entryPoints: [`./${entry}`], plugins: [vendoring], ...options });
  return withConstants(outputFiles[0].text);
}

/** Each dependency is a file of its own, loaded only by the commands that use it. */
function bundleDependencies() {
  const packages = new Set();
  for (const name of dependencies) {
    const stdin = { contents: `module.exports = require('${name}');`, resolveDir: ROOT };
    const { outputFiles, metafile } = buildSync({ ...OPTIONS, stdin, minify: true, logLevel: 'error' });
    write(vendorFile(name), outputFiles[0].text);
    for (const input of Object.keys(metafile.inputs)) packages.add(/.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  }
  const notices = [...packages].filter(Boolean).map((directory) => {
    const licence = fs.readdirSync(path.join(ROOT, directory)).find((file) => /^licen[cs]e/i.test(file));
    return `${JSON.parse(read(`${directory}/package.json`)).name}\n\n${read(`${directory}/${licence}`).trim()}\n`;
  });
  write('vendor/LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
}

async function bundleLibrary() {
  write('index.js', await bundleSource('lib/index.ts'));
  // ESM gets the CommonJS build too, so that there is one RefsiftError class however it is imported.
  write('index.mjs', "export { openRepositories, openRepository, RefsiftError, toBytes } from './index.js';\n");
  write('index.d.mts', "export * from './index.js';\n");
  for (const name of PUBLIC_MODULES)
    write(`${name}.d.ts`, typescript.transpileDeclaration(read(`lib/${name}.ts`), {}).outputText);
}

/** One function expression, which bin/refsift.js calls with `require`. UNMINIFIED=1 keeps names for a profiler. */
async function bundleCli() {
  const source = await bundleSource('lib/cli/main.ts', {
    banner: { js: '(function (require) { const module = {};' },
    footer: { js: 'return module.exports; })' },
  });
  write('cli.js', transformSync(source, { minifyWhitespace: true, minifyIdentifiers: !process.env.UNMINIFIED }).code);
  execFileSync(process.execPath, [path.join(ROOT, 'scripts/code-cache.js')], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {},
  });
}

fs.rmSync(path.join(ROOT, 'dist'), { recursive: true, force: true });
const kernel = await buildKernel();
write('kernel/binary.js', kernel.binary);
write('kernel/fallback.js', kernel.fallback);
await bundleLibrary();
await bundleCli();
bundleDependencies();
