// How the source and its dependencies are turned into single files.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

export const ROOT = path.resolve(import.meta.dirname, '..');
export const OPTIONS = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  write: false,
  metafile: true,
  absWorkingDir: ROOT,
};

export const vendorFile = (dependency) => `vendor/${dependency.split('/')[0]}.js`;
const DEPENDENCY = /^[\w@][^:]*$/;

/**
 * For the CLI, which must start quickly: each dependency stays a file of its own, and its name is added to
 * `dependencies`. Its path starts with `../dist/` because the CLI is given the `require` of a file in bin/.
 */
export const vendoring = (dependencies) => ({
  name: 'vendoring',
  setup(bundler) {
    bundler.onResolve({ filter: /^#kernel\/fallback$/ }, () => ({
      path: '../dist/kernel/fallback.js',
      external: true,
    }));
    bundler.onResolve({ filter: DEPENDENCY }, ({ path: name }) => {
      dependencies.add(name);
      return { path: `../dist/${vendorFile(name)}`, external: true };
    });
  },
});

/**
 * For the library, which users bundle again: everything goes into one file with no call of `require`, which an ES module
 * does not have. Dependencies still run only when first needed. With `importsNothing`, even Node's own modules are
 * fetched without `import`. `modules` maps the names of modules that have no file to their text.
 */
export const selfContained = ({ importsNothing = false, modules = {} } = {}) => ({
  name: 'self-contained',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path: name, kind }) => {
      if (isBuiltin(name) ? importsNothing || kind === 'require-call' : name in modules)
        return { path: name, namespace: 'made-up' };
      return !isBuiltin(name) && DEPENDENCY.test(name)
        ? { path: path.join(ROOT, 'dist', vendorFile(name)) }
        : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'made-up' }, ({ path: name }) => ({
      contents: modules[name] ?? `module.exports = process.getBuiltinModule('${name}');`,
    }));
  },
});

export async function bundleSource(entry, plugin, options) {
  const { outputFiles } = await build({ ...OPTIONS, entryPoints: [`./${entry}`], plugins: [plugin], ...options });
  return outputFiles[0].text;
}
