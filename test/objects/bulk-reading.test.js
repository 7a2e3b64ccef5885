// Each way of reading many objects, forced in turn, against Git. The source is loaded here rather than the build, so that
// the costs which choose among the ways can be set.
const { COST } = require('../../lib/base/break-even');
const { openRepository } = require('../../lib/index');
const { BatchReader } = require('../../lib/objects/packs/batch-reader');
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
  ['%(refname)', { pointsAt: ids[5] }],
  ['%(subject)', { merged: ids[4000], patterns: 'refs/heads' }],
];
const answers = QUERIES.map(([format, { patterns, ...options }]) => {
  const flags = Object.entries(options).map(([name, value]) => `--${name.replace('At', '-at')}=${value}`);
  return repo.git(['for-each-ref', `--format=${format}`, ...flags, ...(patterns ? [patterns] : [])]);
});

function expectGitsAnswers() {
  const repository = openRepository(repo.dir, { env: sandbox.env, cache: false });
  QUERIES.forEach(([format, query], i) => expect([...repository.format(format, query)].join('\n')).toBe(answers[i]));
}

afterEach(() => {
  Object.assign(COST, USUAL);
  jest.restoreAllMocks();
});

test.each([
  ['a page at a time', { byteLoaded: Infinity, idResolved: Infinity, offsetIndexed: Infinity }, false],
  ['from an excerpt of the index', { byteLoaded: 1e6, idResolved: 0 }, true],
  ['from the whole index', { byteLoaded: 0, offsetIndexed: 0 }, false],
])('%s', (_, costs, resolves) => {
  const resolve = jest.spyOn(SortedIds.prototype, 'resolve');
  const read = jest.spyOn(BatchReader.prototype, 'read');
  Object.assign(COST, costs);
  expectGitsAnswers();
  expect([resolve.mock.calls.length > 0, read.mock.calls.length > 0]).toEqual([resolves, true]);
});

test('without batches', () => {
  jest.spyOn(BatchReader.prototype, 'read').mockImplementation(() => {});
  expectGitsAnswers();
});

test('without WebAssembly', () => {
  const { stdout } = sandbox.run(process.execPath, ['--jitless', CLI, 'list', `--format=${QUERIES[2][0]}`], {
    cwd: repo.dir,
  });
  expect(stdout).toBe(`${answers[2]}\n`);
});

test('through a multi-pack index', () => {
  repo.git('multi-pack-index write');
  expectGitsAnswers();
});
