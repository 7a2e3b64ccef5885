// Each way to read `packed-refs`, against a plain reading of its lines.
const { SHA1, SHA256, toHex } = require('../../lib/base/object-id');
const { PackedCursor } = require('../../lib/refs/files/packed-cursor');
const { PackedRefs } = require('../../lib/refs/files/packed-refs');
const { BEYOND } = require('../../lib/refs/name-range');
const { BAD_NAME, PEELED, Ref } = require('../../lib/refs/ref');
const { seeded } = require('../support/random');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const VALID_ENDINGS = ['', '', '', '', '', '/a', '.lts', 'x'.repeat(190), 'y'.repeat(700)];
const INVALID_ENDINGS = ['.lock', '..a', '.', ' a', '@{a'];

function drawRecords({ below, chance, pick, some }, hash) {
  const drawId = () => some(hash.hexLength, hash.hexLength, () => below(16).toString(16)).join('');
  return some(150, 150, (i) => {
    const isBad = chance(0.05);
    const name = `refs/${'abc'[Math.floor(i / 50)]}/${1000 + i}${pick(isBad ? INVALID_ENDINGS : VALID_ENDINGS)}`;
    return { name, id: drawId(), peeled: chance(0.3) ? drawId() : undefined, isBad };
  });
}

const linesOf = ({ name, id, peeled }) => `${id} ${name}\n${peeled ? `^${peeled}\n` : ''}`;

const recordOf = ({ name, id, peeled, flags }) => ({
  name,
  id: toHex(id),
  peeled: flags & PEELED ? toHex(peeled) : undefined,
  isBad: (flags & BAD_NAME) !== 0,
});

/** Each way gives the next few refs, or none at the end. */
const WAYS = {
  'one at a time': (cursor) => [cursor.next() ?? []].flat(),
  'without the shortcut': (cursor) => [cursor.nextOfAnyKind() ?? []].flat(),
  'in runs': (cursor, refs) => {
    const count = cursor.nextRun(refs);
    return count > 0 ? refs.slice(0, count) : [cursor.next() ?? []].flat();
  },
};

/** The records of each range, and then the error, if there is one. */
function readRanges(text, hash, ranges, way) {
  sandbox.write('packed-refs', `# pack-refs with: peeled sorted \n${text}`);
  const packed = new PackedRefs(sandbox.path('packed-refs'), 'packed-refs', hash);
  const [cursor, refs, read] = [new PackedCursor(packed), Array.from({ length: 7 }, () => new Ref(hash)), []];
  try {
    for (const range of ranges) {
      cursor.seek(range);
      for (let few; (few = WAYS[way](cursor, refs)).length > 0;) read.push(...few.map(recordOf));
    }
  } catch (error) {
    read.push(error.message);
  }
  packed.file.close();
  return read;
}

describe.each(Object.keys(WAYS))('%s', (way) => {
  test.each([SHA1, SHA256])('a range gives the records whose names lie in it ($name)', (hash) => {
    for (let seed = 0; seed < 10; seed++) {
      const random = seeded(seed);
      const records = drawRecords(random, hash);
      const drawBound = () => random.pick(records).name.slice(0, 6 + random.below(10));
      const bounds = [['', BEYOND], ...random.some(4, 4, () => [drawBound(), drawBound()].sort())];
      const ranges = bounds.map(([from, to]) => ({ from, to }));
      const expected = ranges.flatMap(({ from, to }) => records.filter(({ name }) => name >= from && name < to));
      expect(readRanges(records.map(linesOf).join(''), hash, ranges, way)).toEqual(expected);
    }
  });

  const ID = 'a'.repeat(40);
  test.each([
    [`z${ID.slice(1)} refs/x\n`, `unexpected line in packed-refs: z${ID.slice(1)} refs/x`],
    [`${ID}refs/x\n`, `unexpected line in packed-refs: ${ID}refs/x`],
    ['short\n', 'unexpected line in packed-refs: short'],
    [`${ID} refs/x\n^${ID}a\n`, `unexpected line in packed-refs: ^${ID}a`],
    [`${ID} refs/x\n^aa\n`, 'unexpected line in packed-refs: ^aa'],
    [`${ID} refs/../x\n`, 'packed refname is dangerous: refs/../x'],
    [`${ID}\n${ID} refs/x\n`, `packed refname is dangerous: ${ID} refs/x`],
  ])('a bad record fails after the records before it (case %#)', (bad, message) => {
    const records = drawRecords(seeded(1), SHA1);
    for (const at of [1, 60, 149, 150]) {
      const text = records.map(linesOf).toSpliced(at, 0, bad).join('');
      expect(readRanges(text, SHA1, [{ from: '', to: BEYOND }], way)).toEqual([...records.slice(0, at), message]);
    }
  });
});
