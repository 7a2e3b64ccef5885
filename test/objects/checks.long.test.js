// Damage to an object gives the right answer or an error, and never reaches the cache.
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const REPACK = '-c pack.compression=0 repack -aq --no-write-bitmap-index';
const refusal = (message) => ({ status: 128, stdout: '', stderr: expect.stringMatching(message) });
const packFile = (repo, extension) =>
  `objects/pack/${fs.readdirSync(repo.path('objects/pack')).find((name) => name.endsWith(extension))}`;
const edit = (repo, file, change) => repo.write(file, change(fs.readFileSync(repo.path(file), 'latin1')));
const raw = (id) => Buffer.from(id, 'hex').toString('latin1');
const flipLastBit = (text) => text.slice(0, -1) + String.fromCharCode(text.charCodeAt(text.length - 1) ^ 1);

test('flipped bits', () => {
  const { status, stdout, stderr } = sandbox.run(process.execPath, [`${__dirname}/../flips/run.js`, '--flips=1500']);
  expect(stdout + stderr).toMatch(/^[1-9]\d* right, [1-9]\d* refused, 0 wrong\n$/);
  expect(status).toBe(0);
});

test('a changed date in the head of a commit is noticed, and is not cached for a healthy clone', () => {
  const repo = sandbox.init('dates', '--bare');
  const dates = [1500000000, 1500000100, 1500000200, 1500000400];
  const ids = repo.importCommits([[], [0], [0], [1, 2]].map((parents, i) => ({ parents, date: dates[i] })));
  repo.setRefs({ 'refs/heads/main': ids[3] });
  for (const i of [1, 2]) repo.git(`tag -m tag t${i} ${ids[i]}`);
  repo.git(`${REPACK} -df --window=0`);
  fs.cpSync(repo.dir, sandbox.path('dates-damaged'), { recursive: true });
  const damaged = sandbox.at('dates-damaged');
  edit(damaged, packFile(damaged, '.pack'), (pack) => pack.replaceAll('1500000100', '1500000300'));

  const query = 'for-each-ref --format=%(describe:abbrev=0) refs/heads/main';
  for (const command of [query, 'cache build']) expect(damaged.refsift(command)).toEqual(refusal(/\.pack is damaged/));
  expect(repo.output(query)).toBe(`${repo.git('describe --abbrev=0 main')}\n`);
});

test("a flipped bit in an entry's type, which zlib does not cover, is an error", () => {
  const repo = sandbox.init('type');
  repo.commit();
  repo.git(`${REPACK} -d`);
  edit(repo, packFile(repo, '.pack'), (pack) =>
    pack.replace(/(?<=^[^]{12})[^]/, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x20)),
  );
  expect(repo.refsift('list')).toEqual(refusal(/\.pack is damaged/));
});

test('a pack must be the one that its index describes', () => {
  const [repo, other] = ['own', 'other'].map((name) => {
    const made = sandbox.init(name);
    made.commit(name.padEnd(5));
    made.git(`${REPACK} -d`);
    return made;
  });
  repo.write(packFile(repo, '.pack'), fs.readFileSync(other.path(packFile(other, '.pack'))));
  for (const option of ['--format=%(subject)', '--format=%(objecttype)', '--merged=main'])
    expect(repo.refsift(`list ${option}`)).toEqual(refusal(/\.pack is damaged: it does not match .*\.idx\n$/));
});

test('a damaged id in an index is not taken for a missing object', () => {
  const repo = sandbox.init('index');
  const first = repo.commit();
  repo.git('branch old');
  repo.commit();
  repo.git(`${REPACK} -d`);
  edit(repo, packFile(repo, '.idx'), (index) => index.replace(raw(first), () => flipLastBit(raw(first))));
  for (const option of ['--skip-broken', '--no-contains=main'])
    expect(repo.refsift(`list ${option} refs/heads/old`)).toEqual(refusal(/\.idx is damaged: its checksum is wrong/));
});

describe('a sound second copy is used', () => {
  const answer = (stdout) => ({ status: 0, stdout, stderr: expect.stringMatching(/^error: .* is damaged: .*\n$/) });

  test('when it is loose', () => {
    const repo = sandbox.init('loose-copy');
    repo.commit('sound');
    repo.git(REPACK);
    edit(repo, packFile(repo, '.pack'), (pack) => pack.replace('sound', 'wrong'));
    expect(repo.refsift('list --format=%(subject)')).toEqual(answer('sound\n'));
  });

  test('when an alternate has it', () => {
    const lender = sandbox.init('lender');
    const id = lender.commit('sound');
    fs.cpSync(lender.dir, sandbox.path('borrower'), { recursive: true });
    const repo = sandbox.at('borrower');
    repo.write('objects/info/alternates', lender.path('objects'));
    edit(repo, `objects/${id.replace(/../, '$&/')}`, flipLastBit);
    expect(repo.refsift('list --format=%(subject)')).toEqual(answer('sound\n'));
  });

  test("when it is of a delta's base", () => {
    const repo = sandbox.init('base-copy', '--bare');
    const text = Array.from({ length: 200 }, (_, i) => `line ${i}\n`).join('');
    repo.setRefs({ 'refs/base': repo.object('blob', `${text}more\n`), 'refs/delta': repo.object('blob', text) });
    repo.git(`${REPACK} -df`);
    expect(repo.output('list --format=%(deltabase) refs/delta')).toBe(`${repo.object('blob', `${text}more\n`)}\n`);
    edit(repo, packFile(repo, '.pack'), (pack) => pack.replace('line 7', 'LINE 7'));
    expect(repo.refsift('list --format=%(raw) refs/delta')).toEqual(answer(`${text}\n`));
  });
});

test('a date that a commit-graph has cut short is not copied into the cache', () => {
  const repo = sandbox.init('far', '--bare');
  const ids = repo.importCommits([{ parents: [], date: 2 ** 34 + 16 }, { parents: [0] }, { parents: [1] }]);
  repo.setRefs({ 'refs/heads/main': ids[1] });
  repo.git('commit-graph write --reachable');
  repo.setRefs({ 'refs/heads/main': ids[2] });
  expect(repo.refsift('cache build')).toEqual(refusal(/has a date that a commit-graph cannot hold/));
});
