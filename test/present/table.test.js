const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('branches');
repo.commit('A subject that is long enough to need shortening at any ordinary width of a terminal');
const padding = 'and-some-more-words';
for (const name of [
  ...['babel/core-7.24.0', 'babel/parser-7.24.0', 'eslint-9.1.0'].map(
    (tail) => `dependabot/npm_and_yarn/packages/${tail}`,
  ),
  ...['a', 'b'].map((middle) => `feature/${padding}-${padding}-${middle}-${padding}-${padding}`),
])
  repo.git(`branch ${name}`);
repo.git('worktree add -q -b elsewhere ../elsewhere');
const table = (width, LC_ALL = 'C.UTF-8') =>
  lines(
    Buffer.from(repo.output('branch --output=table', { env: { COLUMNS: String(width), LC_ALL } }), 'latin1').toString(),
  );
const namesIn = (rows) => rows.slice(1).map((row) => row.slice(3).split(' ')[0]);

test('the current branch and those in other worktrees are marked', () => {
  expect(table(80).flatMap((row) => /^[*+] +\S+/.exec(row) ?? [])).toEqual(['+  elsewhere', '*  main']);
});

test.each([30, 45, 60, 80, 160])('at %i columns it fits, and names stay distinct', (width) => {
  const rows = table(width);
  expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(width);
  expect(new Set(namesIn(rows)).size).toBe(7);
});

test("a remote's HEAD is not shown as a branch named after the remote", () => {
  repo.git('clone -q . ../clone');
  const show = (args) => sandbox.at('clone').output(`branch -r --list */HEAD ${args}`);
  for (const args of ['--output=table', '--output=table --field=refname:short', '--output=markdown'])
    expect(show(args)).toMatch(/\borigin\/HEAD\s/);
  expect(show('--output=jsonl --field=name=refname:short')).toBe('{"name":"origin"}\n');
});

test('the subject is shortened before a name is', () => {
  expect(namesIn(table(160))).toEqual(repo.git('branch --format=%(refname:short)').split('\n'));
  expect(table(160)[1]).toMatch(/A subject .*…$/);
});

test('columns are dropped, the least useful first, before a name is shortened', () => {
  const headings = (width) => table(width)[0].trim().split(/ +/).join(' ');
  expect([160, 130, 118, 105].map(headings)).toEqual([
    'name id date upstream subject',
    'name id date upstream',
    'name date upstream',
    'name upstream',
  ]);
  expect(namesIn(table(95))).toEqual(repo.git('branch --format=%(refname:short)').split('\n'));
});

test('without a UTF-8 locale the table is ASCII, and bars give way to counts before a column does', () => {
  const clone = sandbox.at('bars');
  repo.git('clone -q . ../bars');
  clone.commit();
  const show = (COLUMNS) =>
    clone.output('branch --output=table --field=refname:short --field=up=upstream:track', { env: { COLUMNS } });
  expect([show('80'), show('20')]).toEqual([
    '   refname:short  up\n*  main           |## +1\n',
    '   refname:short  up\n*  main           +1\n',
  ]);
  expect(table(40, 'C').join('')).toMatch(/^[ -~]*~[ -~]*$/);
});
