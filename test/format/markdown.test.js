const { markdownCell } = require('../../format/writers/markdown-cell');

test.each([
  ['See https://example.com/a_b_c?x=1&y=~2 for_more', String.raw`See https://example.com/a_b_c?x=1&y=~2 for\_more`],
  ['(www.example.com/a_b).', '(www.example.com/a_b).'],
  ['*https://example.com/a_b*', String.raw`\*<https://example.com/a_b>\*`],
  ['<https://example.com/a_b>', '&lt;<https://example.com/a_b>&gt;'],
  ['https://example.com/a|b', '<https://example.com/a%7Cb>'],
  ['https://example.com/<img>', '<https://example.com/>&lt;img&gt;'],
  ['[x](https://example.com/[y](z))', String.raw`\[x\](<https://example.com/[y](z>))`],
  ['nothttps://example.com/*a*', String.raw`nothttps://example.com/\*a\*`],
])('a link gets no escapes inside it, and no markup gets out of it: %s', (text, cell) => {
  expect(markdownCell(text)).toBe(cell);
});
