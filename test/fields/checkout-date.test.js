const { lines, NOW, useSandbox } = require('../support/sandbox');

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
