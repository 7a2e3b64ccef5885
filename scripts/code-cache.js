// Writes the code caches that bin/refsift.js starts from. Each holds the functions that its commands run here. Plain
// listings have one of their own, because reading in the rest would add a tenth to their time.
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const PLAIN = ['for-each-ref', 'for-each-ref --count=2 --start-after=refs/pull/2'];
const EVERYDAY = [
  'branch -avv --contains=main~3',
  'tag -n3 --merged=main --sort=-v:refname',
  'list --sort=-creatordate --points-at=v1.0^{} --format=%(refname:short)%(objectname:short)%(*subject)',
  'list --format=%(describe)%(ahead-behind:main)%(if)%(authorname)%(then)%(committerdate:iso)%(end) refs/heads',
];

const bundle = path.resolve(__dirname, '../dist/cli.js');
const script = new Script(fs.readFileSync(bundle, 'latin1'));
const { run } = script.runInThisContext()(require);
for (const [name, commands] of Object.entries({ plain: PLAIN, everyday: EVERYDAY })) {
  for (const fixture of ['files.git', 'reftable.git'])
    for (const command of commands)
      for (const usesGraph of [true, false]) {
        const place = ['-C', path.resolve(__dirname, '../test/fixtures', fixture)];
        if (run([...place, '-c', `core.commitGraph=${usesGraph}`, ...command.split(' ')]) !== 0) process.exitCode = 1;
      }
  fs.writeFileSync(`${bundle}.${name}.cache`, script.createCachedData());
}
