// macOS through the platform's seam, on whatever file system is at hand.
const { useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('made-on-a-mac');
const id = repo.commit();
const preload = sandbox.write('darwin.js', "Object.defineProperty(process, 'platform', { value: 'darwin' });");
const onMac = (env) => ({ env: { NODE_OPTIONS: `--require=${preload}`, ...env } });
const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];

describe('core.precomposeUnicode', () => {
  repo.git('config core.precomposeUnicode true');
  for (const name of [`${decomposed}/${decomposed}`, 'cafz', '\u212b'])
    repo.write(utf8(`refs/tags/${name}`), `${id}\n`);
  repo.writePackedRefs([`refs/tags/${composed}/${composed}`, `refs/tags/${composed}-packed`].map(utf8), id);
  const tags = (args, options) => Buffer.from(repo.output(['tag', '--list', ...args], options), 'latin1').toString();

  test('names in a directory are composed, sorted so, and hide their packed copies', () => {
    expect(tags([], onMac())).toBe(`cafz\n${composed}-packed\n${composed}/${composed}\n\u212b\n`);
  });

  test('so are arguments', () => {
    expect(tags([`--merged=${decomposed}-packed`, `--format=${decomposed}`, `${decomposed}/*`], onMac())).toBe(
      `${composed}\n`,
    );
    expect(repo.refsift(['exists', `refs/tags/${decomposed}-packed`], onMac()).status).toBe(0);
  });

  test('it does nothing when off, or on another system', () => {
    const off = onMac({ GIT_CONFIG_PARAMETERS: "'core.precomposeUnicode'='false'" });
    for (const options of [off, ...(process.platform === 'darwin' ? [] : [{}])])
      expect(tags([`${decomposed}/*`], options)).toBe(`${decomposed}/${decomposed}\n`);
  });
});

describe("the system's config", () => {
  const abbreviation = (env) =>
    repo.output('branch --format=%(objectname:short)', onMac({ GIT_CONFIG_NOSYSTEM: '0', ...env })).trim().length;
  sandbox.write('homebrew/bin/git', '');
  sandbox.write('homebrew/etc/gitconfig', '[core]\nabbrev = 11\n');
  sandbox.write('Developer/usr/share/git-core/gitconfig', '[core]\nabbrev = 12\n');

  test("is that of the first Git on PATH, or else of Apple's", () => {
    const DEVELOPER_DIR = sandbox.path('Developer');
    expect(abbreviation({ PATH: `${sandbox.path('homebrew/bin')}:/usr/bin`, DEVELOPER_DIR })).toBe(11);
    expect(abbreviation({ PATH: '/usr/bin', DEVELOPER_DIR })).toBe(12);
  });
});
