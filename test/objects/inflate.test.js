const zlib = require('node:zlib');
const fc = require('fast-check');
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
      const inflate = (end, limit) => inflater.inflate(packed, 0, end, output, limit);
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

/** A zlib stream of one block with these code lengths. It holds the byte 0, which must have the first code of one bit. */
function streamWithCodes({ literals, distances, codeLengths = Array(16).fill(4) }) {
  const bits = [];
  const number = (value, count) => bits.push(...Array.from({ length: count }, (_, i) => (value >> i) & 1));
  const symbol = (lengths, chosen) => {
    const length = lengths[chosen];
    const isBefore = (other, i) => other > 0 && (other < length || (other === length && i < chosen));
    const code = lengths.reduce((sum, other, i) => sum + (isBefore(other, i) ? 2 ** (length - other) : 0), 0);
    for (let i = length - 1; i >= 0; i--) bits.push((code >> i) & 1);
  };
  number(0b101, 3);
  number(literals.length - 257, 5);
  number(distances.length - 1, 5);
  number(15, 4);
  for (const i of [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]) number(codeLengths[i] ?? 0, 3);
  for (const length of [...literals, ...distances]) symbol(codeLengths, length);
  symbol(literals, 0);
  symbol(literals, 256);
  const body = Buffer.alloc(Math.ceil(bits.length / 8));
  bits.forEach((bit, i) => (body[i >> 3] |= bit << (i & 7)));
  return Buffer.concat([Buffer.from([0x78, 1]), body, Buffer.from([0, 1, 0, 1]), Buffer.alloc(16)]);
}

const literals = (count, endOfBlock = 1) => Object.assign(Array(count).fill(0), { 0: 1, 256: endOfBlock });

test.each([
  ['complete codes', true, { literals: literals(257), distances: [1, 1] }],
  ['no distances', true, { literals: literals(286), distances: Array(30).fill(0) }],
  ['one distance of one bit', true, { literals: literals(257), distances: [0, 1] }],
  ['one distance of two bits', false, { literals: literals(257), distances: [2] }],
  ['two distances of two bits', false, { literals: literals(257), distances: [2, 2] }],
  ['incomplete literals', false, { literals: literals(257, 2), distances: [1, 1] }],
  ['no end of block', false, { literals: Object.assign(literals(257, 0), { 1: 1 }), distances: [1, 1] }],
  ['incomplete code lengths', false, { literals: literals(257), distances: [1, 1], codeLengths: [2, 2, 2] }],
  ['287 literals', false, { literals: literals(287), distances: [1, 1] }],
  ['31 distances', false, { literals: literals(257), distances: Array(31).fill(0) }],
])('the inflater agrees with zlib on %s', (_, isValid, codes) => {
  const stream = streamWithCodes(codes);
  if (isValid) expect([...zlib.inflateSync(stream)]).toEqual([0]);
  else expect(() => zlib.inflateSync(stream)).toThrow(/invalid|too many/);
  const result = new Inflater().inflate(stream, 0, stream.length, Buffer.alloc(1), 1);
  expect(result).toBe(isValid ? Inflated.Whole : Inflated.Invalid);
});
