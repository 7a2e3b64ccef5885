const fc = require('fast-check');
const { compilePosixRegex } = require('../../lib/base/posix-regex');
const { compileGlob } = require('../../lib/base/wildmatch');
const { check, stringOf } = require('../support/properties');
const { utf8 } = require('../support/sandbox');

test('regular expressions agree with those of JavaScript', () => {
  const atom = fc
    .tuple(
      fc.constantFrom('a', 'b', '.', '[^a]', '(a|bb)', '(a*b?)', '\\w', '€', '[€-😀]'),
      fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,3}'),
    )
    .map((parts) => parts.join(''));
  const pattern = fc
    .tuple(fc.constantFrom('', '^', '\\b'), fc.array(atom, { maxLength: 4 }), fc.constantFrom('', '$', '|c'))
    .map((parts) => parts.flat().join(''));
  check(
    fc.property(
      pattern,
      stringOf([...'abc €😀'], 8),
      (source, text) => compilePosixRegex(utf8(source))(utf8(text)) === new RegExp(source, 'u').test(text),
    ),
    2000,
  );
});

test('a pattern that is not UTF-8 matches bytes', () => {
  expect(compilePosixRegex('^Zo[\x80-\xff].$')(utf8('Zoë'))).toBe(true);
  expect(compilePosixRegex('^zo\xeb', { ignoreCase: true })('Zo\xeb')).toBe(true);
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
