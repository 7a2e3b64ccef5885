const { openRepository } = require('../../dist');
const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const library = openRepository(repo.dir, { env: sandbox.env });
const where = (command, ...conditions) =>
  lines(
    repo.output([
      ...command.split(' '),
      '--format=%(refname:lstrip=2)',
      ...conditions.map((text) => `--where=${text}`),
    ]),
  ).join(' ');
const moment = repo.git('log -1 --format=%cI topic');
const day = repo.git('log -1 --format=%cd --date=short-local topic');

test.each([
  ['branch', 'ahead:main > 0', 'topic'],
  ['branch', 'behind:main >= 2', 'merged topic'],
  ['branch', 'behind:main < 10', 'main merged topic'],
  ['branch', '-behind:main > 1', 'main'],
  ['branch', 'ahead-behind:main = 1 2', 'topic'],
  ['branch', 'HEAD = true', 'main'],
  ['branch', 'HEAD != true', 'merged topic'],
  ['branch', 'is-base:topic = true', 'topic'],
  ['branch', 'upstream:track = [gone]', 'merged'],
  ['branch', 'subject = Open work', 'topic'],
  ['branch', 'subject ~ ^(Open|Merged) w', 'merged topic'],
  ['branch', 'subject ~ ^open', ''],
  ['branch', 'subject !~ x = y| work', 'main'],
  ['branch -i', 'subject ~ ^[n-p]PEN [^A-V]', 'topic'],
  ['branch -i', 'subject = OPEN WORK', 'topic'],
  ['branch', `committerdate = ${moment}`, 'topic'],
  ['branch', `committerdate < ${moment}`, 'main merged'],
  ['branch --list topic', `committerdate = ${day}`, 'topic'],
  ['branch --list topic', `committerdate > ${day}`, ''],
  ['branch', 'committerdate < 1 year ago', 'main merged topic'],
  ['tag', 'release:refname < v1.1', 'v1.0.0 v1.1.0-rc.1'],
  ['tag', 'semver:refname >= 1.1.0', 'v1.1.0'],
  ['tag', 'v:refname:short > v1.1.0', 'v1.1.0-rc.1'],
  ['tag', 'prerelease = false', 'v1.0.0 v1.1.0'],
])('%s --where=%j', (command, condition, expected) => {
  expect(where(command, condition)).toBe(expected);
});

test.each([
  ['taggerdate', '2001-01-01', 'v1.0.0 v1.1.0'],
  ['numparent', '7', 'v1.1.0-rc.1'],
  ['*subject', 'x', 'v1.0.0 v1.1.0'],
])('where %s does not apply, only the negations hold', (key, value, applies) => {
  const all = where('tag');
  expect([where('tag', `${key} != ${value}`), where('tag', `${key} !~ ^none`)]).toEqual([all, all]);
  expect(where('tag', `${key} ~ ^`)).toBe(applies);
  expect(where('tag', `${key} <= ${value}`) + where('tag', `${key} > ${value}`)).toBe(applies);
});

test('all must hold, and they act before --count', () => {
  expect(where('tag --sort=-release:refname --count=1', 'release:refname < v1.1.0', 'prerelease = false')).toBe(
    'v1.0.0',
  );
});

test.each([
  ['numparent > many', 'needs a number'],
  ['HEAD = yes', 'needs true or false'],
  ['creatordate > soon', 'cannot read the date'],
  ['release:refname < next', 'needs a version'],
  ['ahead-behind:main > 5', 'two counts'],
  ['subject ~ (', 'malformed'],
  ['subject ~ (a)\\1', 'back-references'],
  ['numparent>1', 'with spaces'],
  ['subjcet = x', 'unknown field name'],
  ['color:red = x', 'has no value'],
])('%j is an error, even with no ref to test', (condition, message) => {
  const { status, stderr } = repo.refsift(['list', `--where=${condition}`, 'refs/none']);
  expect([status >= 128, stderr]).toEqual([true, expect.stringContaining(message)]);
});

test('a pattern that backtracking would never finish', () => {
  repo.git(`branch ${'a'.repeat(200)}`);
  expect(where('branch', 'refname ~ (a*)*(a|aa)+b')).toBe('');
  repo.git(`branch -D ${'a'.repeat(200)}`);
});

test('the typed form', () => {
  const names = (conditions) => Array.from(library.refs({ view: 'branches', where: conditions }), (ref) => ref.refname);
  const typed = [
    { key: 'behind:main', operator: '>', value: 1 },
    { key: 'HEAD', operator: '=', value: false },
    { key: 'committerdate', operator: '>=', value: new Date(moment) },
  ];
  expect(names([...typed, 'subject ~ work'])).toEqual(['refs/heads/topic']);
  for (const bad of [{ ...typed[0], key: 'subject' }, { ...typed[0], operator: '==' }, { ...typed[0], value: null }, 5])
    expect(() => names(bad)).toThrow(expect.objectContaining({ code: 'BAD_OPTION' }));
});

test("a condition belongs to a cursor's identity", () => {
  const query = {
    view: 'branches',
    where: 'HEAD = false',
    pageSize: 1,
    fields: ['refname', 'ahead:main', 'behind:main'],
  };
  const cursor = library.page(query).nextCursor;
  expect(library.page({ ...query, cursor }).refs).toEqual([
    { refname: 'refs/heads/topic', 'ahead:main': 1, 'behind:main': 2 },
  ]);
  for (const other of [{ where: 'HEAD = true' }, { author: 'Tester' }, { forked: 'origin/*' }])
    expect(() => library.page({ ...query, ...other, cursor })).toThrow('another query');
});
