// A stack of tables read as one, against a map that each table updates in turn.
const { SHA1 } = require('../../lib/base/object-id');
const { MergedCursor } = require('../../lib/refs/merged-cursor');
const { DELETED, Ref } = require('../../lib/refs/ref');
const { seeded } = require('../support/random');

const NAMES = [...'abcdefghijkl'].map((letter) => `refs/${letter}`);

/** Each record is a name and a value, which is null for a deletion. */
function cursorOver(records) {
  const ref = new Ref(SHA1);
  let left = [];
  return {
    seek: ({ from, to }) => (left = records.filter(([name]) => name >= from && name < to)),
    next() {
      if (left.length === 0) return undefined;
      const [name, value] = left.shift();
      ref.setName(name);
      ref.flags = value === null ? DELETED : 0;
      ref.id[0] = value;
      return ref;
    },
  };
}

test('the last table to name a ref decides it, however many tables still have refs left', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { chance, pick, some } = seeded(seed);
    const tables = some(1, 4, (rank) => {
      const share = pick([0.1, 0.5, 1]);
      return NAMES.filter(() => chance(share)).map((name) => [name, chance(0.3) ? null : rank]);
    });
    const values = new Map(tables.flat());
    const merged = new MergedCursor(tables.map(cursorOver));
    for (const [from, to] of [['refs/', 'refs0'], ...some(3, 3, () => [pick(NAMES), pick(NAMES)].sort())]) {
      merged.seek({ from, to });
      const listed = [];
      for (let ref; (ref = merged.next());) listed.push([ref.name, ref.id[0]]);
      const names = NAMES.filter((name) => name >= from && name < to && typeof values.get(name) === 'number');
      expect([seed, listed, merged.next()]).toEqual([seed, names.map((name) => [name, values.get(name)]), undefined]);
    }
  }
});
