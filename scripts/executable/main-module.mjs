import fs from 'node:fs';
import path from 'node:path';

const DIST = path.resolve(import.meta.dirname, '../../dist');

/**
 * Returns the text of the executable's main module, which does what bin/refsift.js and bin/git-refs.js do under Node. dist/cli.js asks for each
 * dependency when it first needs it, so each is wrapped in a function: Bun embeds it, but does not run it until then.
 */
export function mainModule() {
  const dependencies = fs.readdirSync(path.join(DIST, 'vendor')).filter((name) => name.endsWith('.js'));
  const requireOf = (file) => `require(${JSON.stringify(path.join(DIST, file))})`;
  const loaders = ['kernel/fallback.js', ...dependencies.map((name) => `vendor/${name}`)].map(
    (file) => `'../dist/${file}': () => ${requireOf(file)}`,
  );
  return String.raw`const embedded = { ${loaders.join(', ')} };
if (/(^|[\\/])git-refs(\.exe)?$/i.test(process.argv0)) process.argv.splice(2, 0, 'refs');
${requireOf('cli.js')}((name) => embedded[name]?.() ?? process.getBuiltinModule(name)).main();`;
}
