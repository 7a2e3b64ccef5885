// LICENSES.txt, beside the executable. Run by `npm run test:executable`.
const fs = require('node:fs');
const path = require('node:path');
const { EXECUTABLE, ROOT } = require('../support/sandbox');

const notices = fs.readFileSync(path.join(path.dirname(EXECUTABLE), 'LICENSES.txt'), 'utf8');
const TEXTS = 'scripts/executable/licenses';

test.each([
  'LICENSE',
  'dist/vendor/LICENSES.txt',
  ...fs.readdirSync(path.join(ROOT, TEXTS)).map((name) => `${TEXTS}/${name}`),
])('it has all of %s', (file) => {
  expect(notices.includes(fs.readFileSync(path.join(ROOT, file), 'utf8').trim())).toBe(true);
});

test.each([
  ['the release of Bun', /^Bun \d+\.\d+\.\d+$/m],
  ['the LGPL 2', /GNU LIBRARY GENERAL PUBLIC LICENSE\s+Version 2,[^]{20000,25000}END OF TERMS AND CONDITIONS/],
  ['the LGPL 2.1', /GNU LESSER GENERAL PUBLIC LICENSE\s+Version 2\.1,[^]{20000,25000}END OF TERMS AND CONDITIONS/],
  ['the Apache License', /Apache License\s+Version 2\.0,[^]{9000,11000}END OF TERMS AND CONDITIONS/],
  ['the LLVM exception', /LLVM Exceptions to the Apache 2\.0 License ----\s+As an exception/],
  ["uSockets' NOTICE", /µSockets™[^]{1,100}Copyright/],
  ["the IJG's credit", /based in part on the work of the Independent JPEG Group/],
])('it has %s', (_, text) => {
  expect(text.test(notices)).toBe(true);
});

test.each('brotli libdeflate libuv ls-hpack ls-qpack lsquic mimalloc picohttpparser simdutf uucode'.split(' '))(
  'it has the copyright line of %s, under the MIT License',
  (name) => {
    expect(new RegExp(`^${name}\\n +Copyright`, 'm').test(notices)).toBe(true);
  },
);

test.each('c-ares ICU libarchive libbase64 libjpeg-turbo libspng libwebp lol-html zlib-ng zstd'.split(' '))(
  'it has the copyright line and terms of %s',
  (name) => {
    const section = notices.split(/^== /m).find((text) => text.startsWith(`${name} ==`));
    expect(section).toMatch(/(Copyright|\(C\)) [^]*(Permission is|Redistribution and use)/);
  },
);
