const { sampleRepository } = require('../support/samples');
const { bytes, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test.each([
  ['a BOM and CRLF', (text) => bytes(`\xef\xbb\xbf${text.replaceAll('\n', '\r\n')}`)],
  ['blank lines and spaces', (text) => `\n${text.replaceAll('\n', ' \n\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
])('a pattern list with %s', (_, save) => {
  expect(repo.names('--stdin', { input: save('refs/heads/main\nrefs/tags/v1.0*\n') })).toEqual([
    'refs/heads/main',
    'refs/tags/v1.0.0',
  ]);
});

test('a pattern list of one blank line selects nothing', () => {
  expect(repo.names('--stdin', { input: '\n' })).toEqual([]);
});
