const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const firstMessage = (args) => lines(repo.refsift(args).stderr)[0];

test('a ref at the commit itself is its base, before an earlier ref that descends from it', () => {
  expect(
    repo.output(
      'list --omit-empty --format=%(if)%(is-base:v1.1.0-rc.1)%(then)%(refname)%(end) refs/heads refs/tags/v*',
    ),
  ).toBe('refs/tags/v1.1.0-rc.1\n');
});

test('with %(ahead-behind), a fault in any ref comes before all output', () => {
  expect(repo.refsift('list --format=%(ahead-behind:main)%(taggerdate:nope)')).toMatchObject({
    status: 128,
    stdout: '',
  });
});

test('with %(ahead-behind), every ref that is no commit is reported before such a fault', () => {
  expect(lines(repo.refsift('list --format=%(ahead-behind:main)%(authordate:nope)').stderr)).toEqual([
    ...lines(repo.refsift('list --format=%(ahead-behind:main)').stderr),
    'fatal: unknown date format nope',
  ]);
  expect(firstMessage('list --format=%(ahead-behind:main)%(authordate:nope)')).toMatch(/not a commit/);
});
