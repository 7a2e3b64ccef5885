const fs = require('node:fs');
const targets = require('../fuzz/targets');
const { madeUpId, writePack } = require('../support/pack-writer');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

test.each(Object.keys(targets))('fuzzing: %s', (target) => {
  const { status, stdout, stderr } = sandbox.run(process.execPath, [
    `${__dirname}/../fuzz/run.js`,
    '--inputs=400',
    target,
  ]);
  expect(stdout + stderr).toMatch(/^[\w-]+: [1-9]\d* answered, \d+ refused, 0 faults\n$/);
  expect(status).toBe(0);
});

describe('cycles', () => {
  const [a, b] = ['a', 'b'].map(madeUpId);
  const failure = (message) => ({ status: 128, stdout: '', stderr: expect.stringMatching(message) });
  function withObjects(name, make) {
    const repo = sandbox.init(name, '--bare');
    writePack(repo, name, [
      { id: a, ...make(b) },
      { id: b, ...make(a) },
    ]);
    repo.write('refs/heads/main', a);
    return repo;
  }

  test('among deltas', () => {
    const repo = withObjects('deltas', (base) => ({ kind: 'delta', base, data: Buffer.from([1, 1, 1, 65]) }));
    for (const field of ['objecttype', 'raw'])
      expect(repo.refsift(`list --format=%(${field})`)).toEqual(failure(/^fatal: .*pack-deltas.pack is circular.*\n$/));
  });

  test('among tags', () => {
    const repo = withObjects('tags', (target) => ({
      kind: 'tag',
      data: Buffer.from(`object ${target}\ntype tag\ntag loop\n\n`),
    }));
    for (const option of ['--format=%(*objectname)', '--contains=main', `--points-at=${madeUpId('c')}`])
      expect(repo.refsift(`list ${option}`)).toEqual(failure(/^fatal: tag \w+ leads back to itself\n$/));
  });

  test('among commits', () => {
    const repo = withObjects('commits', (parent) => ({
      kind: 'commit',
      data: Buffer.from(`tree ${a}\nparent ${parent}\nauthor\ncommitter\n\n`),
    }));
    for (const option of ['--merged=main', '--points-at=main~999999999'])
      expect(repo.refsift(`list ${option}`)).toEqual(failure(/is its own ancestor/));
  });

  test('among symbolic refs', () => {
    const repo = sandbox.init('symbolic', '--bare');
    repo.write('refs/heads/main', 'ref: refs/heads/other');
    repo.write('refs/heads/other', 'ref: refs/heads/main');
    expect(repo.refsift('list --merged=main')).toEqual(failure(/fatal: malformed object name main/));
    expect(repo.refsift('branch')).toEqual(failure(/failed to resolve HEAD/));
  });
});

test('a FIFO where a file should be does not hang the listing', () => {
  const repo = sandbox.init('fifo', '--bare');
  repo.shell('mkfifo packed-refs refs/heads/main objects/info/alternates');
  expect(repo.refsift('list').stderr).toMatch(/^fatal: .*packed-refs is damaged: it is not a regular file\n$/);
});

test.each(['../HEAD', '//', '..'])('a list of reftables may not name %s', (name) => {
  fs.cpSync(`${__dirname}/../fixtures/reftable.git`, sandbox.path('reftable.git'), { recursive: true });
  const repo = sandbox.at('reftable.git');
  repo.write('reftable/tables.list', `${name}\n`);
  expect(repo.refsift('list').stderr).toMatch(/^fatal: .*tables.list is damaged: it names something outside/);
});

test('a multi-pack index with a wrong offset is named, and passed over', () => {
  const repo = sandbox.init('multi-pack', '--bare');
  repo.setRefs({ 'refs/heads/main': repo.importLine(1)[0] });
  repo.git('repack -adq --write-midx --no-write-bitmap-index');
  const expected = repo.output('list --format=%(raw)');
  const index = fs.readFileSync(repo.path('objects/pack/multi-pack-index'));
  const offsets = Number(index.readBigUInt64BE(index.indexOf('OOFF') + 4));
  for (const entry of [0, 1]) index.writeUInt32BE(1, offsets + entry * 8 + 4);
  repo.write('objects/pack/multi-pack-index', index);
  expect(repo.refsift('list --format=%(raw)')).toEqual({
    status: 0,
    stdout: expected,
    stderr: expect.stringMatching(/^error: .*multi-pack-index is damaged: its checksum is wrong\n$/),
  });
});

test('thousands of types are right with a commit-graph that is sound, damaged, or names a pruned commit', () => {
  const repo = sandbox.init('hints', '--bare');
  const ids = repo.importLine(6000);
  const blobs = ['a', 'b', 'c'].map((text) => repo.object('blob', text));
  const packRefs = (targets) =>
    repo.write('packed-refs', targets.map((id, i) => `${id} refs/x/${String(i).padStart(5, '0')}\n`).join(''));
  packRefs([...ids, ...blobs]);
  repo.git('repack -adq --no-write-bitmap-index');
  repo.git('commit-graph write --reachable');
  const expected = repo.expectLikeGit('for-each-ref');
  const graph = fs.readFileSync(repo.path('objects/info/commit-graph'));

  repo.write('objects/info/commit-graph', Buffer.from(graph).fill(7, 5000, 9000));
  expect(repo.output('list')).toBe(expected);

  repo.write('objects/info/commit-graph', graph);
  packRefs(ids.slice(0, -1));
  repo.git('repack -adq --no-write-bitmap-index');
  packRefs(ids);
  expect(repo.refsift('list').stderr).toBe(`fatal: missing object ${ids.at(-1)} for refs/x/05999\n`);
});
