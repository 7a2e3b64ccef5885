const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test('%(tipdate) sorts both kinds of tag by their commits', () => {
  const expected = ['v1.0.0', 'v1.1.0-rc.1', 'v1.1.0'].map((tag) => `${tag} ${repo.git(`log -1 --format=%ct ${tag}`)}`);
  expect(lines(repo.output(['tag', '--sort=tipdate', '--format=%(refname:short) %(tipdate:unix)']))).toEqual([
    'blob ',
    ...expected,
  ]);
});

test('strftime sees what is left after Git has filled in the zone', () => {
  repo.expectLikeGit('for-each-ref --format=%(creatordate:format:%_%%Z|%Z|%^Z|%z|%%z|%s)');
});
