const { lines, NOW, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('switched');
repo.commit();
for (const name of ['a', 'b', 'c', 'never']) repo.git(`branch ${name}`);
const checkOut = (where, name, seconds) =>
  where.git(`checkout -q ${name}`, { env: { GIT_COMMITTER_DATE: `${seconds} +0000` } });
const recent = (where, ...args) =>
  lines(where.output(['branch', '--sort=-checkoutdate', '--format=%(refname:short) %(checkoutdate:unix)', ...args]));

test('a branch was last checked out when it was left, and switches in one second keep their order', () => {
  checkOut(repo, 'c', 1600000000);
  for (const name of ['a', 'b', 'main']) checkOut(repo, name, NOW);
  expect(recent(repo)).toEqual([`main ${NOW}`, `b ${NOW}`, `a ${NOW}`, `c ${NOW}`, 'never ']);
  expect(recent(repo, `--where=checkoutdate = @${NOW}`)).toHaveLength(4);
});

test('each worktree has its own, and a detached HEAD is on no branch', () => {
  repo.git('worktree add -q ../other c');
  const other = sandbox.at('other');
  checkOut(other, 'never', 1600000100);
  checkOut(other, '--detach', 1600000200);
  expect(recent(other, '--where=checkoutdate < now')).toEqual(['never 1600000200', 'c 1600000100']);
  expect(other.output('list --output=jsonl --field=d=checkoutdate refs/heads/a refs/heads/c')).toBe(
    '{"d":null}\n{"d":"2020-09-13T12:28:20Z"}\n',
  );
});

describe('moves that name no branch in the log of HEAD', () => {
  let count = 0;
  /** Runs each command 100 seconds after the last, and gives the step at which each other branch was last left. */
  function datesAfter(...commands) {
    const played = sandbox.init(`played${count++}`);
    const steps = ['commit -q --allow-empty -m first', ...commands];
    steps.forEach((step, i) => played.git(step, { env: { GIT_COMMITTER_DATE: `${1600000000 + 100 * i} +0000` } }));
    const rows = recent(played, '--where=HEAD = false').map((line) => line.split(' '));
    return Object.fromEntries(rows.map(([name, time]) => [name, time ? (time - 1600000000) / 100 : 'never']));
  }
  const COMMIT = 'commit -q --allow-empty -m more';

  test.each([
    [['switch -qc other', COMMIT, 'switch -q main', COMMIT, 'rebase -q main other'], { main: 5 }],
    [['branch other', COMMIT, 'rebase -q main other'], { main: 3 }],
    [['switch -qc other', COMMIT, 'switch -q main', 'rebase -q main other'], { main: 4 }],
    [['switch -qc other', 'switch -q main', COMMIT, 'switch -q --detach', 'rebase -q main other'], { main: 4 }],
    [['switch -qc old', 'switch -q main', 'branch -m old mid', 'branch -m mid new'], { new: 2 }],
    [['switch -qc old', 'switch -q main', 'branch -m old new', 'branch old'], { new: 2, old: 'never' }],
    [['switch -qc old', 'switch -q main', 'branch -m old new', 'switch -qc old', 'switch -q main'], { new: 2, old: 5 }],
    [['switch -qc old', 'switch -q main', 'branch -m old new', 'branch -c new copy'], { new: 2, copy: 'never' }],
    // In UTF-8, `à` and `加` hold the byte A0, which JavaScript takes for a space.
    [
      ['switch -qc voilà', 'switch -qc 添加', 'switch -q main', 'branch -m 添加 là'],
      { [utf8('voilà')]: 2, [utf8('là')]: 3 },
    ],
    [['branch old', 'switch -qc new', COMMIT, 'switch -q main', 'branch -M old new'], { new: 'never' }],
  ])('%j', (commands, expected) => {
    expect(datesAfter(...commands)).toEqual(expected);
  });
});
