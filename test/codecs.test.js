// The pieces that stand in for something well known, each against that thing.
const zlib = require('node:zlib');
const fc = require('fast-check');
const { decodeText, encodeText, viewOf } = require('../lib/base/bytes');
const { toCalendar, toSeconds } = require('../format/dates/calendar');
const { Inflated, Inflater } = require('../lib/objects/inflate');
const { compilePosixRegex } = require('../lib/base/posix-regex');
const { compileGlob } = require('../lib/base/wildmatch');
const { sortedIndexes } = require('../lib/order/merge-sort');

const check = (property, numRuns = 300) => fc.assert(property, { seed: 1, numRuns });
const stringOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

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

test('any bytes survive decoding, and the text is well formed', () => {
  check(
    fc.property(
      stringOf(['a', '\xc3', '\xa9', '\xee\xbe\x80', '\xed\xa0\x80', '\xf0\x9f\x99\x82', '\xff', '\x80'], 8),
      (bytes) => {
        expect([encodeText(decodeText(bytes)), decodeText(bytes).isWellFormed()]).toEqual([bytes, true]);
      },
    ),
  );
});

test('the calendar agrees with Date', () => {
  check(
    fc.property(fc.integer({ min: -1e9, max: 8e12 }), (seconds) => {
      const [time, date] = [toCalendar(seconds), new Date(seconds * 1000)];
      expect([time.year, time.month, time.day, time.weekday, toSeconds(time)]).toEqual([
        date.getUTCFullYear(),
        date.getUTCMonth(),
        date.getUTCDate(),
        date.getUTCDay(),
        seconds,
      ]);
    }),
  );
});

test('regular expressions agree with those of JavaScript', () => {
  const atom = fc
    .tuple(
      fc.constantFrom('a', 'b', '.', '[^a]', '(a|bb)', '(a*b?)', '\\w'),
      fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,3}'),
    )
    .map((parts) => parts.join(''));
  const pattern = fc
    .tuple(fc.constantFrom('', '^', '\\b'), fc.array(atom, { maxLength: 4 }), fc.constantFrom('', '$', '|c'))
    .map((parts) => parts.flat().join(''));
  check(
    fc.property(
      pattern,
      stringOf('abc ', 8),
      (source, text) => compilePosixRegex(source)(text) === new RegExp(source).test(text),
    ),
    2000,
  );
});

test('globs agree with their meaning as regular expressions', () => {
  const MEANINGS = { a: 'a', b: 'b', '?': '[^/]', '*a': '[^/]*a', 'b*': 'b[^/]*', '[!a]': '[^a/]' };
  const components = fc.array(
    fc.oneof(fc.constant(['**']), fc.array(fc.constantFrom(...Object.keys(MEANINGS)), { minLength: 1, maxLength: 3 })),
    { minLength: 1, maxLength: 4 },
  );
  const property = fc.property(components, stringOf(['a', 'b', 'a/', 'b/'], 6), (parts, text) => {
    const source = parts.map((pieces, i) => {
      const isLast = i === parts.length - 1;
      if (pieces[0] === '**') return isLast ? '.*' : '(.*/)?';
      return pieces.map((piece) => MEANINGS[piece]).join('') + (isLast ? '' : '/');
    });
    return (
      compileGlob(parts.map((pieces) => pieces.join('')).join('/'), { pathname: true })(text) ===
      new RegExp(`^${source.join('')}$`).test(text)
    );
  });
  check(property, 5000);
});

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
