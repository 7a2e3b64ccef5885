// To see that an answer was kept, these tests take away the objects that finding it again would need.
const fs = require('node:fs');
const { crc32 } = require('node:zlib');
const { openRepository } = require('../../dist');
const { RULES } = require('../../lib/changes/facts');
const { numbered, startIn } = require('../changes/support');
const { lines, useSandbox } = require('../support/sandbox');
const { differencesIn } = require('./run');

const sandbox = useSandbox();
const STORE = sandbox.path('cache/facts-v1');
const ASK = ['branch', '--list', 'done', 'open', '--format=%(refname:short) %(verdict) %(conflicts) %(diffstat)'];
const ANSWER = 'done landed file 1 file +1 -1\nopen open file 1 file +1 -1\n';

const storedFiles = () => (fs.existsSync(STORE) ? fs.readdirSync(STORE).map((name) => `${STORE}/${name}`) : []);
beforeEach(() => fs.rmSync(sandbox.path('cache'), { recursive: true, force: true }));

/** `done` is squashed into main. Main then edits the same line twice, so both branches conflict. */
function start(name) {
  const repo = startIn(sandbox, name);
  repo.branch('done', { file: numbered(20, { 3: 'done' }) });
  repo.branch('open', { file: numbered(20, { 3: 'open' }) });
  repo.squash('done');
  repo.git('tag squash');
  for (const word of ['better', 'best']) repo.save({ file: numbered(20, { 3: word }) });
  repo.isKept = (args = ASK, options = {}) => {
    const id = repo.git('rev-parse squash:file');
    const path = repo.path(`objects/${id.slice(0, 2)}/${id.slice(2)}`);
    fs.renameSync(path, `${repo.dir}.aside`);
    const { stderr } = repo.refsift(args, options);
    fs.renameSync(`${repo.dir}.aside`, path);
    return !stderr.includes('lacks');
  };
  return repo;
}

test('the cache changes no answer in random histories', () => {
  expect(differencesIn(sandbox, { cases: 30, seed: 1 })).toEqual([]);
});

test('a second look reads no file, whatever the branches are now called, unless the cache is off', () => {
  const repo = start('again');
  expect([repo.isKept(), repo.output(ASK), repo.isKept(), repo.output(ASK)]).toEqual([false, ANSWER, true, ANSWER]);
  expect(repo.isKept([...ASK, '--no-cache'])).toBe(false);
  repo.git('branch -m done renamed');
  expect(repo.isKept(['branch', '--format=%(verdict) %(conflicts) %(diffstat)'])).toBe(true);
  expect(fs.readFileSync(storedFiles()[0], 'latin1')).not.toMatch(/done|open|main|again/);
});

test('the library and the command line share what they found', () => {
  const repo = start('library');
  const repository = openRepository(repo.dir, { env: sandbox.env });
  expect([...repository.refs({ patterns: 'refs/heads', fields: ['verdict', 'conflicts', 'diffstat'] })]).toHaveLength(
    3,
  );
  expect(repository.cache.status().facts).toEqual({ files: 1, size: fs.statSync(storedFiles()[0]).size });
  repository.close();
  expect(repo.isKept()).toBe(true);
});

describe('after a fetch', () => {
  const VERDICTS = ['branch', '--list', 'done', 'open', '--format=%(verdict)'];

  test.each([
    ['of other files', { other: 'new\n' }],
    ['of the same file', { file: numbered(20, { 3: 'best', 15: 'more' }) }],
  ])('%s, only the new commits are searched', (name, files) => {
    const repo = start(name);
    repo.output(VERDICTS);
    repo.save(files);
    repo.removeBlob('main~2:file');
    expect(repo.output(VERDICTS)).toBe('landed\nopen\n');
    expect(repo.refsift([...VERDICTS, '--no-cache']).stdout).toBe('unknown\nunknown\n');
  });

  test('a revert is seen that brings a lost file back under another name', () => {
    const repo = startIn(sandbox, 'lost', { file: numbered(20), other: 'other\n' });
    repo.branch('done', { file: numbered(20, { 3: 'done' }) });
    repo.squash('done');
    repo.save({ file: null });
    expect(repo.verdict('done')).toBe('landed');
    repo.save({ 'new/place': numbered(20) });
    expect(repo.verdict('done')).toBe('reverted');
  });

  test('a file that moved amid other changes is still followed, and the answer is kept again', () => {
    const repo = start('moved');
    repo.save({ other: 'other\n', spare: 'spare\n' });
    repo.save({ file: null, moved: numbered(20, { 3: 'best' }) });
    const verdict = ['branch', '--list', 'done', '--format=%(verdict)'];
    expect(repo.output(verdict)).toBe('landed\n');
    repo.save({ spare: null });
    expect([repo.output(verdict), repo.isKept(verdict)]).toEqual(['landed\n', true]);
    repo.save({ moved: numbered(20) });
    expect(repo.output(verdict)).toBe('reverted\n');
  });

  test('a revert and a landing are seen, and a rewind takes them back', () => {
    const repo = start('news');
    const after = (action) => action() !== undefined && lines(repo.output(VERDICTS)).join(' ');
    expect([
      after(() => repo.git('tag before')),
      after(() => repo.save({ file: numbered(20) })),
      after(() => repo.squash('open')),
      after(() => repo.git('reset -q --hard before~1')),
      after(() => repo.git('reset -q --hard squash~1')),
    ]).toEqual(['landed open', 'reverted open', 'reverted landed', 'landed open', 'open open']);
  });
});

