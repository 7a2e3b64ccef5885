// A fix that was copied from the base has the base's contents, yet is not finished.
const { useSandbox } = require('../support/sandbox');
const { cloner, column } = require('../targets/support');

const sandbox = useSandbox();
const clone = cloner(sandbox);
const fresh = () =>
  clone((server) => {
    server.git('tag v1');
    server.git('branch release/1');
    server.save('news');
    server.save('fix');
  });
const at = (seconds) => ({ env: { GIT_COMMITTER_DATE: `${seconds} +0000` } });
const dateOfFix = (repo) => Number(repo.git('log -1 --format=%ct main'));

test.each([
  ['its date', 'v1', 'cherry-pick main', 1, /^a copy of what main already had at \w+ "write fix"$/],
  ['a line in its message', 'v1', 'cherry-pick -x main', 0, /^a copy of what main/],
  [
    'its upstream',
    'origin/release/1',
    'cherry-pick main',
    -1,
    /^its work is in main, but not yet in origin\/release\/1$/,
  ],
  [
    'the branch it was made from',
    '--no-track origin/release/1',
    'cherry-pick main',
    -1,
    /not yet in origin\/release\/1$/,
  ],
])('a backport stays because of %s', (_, start, pick, delay, reason) => {
  const repo = fresh();
  repo.git(`switch -qc backport ${start}`);
  repo.git(pick, at(dateOfFix(repo) + delay));
  repo.git('switch -q main');
  const facts = ['verdict', 'state', 'landed:main', 'reason'].map((atom) => column(repo, atom).backport);
  expect(facts).toEqual(['open', 'open', repo.git('rev-parse main'), expect.stringMatching(reason)]);
});

test('the same change is finished if it was made first, and also if the base was merged into it afterwards', () => {
  const repo = fresh();
  repo.git('switch -qc original v1');
  repo.git('cherry-pick main', at(dateOfFix(repo) - 1));
  repo.git('switch -qc updated');
  repo.git('merge -q -m update main~1', at(dateOfFix(repo) + 1));
  repo.git('switch -q main');
  expect(repo.prunable()).toEqual(['original', 'updated']);
});

test('a branch is finished once its long-lived upstream has the work too', () => {
  const repo = fresh();
  repo.git('switch -qc backport origin/release/1');
  repo.git('cherry-pick main', at(dateOfFix(repo) - 1));
  repo.git('push -q origin HEAD:release/1');
  repo.git('switch -q main');
  expect(repo.prunable()).toEqual(['backport']);
});

test('a fix stays until the release branch that it was forked from has it, even if the base has merged that branch', () => {
  const repo = fresh();
  repo.git('switch -q release/1');
  repo.save('version');
  repo.topic('hotfix');
  repo.git('switch -q main');
  repo.git('merge -q -m up release/1');
  repo.git('cherry-pick hotfix');
  expect(repo.prunable('--prunable=main')).toEqual([]);
  repo.git('branch -f release/1 hotfix');
  expect(repo.prunable('--prunable=main')).toEqual(['hotfix']);
});

test("a server's branch stays until its release branch has it, even if that holds only backports from the base", () => {
  const repo = clone((server) => {
    server.git('branch release/1');
    server.save('news');
    server.save('earlier');
    server.git('switch -q release/1');
    server.git('cherry-pick main');
    server.topic('hotfix');
    server.git('switch -q main');
    server.git('cherry-pick hotfix');
  });
  expect(repo.prunable('--prunable', '--remotes')).toEqual([]);
  repo.server.git('switch -q release/1');
  repo.server.git('cherry-pick -x hotfix');
  repo.git('fetch -q');
  expect(repo.prunable('--prunable', '--remotes')).toEqual(['origin/hotfix']);
});

test.each(['qa', 'uat', 'beta', 'preprod', 'canary'])('%s is a name for deployment', (name) => {
  const repo = fresh();
  repo.finish(name, 'topic');
  expect(repo.prunable('--prunable=main')).toEqual(['topic']);
});
