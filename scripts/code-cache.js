// Writes the V8 code cache that bin/refsift.js starts from; that file explains its name and its layout.
// A code cache holds only the functions that have run, so this script runs sample commands first.
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const COMMANDS = [
  'for-each-ref',
  'for-each-ref --count=2 --start-after=refs/pull/2',
  'branch -avv --contains=main~3',
  'tag -n3 --merged=main --sort=-v:refname',
  'list --sort=-creatordate --points-at=v1.0^{} --format=%(refname:short)%(objectname:short)%(*subject)',
  'list --format=%(describe)%(ahead-behind:main)%(if)%(authorname)%(then)%(committerdate:iso)%(end) refs/heads',
];

const bundle = path.resolve(__dirname, '../dist/cli.js');
const { size, mtimeMs } = fs.statSync(process.execPath);
const node = [process.version, process.platform, process.arch, size, Math.floor(mtimeMs / 1000)].join('-');
const source = fs.readFileSync(bundle);
const script = new Script(source.toString('latin1'));
const { run } = script.runInThisContext()(require);
for (const fixture of ['files.git', 'reftable.git'])
  for (const command of COMMANDS)
    for (const usesGraph of [true, false]) {
      const place = ['-C', path.resolve(__dirname, '../test/fixtures', fixture)];
      if (run([...place, '-c', `core.commitGraph=${usesGraph}`, ...command.split(' ')]) !== 0) process.exitCode = 1;
    }
const code = script.createCachedData();
fs.writeFileSync(`${bundle}.${node}.cache`, Buffer.concat([source, code, code]));
