// What released versions wrote. Never regenerate these samples: add new ones beside them.
const fs = require('node:fs');
const path = require('node:path');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
for (const name of ['files.git', 'cache-v1']) {
  fs.cpSync(path.join(__dirname, '../fixtures', name), sandbox.path(name), { recursive: true });
}
const repo = sandbox.at('files.git');

test.each([
  [[], 'r1VBcGIVsyNjU0NjU0MjIyLDE3OTc3NDMzODEsMiwiIiwicmVmcy9oZWFkcy90b3BpYy8wIixbXSwiIixbXV0'],
  [
    ['--sort=-committerdate', '--merged=main', 'refs/heads'],
    'r16Ihz-FsxMjk0Nzc3Mjg4LDE3OTc3NDMzODEsMiwiIiwicmVmcy9oZWFkcy90b3BpYy8yMyIsWyJB14PLMFx1MDAwMFx1MDAwMFx1MDAwMCJdLCIiLFsiMzU5Mzc5NDY2MCBkMWY4N2IxOTVkZTYwYzMzNzk5NzkxNDYyMmMxYjdkYzUzOTViNWUxIl1d',
  ],
  [
    ['--sort=semver:refname', '--ignore-case', '--count=3', 'refs/tags'],
    'r1CVTDWVszMzMzMjgxODU4LDE3OTc3NDMzODEsMiwiIiwicmVmcy90YWdzL3YxLjEiLFsiMHJlZnMvdGFncy92MS4xIiwicmVmcy90YWdzL3YxLjEiLCJyZWZzL3RhZ3MvdjEuMSJdLCIiLFtdXQ',
  ],
])('an r1 cursor for %j goes on after its page of two', (query, token) => {
  const rest = repo.names(query).slice(2);
  expect(rest).not.toEqual([]);
  expect(repo.names([...query, `--cursor=${token}`, '--page-size=10000'])).toEqual(rest);
});

test('a graphs-v1 cache is read whole', () => {
  const build = (cache) =>
    repo.output('-c core.commitGraph=false cache build', { env: { REFSIFT_CACHE_DIR: sandbox.path(cache) } });
  expect([build('cache-v1'), build('empty')]).toEqual(['0 commits added\n', '24 commits added\n']);
});
