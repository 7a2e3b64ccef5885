// Structured output decodes an object by its `encoding` header, which holds one of iconv's names.
const { toBytes } = require('../..');
const { CLI, lines, testWith, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('encodings');
const tree = repo.object('tree', '');

function store(encoding, text, type = 'commit') {
  const person = `${text} <a@example.com> 1500000000 +0000`;
  const head =
    type === 'commit'
      ? `tree ${tree}\nauthor ${person}\ncommitter ${person}`
      : `object ${tree}\ntype tree\ntag t\ntagger ${person}`;
  repo.write('refs/sample', `${repo.object(type, `${head}\nencoding ${encoding}\n\n${text}\n`)}\n`);
}

function record(...fields) {
  const output = repo.output(['list', '--output=jsonl', ...fields.map((field) => `--field=${field}`)]);
  return JSON.parse(Buffer.from(output, 'latin1').toString());
}

testWith('iconv').each(
  Object.entries({
    简体中文: 'cp936 GB13000 eucCN GB18030 ISO-2022-CN',
    繁體中文: 'BIG5 cp950 BIG-FIVE BIG5HKSCS',
    '日本語〜−': 'SJIS IBM943 eucJP ujis ISO-2022-JP ISO2022JP2',
    '日本語～①': 'cp932 SJIS-WIN EUC-JP-MS',
    한국어: 'eucKR UHC MSCP949 ISO-2022-KR',
    'Zoë Müller': 'cp850 437 IBM858 8859_1 l1 MAC ISO-8859-15//TRANSLIT',
    Привет: 'KOI8-R cp866 MS-CYRL IBM915 MAC-UK RUSCII',
    'Tiếng Việt': 'cp1258 VISCII TCVN5712-1',
  }).flatMap(([text, names]) => names.split(' ').map((name) => [name, text])),
)('%s gives the text that iconv encoded', (encoding, text) => {
  store(encoding, sandbox.run('iconv', ['-f', 'UTF-8', '-t', encoding], { input: utf8(text) }).stdout);
  expect(record('subject', 'authorname')).toEqual({ subject: text, authorname: text });
  expect(repo.git('log -1 --format=%s refs/sample')).toBe(utf8(text));
});

test.each([
  ['latin-1', '\x80\xe9', '\x80é'],
  ['x-mac-cyrillic', '\x80', 'А'],
  ['ISO-8859-8-I', '\xe0', 'א'],
  ['Shift_JIS', 'C:\\\x93\xfa', 'C:\\日'],
  ['US-ASCII', utf8('é'), 'é'],
])('%s is understood', (encoding, stored, subject) => {
  store(encoding, stored);
  expect(record('subject')).toEqual({ subject });
});

test('a tag is decoded too', () => {
  store('cp850', 'caf\x82', 'tag');
  expect(record('subject', 'taggername')).toEqual({ subject: 'café', taggername: 'café' });
});

test.each([
  ['eucJP', 'cut \xc6'],
  ['cp932', '\x81 \xff'],
  ['cp1252', 'gap \x81'],
  ['US-ASCII', 'caf\xe9'],
  ['ISO-2022-JP', '\x1b$B\xc6\xfc'],
  ['ISO-2022-KR', '\x0e\xc7\xd1'],
  ['base64', 'caf\xe9'],
  ['constructor', 'caf\xe9'],
  ['', 'caf\xe9'],
])('bytes that do not fit %j can be had back', (encoding, stored) => {
  store(encoding, stored);
  expect(Buffer.from(toBytes(record('subject').subject)).toString('latin1')).toBe(stored);
});

test.each([
  ['UTF-8', utf8('é'), false],
  ['ISO-8859-1', '\xe9', false],
  ['cp850', 'plain', false],
  ['cp850', '\x82', true],
])('with %s and %j, loading the tables is %s', (encoding, stored, isLoaded) => {
  store(encoding, stored);
  const spy = sandbox.write(
    'spy.js',
    "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  );
  const { stderr } = sandbox.run(process.execPath, ['-r', spy, CLI, 'list', '--output=json'], { cwd: repo.dir });
  expect(lines(stderr).some((file) => file.endsWith('iconv-lite.js'))).toBe(isLoaded);
});
