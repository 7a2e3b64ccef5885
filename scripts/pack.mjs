// Keeps the `prepare` script out of the tarball's package.json. npm runs this before and after it packs.
//
// An install from a Git URL needs `prepare`, to build the package. A tarball is already built, yet npm warns whoever
// installs a tarball that names the script. So the script has another name for as long as npm is packing.
import fs from 'node:fs';

const MANIFEST = new URL('../package.json', import.meta.url);
const [USUAL, WHILE_PACKING] = ['"prepare":', '"prepare-checkout":'];

const isBefore = process.argv[2] === 'before';
// npm will not find `prepare` now, so the build has to happen here.
if (isBefore) await import('./build.mjs');
const [from, to] = isBefore ? [USUAL, WHILE_PACKING] : [WHILE_PACKING, USUAL];
fs.writeFileSync(MANIFEST, fs.readFileSync(MANIFEST, 'utf8').replace(from, to));
