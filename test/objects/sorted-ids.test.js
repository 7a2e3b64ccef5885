// Each way to search a table of sorted ids, against a plain list. Some ids share a long prefix, as mined ids do.
const { viewOf } = require('../../lib/base/bytes');
const { parseId, SHA1, SHA256 } = require('../../lib/base/object-id');
const { IdBuckets, TOO_FULL } = require('../../lib/objects/id-buckets');
const { SortedIds } = require('../../lib/objects/sorted-ids');
const { FileTable } = require('../../lib/system/file-table');
const { memoryFile } = require('../../lib/system/open-files');
const { seeded } = require('../support/random');

const PREFIXES = ['', '', '', '00000000', '7fffffff', '80000000', 'ffffffffffffffff'];

function drawIds({ below, pick, some }, hash, count) {
  const digits = () => some(hash.hexLength, hash.hexLength, () => below(16).toString(16)).join('');
  return some(count, count, () => (pick(PREFIXES) + digits()).slice(0, hash.hexLength));
}

/** `gap` bytes follow each id, as the offsets of a first-version pack index do. */
function tableOf(ids, hash, gap = 0) {
  const fanout = Buffer.alloc(1024);
  for (let byte = 0; byte < 256; byte++)
    fanout.writeUInt32BE(ids.filter((id) => parseInt(id.slice(0, 2), 16) <= byte).length, byte * 4);
  const contents = Buffer.from(ids.map((id) => id + 'ee'.repeat(gap)).join(''), 'hex');
  const table = new FileTable(memoryFile('ids', contents), 0, contents.length);
  return new SortedIds(viewOf(fanout), table, hash.size, hash.size + gap);
}

afterEach(() => jest.restoreAllMocks());

describe.each([
  [SHA1, 0],
  [SHA1, 4],
  [SHA256, 0],
])('table %#', (hash, gap) => {
  const random = seeded(hash.size + gap);

  test.each([0, 1, 40, 1500])('a search among %i ids finds the id, or the place where it would stand', (count) => {
    const ids = drawIds(random, hash, count).sort();
    const wanted = [...ids, ...drawIds(random, hash, 200)];
    const expected = wanted.map((hex) => (ids.includes(hex) ? ids.indexOf(hex) : ~ids.filter((id) => id < hex).length));
    const scans = jest.spyOn(IdBuckets.prototype, 'search');
    const searchAll = (table) => wanted.map((hex) => table.search(parseId(hex, hash)));

    expect(searchAll(Object.assign(tableOf(ids, hash, gap), { untilBucketed: { spend: () => false } }))).toEqual(
      expected,
    );
    expect(scans).not.toHaveBeenCalled();

    const bucketed = tableOf(ids, hash, gap);
    bucketed.anticipate(1e6);
    expect(searchAll(bucketed)).toEqual(expected);
    expect(scans).toHaveBeenCalledTimes(wanted.length);
    expect(scans.mock.results.some(({ value }) => value === TOO_FULL)).toBe(count === 1500);
  });

  test('a join marks exactly the ids that both tables have', () => {
    const all = drawIds(random, hash, 600).sort();
    const [mine, theirs] = [0.7, 0.5].map((share) => all.filter(() => random.chance(share)));
    const marks = new Uint8Array(mine.length);
    tableOf(mine, hash, gap).markShared(tableOf(theirs, hash), marks, 7);
    expect([...marks]).toEqual(mine.map((id) => (theirs.includes(id) ? 7 : 0)));
  });
});
