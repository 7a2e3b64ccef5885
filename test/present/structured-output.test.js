const { toBytes } = require('../..');
const { AWKWARD_MESSAGES, sampleRepository } = require('../support/samples');
const { bytes, lines, testWith, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const text = (output) => bytes(output).toString();
const restore = (value) => Buffer.from(toBytes(value)).toString('latin1');
const fields = (...list) => list.map((field) => `--field=${field}`);
const json = (from, ...args) => JSON.parse(text(from.output(['list', '--output=json', ...args])));

const awkward = sandbox.init('awkward');
const commit = (message, headers = '', name = 'A') =>
  awkward.object(
    'commit',
    `tree ${awkward.object('tree', '')}\nauthor ${name} <a@x> 1 +0000\ncommitter A <a@x> 1 +0000\n${headers}\n${message}`,
  );
const NAMES = ['0"quote', '1,comma', `2${utf8('ü')}`, '3\xff', "4'<b>", '5|`x`', '6='].map(
  (name) => `refs/heads/${name}`,
);
awkward.setRefs(Object.fromEntries(NAMES.map((name, i) => [name, commit(AWKWARD_MESSAGES[i])])));
const AWKWARD_ROWS = NAMES.map((name, i) => [name, AWKWARD_MESSAGES[i]]);
const awkwardAs = (output) =>
  awkward.output(['list', `--output=${output}`, ...fields('refname', 'contents'), 'refs/heads']);

test('values are typed, and null where they do not apply', () => {
  const asked = fields(
    'name=refname:lstrip=2',
    'HEAD',
    'objectsize',
    'numparent',
    'ahead-behind:main',
    'upstream:track',
    'committerdate',
    'day=committerdate:short',
    'tag',
  );
  const { refs, nextCursor } = json(repo, ...asked, 'refs/heads/topic', 'refs/tags/blob');
  expect(nextCursor).toBeNull();
  const blank = {
    HEAD: false,
    numparent: null,
    'ahead-behind:main': null,
    'upstream:track': null,
    committerdate: null,
    day: null,
    tag: null,
  };
  expect(refs).toEqual([
    {
      ...blank,
      name: 'topic',
      objectsize: Number(repo.git('cat-file -s topic')),
      numparent: 1,
      'ahead-behind:main': { ahead: 1, behind: 2 },
      'upstream:track': { ahead: 1, behind: 2 },
      committerdate: repo.git('log -1 --format=%cI topic'),
      day: repo.git('log -1 --format=%cs topic'),
    },
    { ...blank, name: 'blob', objectsize: 8 },
  ]);
});

test('there are default fields, and an empty listing is still a document', () => {
  expect(Object.keys(json(repo).refs[0])).toEqual(['refname', 'objectname', 'objecttype', 'creatordate', 'subject']);
  expect(json(repo, 'refs/none')).toEqual({ refs: [], nextCursor: null });
  expect(repo.output('list --output=csv --field=refname refs/none')).toBe('refname\r\n');
});

test('awkward names and messages come back whole from JSON.parse', () => {
  const rows = (refs) => refs.map((ref) => Object.values(ref).map(restore));
  expect(rows(JSON.parse(text(awkwardAs('json'))).refs)).toEqual(AWKWARD_ROWS);
  expect(rows(lines(text(awkwardAs('jsonl'))).map((line) => JSON.parse(line)))).toEqual(AWKWARD_ROWS);
});

testWith('jq')('and from jq', () => {
  const { stdout } = sandbox.run('jq', ['-j', '.refs[] | .refname, "\\u0001", .contents, "\\u0001"'], {
    input: awkwardAs('json'),
  });
  expect(restore(text(stdout)).split('\x01').slice(0, -1)).toEqual(AWKWARD_ROWS.flat());
});

testWith('python3')("and from Python's csv module, with formulas defused", () => {
  const script =
    'import csv, io, json, sys; print(json.dumps(list(csv.reader(io.TextIOWrapper(sys.stdin.buffer, "utf-8", newline=""), strict=True))))';
  const [, ...rows] = JSON.parse(sandbox.run('python3', ['-c', script], { input: awkwardAs('csv') }).stdout);
  expect(rows[4][1]).toMatch(/^'=HYPERLINK/);
  expect(rows.map((row) => row.map((cell) => restore(cell.replace(/^'(?='*=)/, ''))))).toEqual(AWKWARD_ROWS);
});

test.each([
  ['ISO-8859-1', 'caf\xe9', 'café'],
  ['windows-1252', '\x80 5', '€ 5'],
  ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ['no-such-encoding', 'caf\xe9', 'caf\uefe9'],
])('a commit in %s is decoded', (encoding, stored, expected) => {
  awkward.setRefs({ 'refs/encoded': commit(stored, `encoding ${encoding}\n`, stored) });
  expect(json(awkward, ...fields('subject', 'authorname'), 'refs/encoded').refs).toEqual([
    { subject: expected, authorname: expected },
  ]);
});

test('Markdown keeps one row a ref, with markup and HTML escaped', () => {
  const rows = lines(awkwardAs('markdown'));
  expect(rows).toHaveLength(NAMES.length + 2);
  expect(rows.at(-1)).toBe(
    String.raw`| refs/heads/6= | \\x1b\[31mred\\x07\\x7f &lt;b&gt;bold&lt;/b&gt; \*\*x\*\* \| \_y\_ \[a\](b) &amp;amp; |`,
  );
});

test('the table shows control characters, aligns wide ones and fits the width', () => {
  expect(awkwardAs('table')).not.toMatch(/[\0-\t\v-\x1f\x7f]/);
  const table = awkward.output(['list', '--output=table', ...fields('subject', 'n=numparent'), 'refs/heads/[02]*'], {
    env: { COLUMNS: '16', LC_ALL: 'C.UTF-8' },
  });
  expect(lines(text(table))).toEqual(['subject        n', `it's "quoted…  0`, 'naïve 日本語…  0']);
});

test('the table draws ahead and behind as bars, in colour only when asked', () => {
  const args = ['branch', '--output=table', ...fields('name=refname:short', 'upstream=upstream:track')];
  expect(lines(text(repo.output(args, { env: { LC_ALL: 'C.UTF-8' } })))).toEqual([
    '   name    upstream',
    '*  main          │■■■ +2',
    '   merged  [gone]',
    '   topic   -2 ■■■│■■ +1',
  ]);
  expect(repo.output([...args, '--color'])).toContain('\x1b[32m');
});

test('-z ends records with NUL', () => {
  expect(repo.output('list -z --format=%(contents) refs/tags/v1.0.0 refs/tags/v1.1.0')).toBe('First\n\0Second\n\0');
});

test.each([
  ['--output=yaml', /expects one of json, jsonl/],
  ['--field=refname', /'--field' needs '--output'/],
  ['--output=json --format=x', /cannot be used together/],
  ['--output=json --field=a=refname --field=a=tag', /two fields are named 'a'/],
  ['--output=json --field=nope', /unknown field name: nope/],
  ['--output=json --field=align:3', /works only in --format/],
  ['--output=json --field=authordate:nope', /unknown date format nope/],
])('%s is refused before any output', (args, message) => {
  expect(repo.refsift(`list ${args}`)).toEqual({
    status: expect.any(Number),
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
