const fc = require('fast-check');
const { sortedIndexes } = require('../../lib/order/merge-sort');
const { check } = require('../support/properties');

test('the merge sort is stable', () => {
  const runs = fc
    .array(fc.tuple(fc.nat(50), fc.integer({ min: -1, max: 1 }), fc.nat(40)))
    .map((list) => list.flatMap(([start, step, length]) => Array.from({ length }, (_, i) => start + step * i)));
  check(
    fc.property(runs, (keys) => {
      const compare = (a, b) => keys[a] - keys[b];
      expect([...sortedIndexes(keys.length, compare)]).toEqual([...keys.keys()].sort(compare));
    }),
  );
});
