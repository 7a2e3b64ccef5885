// Each way of reading many objects, forced in turn, against Git. The source is loaded here rather than the build, so that
// the costs which choose among the ways can be set.
const fs = require('node:fs');
const { COST } = require('../../lib/base/break-even');
const { openRepository } = require('../../lib/index');
const { BatchReader } = require('../../lib/objects/packs/batch-reader');
const { Pack } = require('../../lib/objects/packs/pack');
const { PackIndex } = require('../../lib/objects/packs/pack-index');
const { PackPrefetcher } = require('../../lib/objects/packs/pack-prefetcher');
const { SortedIds } = require('../../lib/objects/sorted-ids');
const { seeded } = require('../support/random');
const { CLI, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const USUAL = { ...COST };
const repo = sandbox.init('repo', '--bare');
const { below, pick } = seeded(1);
const ids = repo.importCommits(
  Array.from({ length: 6000 }, (_, i) => ({ parents: i ? [i - 1] : [], date: 1500000000 + below(9000) })),
);
const tags = ids
  .slice(0, 700)
  .map((id, i) => repo.object('tag', `object ${id}\ntype commit\ntag t${i}\n\n${`${i} `.repeat(i % 7 ? 5 : 3000)}\n`));
const targets = [...ids, ...Array.from({ length: 3000 }, () => pick(ids)), ...tags];
repo.write(
  'packed-refs',
  targets.map((id, i) => `${id} refs/${i < 9000 ? 'heads' : 'tags'}/${below(1e9)}-${i}\n`).join(''),
);
repo.git('pack-refs --all');
repo.git('repack -adfq --no-write-bitmap-index');

const QUERIES = [
  ['%(objecttype)%(objectname:short=4)', {}],
  ['%(objecttype)%(objectsize)', {}],
  ['%(subject)%(creatordate:unix)%(*tree)', {}],
  ['%(refname)', { sort: '-creatordate' }],
  ['%(refname)', { sort: 'authordate' }],
  ['%(refname)', { pointsAt: ids[5] }],
  ['%(subject)', { merged: ids[4000], patterns: 'refs/heads' }],
];
const answers = QUERIES.map(([format, { patterns, ...options }]) => {
  const flags = Object.entries(options).map(([name, value]) => `--${name.replace('At', '-at')}=${value}`);
  return repo.git(['for-each-ref', `--format=${format}`, ...flags, ...(patterns ? [patterns] : [])]);
});

const answerTo = (format, query) =>
  [...openRepository(repo.dir, { env: sandbox.env, cache: false }).format(format, query)].join('\n');
const expectGitsAnswers = () => QUERIES.forEach((query, i) => expect(answerTo(...query)).toBe(answers[i]));

afterEach(() => {
  Object.assign(COST, USUAL);
  jest.restoreAllMocks();
});

const EXCERPT = { byteLoaded: 1e6, idResolved: 0 };

test.each([
  ['a page at a time', { byteLoaded: Infinity, idResolved: Infinity, offsetIndexed: Infinity }, []],
  ['from an excerpt of the index', { ...EXCERPT, offsetScanned: Infinity }, ['resolve']],
  ['with the types of deltas found together', { ...EXCERPT, offsetScanned: 0 }, ['resolve', 'positionsOf']],
  ['from the whole index', { byteLoaded: 0, offsetIndexed: 0 }, []],
])('%s', (_, costs, ways) => {
  const spies = Object.entries({
    resolve: SortedIds,
    positionsOf: PackIndex,
    read: BatchReader,
    sweep: PackPrefetcher,
  }).map(([method, { prototype }]) => [method, jest.spyOn(prototype, method)]);
  Object.assign(COST, costs);
  expectGitsAnswers();
  const taken = spies.filter(([, spy]) => spy.mock.calls.length > 0).map(([method]) => method);
  expect(taken).toEqual([...ways, 'read', 'sweep']);
});

test('with nothing foretold', () => {
  jest.spyOn(PackPrefetcher.prototype, 'anticipate').mockImplementation(() => {});
  expectGitsAnswers();
});

test('without batches, or heads from the kernel', () => {
  jest.spyOn(BatchReader.prototype, 'read').mockImplementation(() => {});
  jest.spyOn(Pack.prototype, 'loadUsualHead').mockReturnValue(false);
  expectGitsAnswers();
});

test.each([
  [2, [`--format=${QUERIES[2][0]}`]],
  [3, ['--format=%(refname)', '--sort=-creatordate']],
  [6, ['--format=%(subject)', `--merged=${ids[4000]}`, 'refs/heads']],
])('query %i without WebAssembly', (i, args) => {
  const { stdout } = sandbox.run(process.execPath, ['--jitless', CLI, 'list', ...args], { cwd: repo.dir });
  expect(stdout).toBe(`${answers[i]}\n`);
});

test('a delta does not take its type from a damaged base', () => {
  const name = `objects/pack/${fs.readdirSync(repo.path('objects/pack')).find((file) => file.endsWith('.pack'))}`;
  const entries = repo
    .git(['verify-pack', '-v', repo.path(name)])
    .split('\n')
    .map((line) => line.split(/ +/));
  const [delta, , , , , , base] = entries.find(([, type, , , , depth]) => type === 'commit' && depth === '1');
  const [pack, refs] = [name, 'packed-refs'].map((file) => fs.readFileSync(repo.path(file)));
  const asBlob = Buffer.from(pack);
  asBlob[entries.find(([id]) => id === base)[4]] ^= 0x20;
  repo.write(name, asBlob);
  // No ref names the base, and the delta comes last, long after the sweep.
  const sound = entries.filter((entry) => entry.length === 5 && entry[0] !== base).map(([id]) => id);
  const listed = [...Array.from({ length: 3000 }, () => pick(sound)), delta];
  repo.write('packed-refs', listed.map((id, i) => `${id} refs/x/${10000 + i}\n`).join(''));
  Object.assign(COST, EXCERPT, { offsetScanned: 0 });
  const positionsOf = jest.spyOn(PackIndex.prototype, 'positionsOf');
  try {
    expect(() => answerTo('%(objecttype)')).toThrow(/is corrupt|is damaged/);
    expect(positionsOf).toHaveBeenCalled();
  } finally {
    repo.write(name, pack);
    repo.write('packed-refs', refs);
  }
});

test('through a multi-pack index', () => {
  repo.git('multi-pack-index write');
  expectGitsAnswers();
});
