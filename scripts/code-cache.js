// Writes the code cache that bin/refsift.js starts from. It holds the functions that these plain listings run, because
// reading in more would cost every start more than compiling them costs the queries that need them.
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const bundle = path.resolve(__dirname, '../dist/cli.js');
const script = new Script(fs.readFileSync(bundle, 'latin1'));
const { run } = script.runInThisContext()(require);
for (const fixture of ['files.git', 'reftable.git'])
  for (const options of [[], ['--count=2', '--start-after=refs/pull/2']])
    run(['-C', path.resolve(__dirname, '../test/fixtures', fixture), 'for-each-ref', ...options]);
fs.writeFileSync(`${bundle}.cache`, script.createCachedData());
