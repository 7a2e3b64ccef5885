// Past a limit the refusal is clear, and below one the work stays in proportion. All of it runs under a memory cap.
const fs = require('node:fs');
const { madeUpId, writePack } = require('../support/pack-writer');
const { lines, testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
sandbox.env.NODE_OPTIONS = '--max-old-space-size=400';
const repo = sandbox.init('repo', '--bare');
const NAMES = Array.from({ length: 100_000 }, (_, i) => `refs/pull/${i}/head`).sort();
repo.writePackedRefs(NAMES, repo.importLine(1)[0]);
const refusal = (message) => ({
  status: 128,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^fatal: .*${message}\n$`)),
});
const nested = (depth) => `${'%(align:1)'.repeat(depth)}x${'%(end)'.repeat(depth)}`;

test('nesting and width', () => {
  expect(repo.output(['list', '--count=1', `--format=${nested(256)}`])).toBe('x\n');
  expect(repo.refsift(['list', `--format=${nested(257)}`])).toEqual(refusal('limit of 256'));
  expect(repo.output('list --count=1 --format=%(align:1000000)%(end)')).toHaveLength(1_000_001);
  expect(repo.refsift('list --format=%(align:4000000000)%(end)')).toEqual(refusal('limit of 1000000'));
  expect(repo.refsift('list --format=%(authordate:format:%4000000000Y)')).toEqual(refusal('limit of 1000000'));
});

test('the number of patterns', () => {
  const wanted = NAMES.filter((_, i) => i % 2);
  const input = wanted.map((name, i) => `${i % 2 ? name : name.replace('head', 'h*')}\n`).join('');
  expect(repo.names('--stdin', { input })).toEqual(wanted);
  expect(repo.refsift('list --stdin', { input: 'x\n'.repeat(1_000_001) })).toEqual(refusal('limit of 1000000'));
});

test('standard input of any shape, up to its limit', () => {
  const listed = (line, count) => repo.refsift('list --stdin', { input: Buffer.alloc(line.length * count, line) });
  expect(listed('a\n', 50_000_000)).toEqual(refusal('limit of 1000000'));
  expect(listed('\n', 100_000_000)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(listed(`refs/other/${'[ab]?'.repeat(50)}\n`, 200_000)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(listed('?', 100_000_000)).toEqual(refusal('wildcards is over the limit of 67108864'));
});

test('patterns and regular expressions that would backtrack for ever', () => {
  const stars = sandbox.init('stars');
  stars.setRefs({ [`refs/${'aaaa/'.repeat(30)}${'a'.repeat(200)}`]: stars.commit('a'.repeat(5000)) });
  expect(stars.names([`refs/${'**/*a*/'.repeat(25)}${'*a'.repeat(90)}b`, `${'**/'.repeat(60)}b`])).toEqual([]);
  expect(stars.refsift('list --merged=:/(a*)*(a|aa)+b')).toEqual(refusal('malformed object name .*'));
});

test('the size of an object', () => {
  const large = sandbox.init('large', '--bare');
  const person = 'A <a@x> 1 +0000';
  const body = `${'x'.repeat(99)}\n`.repeat(2 ** 20);
  large.write(
    'refs/heads/main',
    large.object(
      'commit',
      `tree ${large.object('tree', '')}\nauthor ${person}\ncommitter ${person}\n\nSubject\n\n${body}\nKey: value\n`,
    ),
  );
  expect(large.output('list --format=%(subject)|%(contents:size)|%(trailers)|%(contents:lines=1)')).toBe(
    `Subject|${body.length + 21}|Key: value\n|Subject\n`,
  );

  const [base, bomb] = ['base', 'bomb'].map(madeUpId);
  const claimsFourGigabytes = Buffer.from([1, 0x80, 0x80, 0x80, 0x80, 0x10, 0x90, 1]);
  writePack(large, 'bomb', [
    { id: base, kind: 'blob', data: Buffer.from('x') },
    { id: bomb, kind: 'delta', base, data: claimsFourGigabytes },
  ]);
  large.write('refs/bomb', bomb);
  expect(large.refsift('list --format=%(raw) refs/bomb')).toEqual(refusal('limit of 268435456'));
});

test('the depth of deltas', () => {
  const deep = sandbox.init('deep', '--bare');
  const link = (i) => ({ id: madeUpId(i), kind: 'delta', base: madeUpId(i - 1), data: Buffer.from([1, 1, 0x90, 1]) });
  writePack(
    deep,
    'chain',
    Array.from({ length: 10_002 }, (_, i) => (i ? link(i) : { id: madeUpId(0), kind: 'blob', data: Buffer.from('x') })),
  );
  deep.write('refs/within', madeUpId(10_000));
  deep.write('refs/beyond', madeUpId(10_001));
  expect(deep.output('list --format=%(raw) refs/within')).toBe('x\n');
  expect(deep.refsift('list --format=%(raw) refs/beyond')).toEqual(refusal('limit of 10000'));
});

test('a thousand packs with 256 descriptors', () => {
  const scattered = sandbox.init('scattered', '--bare');
  // Large enough that each pack is held open instead of read whole.
  const filler = {
    id: madeUpId('filler'),
    kind: 'blob',
    data: Buffer.from(Array.from({ length: 1800 }, (_, i) => madeUpId(i)).join(''), 'hex'),
  };
  const numbers = Array.from({ length: 1000 }, (_, i) => String(i).padStart(3, '0'));
  for (const n of numbers) writePack(scattered, n, [filler, { id: madeUpId(n), kind: 'blob', data: Buffer.from(n) }]);
  scattered.write(
    'packed-refs',
    ['a', 'b'].flatMap((pass) => numbers.map((n) => `${madeUpId(n)} refs/${pass}/${n}\n`)).join(''),
  );
  const { stdout, stderr } = scattered.shell("ulimit -n 256 && refsift list --format='%(raw)'");
  expect([lines(stdout), stderr]).toEqual([[...numbers, ...numbers], '']);
});

describe('standard output', () => {
  (fs.existsSync('/dev/full') ? test : test.skip)('a full disk is an error', () => {
    expect(repo.shell('refsift list >/dev/full')).toEqual(refusal('No space left on device'));
  });

  test('a closed pipe ends the process by SIGPIPE, in silence', () => {
    expect(repo.shell('refsift list | head -c 1 >/dev/null; echo ${PIPESTATUS[0]}')).toEqual({
      status: 0,
      stdout: '141\n',
      stderr: '',
    });
  });

  testWith('python3')('a slow reader of a non-blocking pipe loses nothing', () => {
    const unblock = `python3 -c 'import os, sys; os.set_blocking(1, False); os.execvp("refsift", sys.argv[1:])'`;
    expect(lines(repo.shell(`${unblock} refsift list --format='%(refname)' | (sleep 0.5; cat)`).stdout)).toEqual(NAMES);
  });
});

test('a page, and a listing that hides most refs, read under 1% of the ref store', () => {
  const counter = sandbox.write(
    'count-reads.js',
    `const fs = require('fs'), read = fs.readSync; let total = 0;
     fs.readSync = (fd, ...rest) => {
       const count = read(fd, ...rest);
       if (fs.fstatSync(fd).size === ${fs.statSync(repo.path('packed-refs')).size}) fs.writeFileSync(__dirname + '/bytes-read', String((total += count)));
       return count;
     };`,
  );
  for (const args of [
    'list --count=100 --start-after=refs/pull/7',
    '-c transfer.hideRefs=refs/pull list --exclude-hidden=fetch',
    'list --exclude=refs/pull',
  ]) {
    fs.rmSync(sandbox.path('bytes-read'), { force: true });
    repo.output(args, { env: { NODE_OPTIONS: `--require=${counter}` } });
    expect(Number(fs.readFileSync(sandbox.path('bytes-read')))).toBeLessThan(
      fs.statSync(repo.path('packed-refs')).size / 100,
    );
  }
});
