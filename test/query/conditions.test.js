const { openRepository } = require('../../dist');
const { sampleRepository } = require('../support/samples');
const { lines, testWith, useSandbox } = require('../support/sandbox');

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
  ['branch', 'upstream:track = gone', 'merged'],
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

describe('a value that is written otherwise than the field', () => {
  const odd = sandbox.init('odd');
  const commit = (name, date, author, message) => {
    odd.git(['commit', '--allow-empty', '-qm', message, `--author=${author}`], { env: { GIT_COMMITTER_DATE: date } });
    odd.git(`tag ${name}`);
  };
  commit('v1.9', '2001-02-03T09:05:00+0000', 'Éloi <eloi@example.com>', 'One\n\nPriority: 9');
  commit('v1.10', '2023-01-31T23:30:00-0800', 'Nia <nia@example.com>', 'a=b\n\nPriority: 10');
  commit('3.0', '2023-11-10T10:00:00+0000', 'Nia <nia@example.com>', '"Quoted"');
  commit('backup', '2023-11-12T10:00:00+0000', 'Ola <ola@example.com>', 'Last');
  const ALL = ['3.0', 'backup', 'v1.10', 'v1.9'];
  const tags = (condition, ...options) => lines(odd.output(['tag', `--where=${condition}`, ...options]));
  const id = odd.git('rev-parse v1.10');

  test.each([
    ['version:refname < v2.0.0', 'v1.10 v1.9'],
    ['version:refname > 1.9', '3.0 v1.10'],
    ['version:refname:short < 1.10', 'v1.9'],
    ['version:refname > refs/tags/v1.9', 'v1.10'],
    ['committerdate:short < 1 year ago', 'v1.9'],
    ['committerdate:relative > 1 week ago', '3.0 backup'],
    ['committerdate:rfc < 2023-01-01', 'v1.9'],
    ['version:committerdate < 2023-01-01', 'v1.9'],
    ['committerdate:unix > 999999999', '3.0 backup v1.10'],
    ['committerdate:raw < 1000000000', 'v1.9'],
    ['committerdate:unix < 2023-01-01', 'v1.9'],
    ['committerdate:iso <= 2023-01', 'v1.10 v1.9'],
    ['committerdate:iso > 2023-02-01T07:00:00Z', '3.0 backup v1.10'],
    ['committerdate:format:%H:%M < 9:30', 'v1.9'],
    ['committerdate:format:%Y%m%d <= 2023', '3.0 backup v1.10 v1.9'],
    ['committerdate:format:%d/%m/%Y > 2023-11-11', 'backup'],
    ['trailers:key=Priority,valueonly > 9', 'v1.10'],
    ['numparent>0', '3.0 backup v1.10'],
    ['numparent <1', 'v1.9'],
    ['prerelease=false', '3.0 v1.10 v1.9'],
    ['refname:lstrip=2=backup', 'backup'],
    ['subject=a=b', 'v1.10'],
    ['subject!~^[a-zO"]', 'backup'],
    ['ahead:v1.10~1 > 2', 'backup'],
    ['subject = "Quoted"', '3.0'],
  ])('%s', (condition, expected) => {
    expect(tags(condition).join(' ')).toBe(expected);
  });

  test.each([
    ['committerdate:short', '2023-01-31', 'v1.10'],
    ['committerdate:short', '2023-11', '3.0 backup'],
    ['committerdate:relative', '3 days ago', 'backup'],
    ['committerdate:format:%a', 'Sun', 'backup'],
    ['objectname', id.slice(0, 7), 'v1.10'],
    ['objectname:short', id.toUpperCase(), 'v1.10'],
    ['parent', id.slice(0, 9), '3.0'],
    ['authoremail', 'nia@example.com', '3.0 v1.10'],
    ['authoremail:trim', '<ola@example.com>', 'backup'],
    ['contents', 'Last', 'backup'],
    ['refname:short', 'backup ', 'backup'],
    ['body', '', '3.0 backup'],
    ['body', '""', '3.0 backup'],
    ['landed:v1.10', '', '3.0 backup'],
    ['taggerdate', '', ALL.join(' ')],
    ['*objectsize', '', ALL.join(' ')],
    ['HEAD', '', ALL.join(' ')],
  ])('%s equals %j in %s, and differs in the rest', (key, value, expected) => {
    expect(tags(`${key} = ${value}`).join(' ')).toBe(expected);
    expect(tags(`${key} != ${value}`)).toEqual(ALL.filter((name) => !expected.split(' ').includes(name)));
  });

  test('a short name matches even where Git shortens the ref otherwise', () => {
    odd.git('clone -q . ../odd-clone');
    const clone = sandbox.at('odd-clone');
    clone.git('tag main');
    const conditions = ['--where=refname:short != main', '--where=refname:short != origin/HEAD'];
    expect(clone.output(['branch', '--all', ...conditions])).toBe('  remotes/origin/main\n');
  });

  test('an empty value needs no space before it', () => {
    expect(tags('landed:v1.10~1 !=')).toEqual(['v1.9']);
  });

  test('--ignore-case folds more than ASCII, and a commit is read in its own encoding', () => {
    expect(tags('authorname = éLOI', '-i')).toEqual(['v1.9']);
    odd.git('-c i18n.commitEncoding=ISO-8859-1 commit -q --allow-empty -F -', { input: 'caf\xe9' });
    for (const condition of ['subject = café', 'subject ~ é$'])
      expect(odd.names([`--where=${condition}`])).toEqual(['refs/heads/main']);
  });

  testWith('script').each([
    ['refname = main', "write --where='refname:short = main'"],
    ['refname ~ ^ma', "write --where='refname:short ~ ^ma'"],
    ['authorname = "Nia"', "write --where='authorname = Nia'"],
    ['authorname = Nobody', undefined],
    ['subject = "Quoted"', undefined],
  ])('on a terminal, %s draws the hint %s', (condition, hint) => {
    const env = { NO_COLOR: '1', CONDITION: condition };
    const { stdout } = odd.shell(`script -qc 'refsift list "--where=$CONDITION"' /dev/null`, { env });
    expect(stdout.match(/^hint: .*/gm) ?? []).toEqual(hint ? [expect.stringContaining(hint)] : []);
    expect(odd.refsift(['list', `--where=${condition}`])).toMatchObject({ status: 0, stderr: '' });
  });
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
  ...['numparent', '= 1', 'numparent == 1', 'subject=~x', 'subject <> x', 'ahead:main~1>0'].map((text) => [
    text,
    'with spaces',
  ]),
  ['refname != main', "write --where='refname:short != main'"],
  ['refname < m', "write --where='refname:short < m'"],
  ['refname !~ ^release/', "write --where='refname:short !~ ^release/'"],
  ['upstream = origin/main', "write --where='upstream:short = origin/main'"],
  ['refname:short != refs/heads/main', "write --where='refname != refs/heads/main'"],
  ['refname:short != wip/*', 'use ~ or !~'],
  ['refname:short != a and b', 'one whole name'],
  ['authorname != "Nia"', "write --where='authorname != Nia'"],
  ['author != Nia', 'authorname is the name alone'],
  ['objectname != main', '--points-at takes a name'],
  ['objecttype != commits', 'one of commit, tree, blob, tag'],
  ['verdict != in_use', 'one of default, in-use'],
  ['ahead-behind:main > 5 0', 'are numbers'],
  ['upstream:track > 0', 'are numbers'],
  ['upstream:track != ahead', "'ahead 1, behind 2'"],
  ['upstream:trackshort != ahead', 'one of <, >'],
  ['committerdate:format:%a < Wed', 'cannot read the date'],
  ['committerdate:format:%d/%m/%Y < 01/02/2024', 'cannot read the date'],
  ['committerdate:short != 31/01/2024', 'cannot read the date'],
  ['numparent > ', 'needs a number'],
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
