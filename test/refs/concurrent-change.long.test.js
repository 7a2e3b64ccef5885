const fs = require('node:fs');
const { openRepository } = require('../..');
const { REFERENCE_GIT, testWithReferenceGit, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

function expectWholeListings(...options) {
  const { status, stdout, stderr } = sandbox.run(process.execPath, [`${__dirname}/../stress/run.js`, ...options]);
  expect(stdout + stderr).toMatch(/^\w+: \d{3,} listings during \d+ rounds of changes, 0 faults\n$/);
  expect(status).toBe(0);
}

test('listings stay whole while Git rewrites the repository (files)', () => expectWholeListings());

testWithReferenceGit('listings stay whole while Git rewrites the repository (reftable)', () =>
  expectWholeListings(`--git=${REFERENCE_GIT}`, '--ref-format=reftable'),
);

test.each([1, 2, 40, 700])('pack-refs and a repack after ref number %i of a listing lose nothing', (pause) => {
  const repo = sandbox.init(`paused-${pause}`, '--bare');
  const ids = repo.importLine(1500);
  const names = ids.map((_, i) => `refs/heads/d${i % 9}/${i}`);
  repo.setRefs(Object.fromEntries(names.map((name, i) => [name, ids[i]])));
  const seen = [];
  for (const { refname } of openRepository(repo.dir, { env: sandbox.env }).refs())
    if (seen.push(refname) === pause) {
      repo.setRefs({ 'refs/tags/new': repo.importLine(1)[0] });
      repo.git('gc -q --prune=now');
    }
  expect(seen.filter((name) => name !== 'refs/tags/new')).toEqual(names.sort());
});

test('a listing keeps its reftables when they are deleted under it', () => {
  fs.cpSync(`${__dirname}/../fixtures/reftable.git`, sandbox.path('compacted'), { recursive: true });
  const repository = openRepository(sandbox.path('compacted'), { env: sandbox.env });
  const expected = [...repository.format('%(refname)')];
  const listing = repository.format('%(refname)');
  const first = listing.next().value;
  fs.rmSync(sandbox.path('compacted/reftable'), { recursive: true });
  expect([first, ...listing]).toEqual(expected);
});
