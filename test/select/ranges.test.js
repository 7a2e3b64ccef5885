const { sampleRepository } = require('../support/samples');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test('a history filter loses the root refs in text, but not in structured output', () => {
  expect(repo.names('--include-root-refs')).toContain('HEAD');
  expect(repo.names('--include-root-refs --contains=main')).not.toContain('HEAD');
  expect(repo.output('list --include-root-refs --contains=main --output=csv --field=refname')).toContain('\nHEAD\r');
});

test('--start-after keeps loose refs when the marker is in a directory that has none', () => {
  expect(repo.names('--start-after=refs/heads/a/ --count=3')).toEqual([
    'refs/heads/main',
    'refs/heads/merged',
    'refs/heads/topic',
  ]);
});
