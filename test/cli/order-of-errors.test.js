// Which of several faults is reported, and in what words.
const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const firstMessage = (args) => lines(repo.refsift(args).stderr)[0];

test('a bad revision is reported before a later fault of the command line', () => {
  repo.expectLikeGit('branch -v --contains=nope --column');
  repo.expectLikeGit('for-each-ref --merged=nope --bogus');
  repo.expectLikeGit('tag --list --merged=nope --annotate');
});

test('the wording of two odd errors', () => {
  expect(firstMessage('list --no-')).toBe(
    'error: ambiguous option: no- (could be --no-include-root-refs or --no-include-root-refs)',
  );
  expect(firstMessage('list --format=%(trailers:only=x,unfold)')).toBe('fatal: unknown %(trailers) argument: unfold');
});

test('--list beside an option that writes is a usage error', () => {
  repo.expectLikeGit('tag --list --annotate x');
});
