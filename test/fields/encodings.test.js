const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo', '--bare');
const tree = repo.object('tree', '');

function commitIn(encoding, hex) {
  const [text, person] = [Buffer.from(hex, 'hex').toString('latin1'), 'A <a@example.com> 1 +0000'];
  const headers = `tree ${tree}\nauthor ${person}\ncommitter ${person}\nencoding ${encoding}\n`;
  repo.write('refs/heads/main', repo.object('commit', `${headers}\n${text}\n`));
}
const subject = () => JSON.parse(Buffer.from(repo.output('list --output=jsonl --field=subject'), 'latin1')).subject;

test.each([
  ...['cp936', 'GBK', 'MS936', 'GB18030', 'EUC-CN'].map((name) => [name, 'd6d0cec4']),
  ...['cp932', 'SJIS', 'SJIS-WIN', 'windows-31j'].map((name) => [name, '93fa967b']),
  ...['eucJP', 'ujis', 'eucJP-ms'].map((name) => [name, 'c6fccbdc']),
  ...['ISO-2022-JP', 'ISO2022JP', 'ISO-2022-JP-2'].map((name) => [name, '1b2442467c4b5c1b2842']),
  ...['cp949', 'UHC', 'eucKR'].map((name) => [name, 'c7d1b1db']),
  ...['cp950', 'BIG-FIVE', 'big5hkscs'].map((name) => [name, 'a4a4a4e5']),
  ...['cp850', 'IBM437', '852', 'cp866', 'MACINTOSH'].map((name) => [name, '63616682']),
  ...['8859_2', 'ISO_8859-15', 'latin9', 'koi8r', 'CP1251', 'TIS-620', 'latin2//TRANSLIT'].map((name) => [
    name,
    'b1e9',
  ]),
])('%s gives the text that git log shows', (encoding, hex) => {
  commitIn(encoding, hex);
  const shown = Buffer.from(repo.git('log -1 --encoding=UTF-8 --format=%s'), 'latin1').toString();
  expect(shown).toMatch(/[^\0-\x7f\ufffd]/);
  expect(subject()).toBe(shown);
});

test.each(['eucJP', 'UTF-16', 'hex', '__proto__'])('bytes that are not %s keep their reversible form', (encoding) => {
  commitIn(encoding, '61ff');
  expect(subject()).toBe('a\uefff');
});
