const zlib = require('node:zlib');
const fc = require('fast-check');
const { viewOf } = require('../../lib/base/bytes');
const { Inflated, Inflater } = require('../../lib/objects/inflate');
const { check } = require('../support/properties');

test('the inflater undoes zlib at every level and strategy, and can stop early', () => {
  const inflater = new Inflater();
  const data = fc
    .array(fc.tuple(fc.uint8Array({ maxLength: 200 }), fc.integer({ min: 1, max: 40 })), { size: 'medium' })
    .map((runs) => Buffer.concat(runs.flatMap(([run, times]) => Array(times).fill(run))));
  check(
    fc.property(data, fc.nat(9), fc.nat(4), (original, level, strategy) => {
      const packed = zlib.deflateSync(original, { level, strategy });
      const output = Buffer.alloc(original.length);
      const inflate = (end, limit) => inflater.inflate(viewOf(packed), 0, end, output, limit);
      expect([inflate(packed.length, output.length), inflater.consumed, output.equals(original)]).toEqual([
        Inflated.Whole,
        packed.length,
        true,
      ]);
      expect(inflate(packed.length - 1, output.length)).toBe(Inflated.NeedsInput);
      if (original.length > 0)
        expect([inflate(packed.length, output.length >> 1), inflater.written]).toEqual([
          Inflated.Stopped,
          output.length >> 1,
        ]);
    }),
  );
});
