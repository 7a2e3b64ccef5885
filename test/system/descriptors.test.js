// A low `ulimit -n`, of which Node itself takes about 17.
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

function expectSameUnderLimits(repo, args) {
  const free = repo.shell(`refsift ${args}`);
  expect(free).toMatchObject({ status: 0, stderr: '' });
  for (const limit of [28, 41, 64]) expect(repo.shell(`ulimit -n ${limit} && refsift ${args}`)).toEqual(free);
  return free.stdout;
}

test('many packs leave room for listing a directory and loading a dependency afterwards', () => {
  const repo = sandbox.init('packs');
  const refs = {};
  for (let i = 0; i < 60; i++) {
    const id = (refs[`refs/tags/${i}`] = repo.object('blob', randomBytes(34_000).toString('latin1')));
    repo.git('pack-objects -q .git/objects/pack/pack', { input: `${id}\n` });
  }
  repo.git('prune-packed');
  repo.setRefs({ ...refs, 'refs/wide/漢字': refs['refs/tags/0'] });
  const stdout = expectSameUnderLimits(repo, "list --format='%(align:20)%(refname)%(end)%(objectsize)'");
  expect(stdout.match(/34000\n/g)).toHaveLength(61);
});

test('many large reftables', () => {
  const repo = sandbox.at('tables.git');
  fs.cpSync(path.join(ROOT, 'test/fixtures/reftable.git'), repo.dir, { recursive: true });
  const names = fs.readFileSync(repo.path('reftable/tables.list'), 'latin1').split('\n').filter(Boolean);
  const before = repo.output('list');
  // Padding before the footer makes a table large without changing what it holds.
  const last = fs.readFileSync(repo.path(`reftable/${names.at(-1)}`));
  const footer = last.subarray(-68);
  repo.write('reftable/large.ref', Buffer.concat([last.subarray(0, -68), Buffer.alloc(40_000), footer]));
  repo.write('reftable/tables.list', `${[...names, ...Array(70).fill('large.ref')].join('\n')}\n`);
  expect(expectSameUnderLimits(repo, 'list')).toBe(before);
});

test('many repositories with large packed-refs, sorted together', () => {
  const first = sandbox.init('farm/0');
  const names = Array.from({ length: 700 }, (_, i) => `refs/pull/${i}/head`);
  first.writePackedRefs(names, first.commit());
  for (let i = 1; i < 60; i++) fs.cpSync(first.dir, sandbox.path(`farm/${i}`), { recursive: true });
  const args = "list --repos='farm/*' --sort=subject --format='%(refname:short) %(subject)' refs/heads";
  expect(expectSameUnderLimits(sandbox.at('.'), args).match(/main change\n/g)).toHaveLength(60);
});