// Never record this sample again. It is of `start`, and must stay readable for as long as the rules stay.
test.each([
  ['is read whole', RULES, true],
  ['is passed over under other rules', RULES + 1, false],
])('a facts-v1 file %s', (name, rules, isKept) => {
  const repo = start(name);
  repo.output(ASK);
  const sample = fs.readFileSync(`${__dirname}/../fixtures/facts-v1.txt`, 'latin1');
  const checksumOf = (body) => crc32(Buffer.from(body, 'latin1')).toString(16).padStart(8, '0');
  const body = sample.slice(9).replaceAll(/^1 /gm, `${rules} `);
  expect(sample.slice(0, 8)).toBe(checksumOf(sample.slice(9)));
  fs.writeFileSync(storedFiles()[0], `${checksumOf(body)}\n${body}`, 'latin1');
  expect([repo.isKept(), repo.output(ASK)]).toEqual([isKept, ANSWER]);
});

test('an answer that lacked an object is not kept', () => {
  const repo = start('lack');
  expect(repo.isKept()).toBe(false);
  expect(repo.output(ASK)).toBe(ANSWER);
});

test.each([
  ['config', (repo) => repo.git('config merge.default union')],
  ['an untracked .gitattributes', (repo) => sandbox.write(`${repo.dir}/.gitattributes`, 'file merge=union -diff\n')],
  ['info/attributes', (repo) => repo.write('info/attributes', 'file -diff\n')],
  ['a size limit', (repo) => repo.git('config core.bigFileThreshold 10')],
])('a change of %s gives the answer under the new settings', (name, change) => {
  const repo = start(name);
  repo.output(ASK);
  change(repo);
  const { stdout } = repo.refsift(ASK);
  expect(stdout).not.toBe(ANSWER);
  expect(stdout).toBe(repo.refsift([...ASK, '--no-cache']).stdout);
});

test('attributes of other files cost nothing', () => {
  const repo = start('other attributes');
  repo.output(ASK);
  sandbox.write(`${repo.dir}/.gitattributes`, '*.png binary\n');
  expect(repo.isKept()).toBe(true);
});

test.each([
  ['a shallow clone', (repo) => repo.write('shallow', `${repo.git('rev-parse squash~1')}\n`)],
  ['grafts', (repo) => repo.write('info/grafts', `${repo.git('rev-parse squash~1')}\n`)],
  ['a replace ref', (repo) => repo.git('replace --graft main main~2')],
])('%s neither reads nor writes the store', (name, rewrite) => {
  const repo = start(name);
  repo.output(ASK);
  rewrite(repo);
  expect(repo.isKept()).toBe(false);
  repo.output('cache clear');
  repo.refsift(ASK);
  expect(storedFiles()).toEqual([]);
});

test('a file with any byte changed, or cut anywhere, counts as absent and is replaced', () => {
  const repo = start('damage');
  repo.output(ASK);
  const [path] = storedFiles();
  const sound = fs.readFileSync(path);
  for (let at = 0; at < sound.length; at += 23)
    for (const damaged of [sound.subarray(0, at), Buffer.from(sound).fill(sound[at] ^ 1, at, at + 1)]) {
      fs.writeFileSync(path, damaged);
      expect([repo.output(ASK), fs.readFileSync(path).equals(sound)]).toEqual([ANSWER, true]);
    }
});

test.each([
  ['a directory', (path) => fs.mkdirSync(path)],
  ['a pipe', (path) => sandbox.run('mkfifo', [path])],
  ['a link to itself', (path) => fs.symlinkSync(path, path)],
])('%s in the place of the file is passed over', (name, put) => {
  const repo = start(name);
  repo.output(ASK);
  const [path] = storedFiles();
  fs.rmSync(path);
  put(path);
  expect(repo.output(ASK)).toBe(ANSWER);
});

test('processes that share the store and are killed at any moment leave it sound', () => {
  const repo = start('killed');
  const ask = `refsift ${ASK.map((word) => `'${word}'`).join(' ')}`;
  const { stdout } = repo.shell(`for i in 1 2 3 4; do timeout -s KILL 0.$i ${ask} >/dev/null & ${ask} & done; wait`);
  expect(stdout).toBe(ANSWER.repeat(4));
  expect([repo.isKept(), repo.output(ASK)]).toEqual([true, ANSWER]);
});

test('cache status warns if a file is in the place of the directory', () => {
  const env = { REFSIFT_CACHE_DIR: sandbox.write('a-file', '') };
  expect(sandbox.at('.').refsift('cache status', { env }).stderr).toMatch(
    /^warning: cannot write to the cache at .*a-file/,
  );
});

test('the store counts towards the size of the cache, and goes with it', () => {
  const [first, second] = [start('first'), start('second')];
  first.output(ASK);
  const { size } = fs.statSync(storedFiles()[0]);
  expect(first.output('cache status')).toMatch(
    new RegExp(`size: ${size} of [^]*facts about branches: 1 file, ${size} bytes`),
  );
  second.output(ASK, { env: { REFSIFT_CACHE_MAX_SIZE: String(size + 100) } });
  expect([storedFiles().length, second.isKept(), first.isKept()]).toEqual([1, true, false]);
  first.output('cache clear');
  first.output(ASK, { env: { REFSIFT_CACHE_MAX_SIZE: '600' } });
  expect(fs.statSync(storedFiles()[0]).size).toBeLessThanOrEqual(600);
});
