const { sampleRepository } = require('../support/samples');
const { lines, useSandbox, utf8 } = require('../support/sandbox');

const sandbox = useSandbox();

describe('--author matches as git log does', () => {
  const repo = sandbox.init('authors');
  const authors = [
    'Ada Lovelace <ada@example.com>',
    'Old Name <old@example.com>',
    'a+b (c) <x|y@example.com>',
    'Zoë 2 <z@example.com>',
  ];
  authors.forEach((author, i) => {
    repo.git(['commit', '-q', '--allow-empty', '-m', 'x', `--author=${author}`]);
    repo.git(i % 2 ? `tag -m t t${i}` : `tag t${i}`);
  });
  sandbox.write('authors/.mailmap', utf8('Grace Hopper <grace@example.com> <old@example.com>\n'));

  test.each([
    [[], ['--author=ada']],
    [[], ['--author=Grace', '--author=Zoë']],
    [[], ['--author=Old']],
    [[], ['--author=a+b (c)']],
    [[], ['--author=\\+b']],
    [[], ['--author=^Ada\\|\\(p\\)\\{2\\}er']],
    [[], ['--author=x|y.*com>$']],
    [[], ['--author=[0-9]\\{4\\}']],
    [[], ['-i', '--author=LOVE[k-m]']],
    [['-c', 'grep.patternType=extended'], ['--author=(Ada|Grace) ']],
    [['-c', 'grep.extendedRegexp'], ['--author=p+er']],
    [
      ['-c', 'grep.patternType=fixed'],
      ['--author=a.a', '--author=+b ('],
    ],
  ])('%j %j', (config, options) => {
    const expected = lines(repo.tryGit([...config, 'log', '--reverse', '--format=%H', ...options]).stdout);
    const format = '--format=%(if)%(tag)%(then)%(*objectname)%(else)%(objectname)%(end)';
    expect(lines(repo.output([...config, 'tag', format, ...options]))).toEqual(expected);
  });
});

describe('--author matches characters, as git log does in a UTF-8 locale', () => {
  const repo = sandbox.init('abroad');
  const names = [
    ...['Zoë', 'Zoñ', 'Éloi', 'ΟΔΟΣ', 'οδος', 'ıß', 'ǅ', '😀', 'a\u00a0b', 'a\u2003b'].map(utf8),
    'Zo\xeb',
  ];
  const tree = repo.object('tree', '');
  const commitBy = (name) =>
    repo.object('commit', `tree ${tree}\nauthor ${name} <a@b> 1 +0000\ncommitter c <a@b> 1 +0000\n\nby ${name}.\n`);
  repo.setRefs(Object.fromEntries(names.map((name, i) => [`refs/heads/b${i}`, commitBy(name)])));
  const authors = (...options) => lines(repo.output(['branch', '--format=%(authorname)', ...options])).sort();

  // Git's answers come from the C library, and only the GNU one is followed.
  (process.platform === 'linux' ? test : test.skip).each([
    ...['^Zo. <', '^Zo.*<', '^Zo[^a] <', 'Zo[ëé]', '^. <', '^Zoë\\{1\\} ', '^\\w* <', 'ë\\>', 'a\\sb', '[[.Z.]]'],
    ...['^[[:alpha:]]* <', '^[[:upper:]]', '^[[:punct:]]', '-i éloi', '-i οδοσ', '-i ^Iß', '-i ^[^é]', '-i ǆ'],
    '-i ^[[:lower:]]* <',
  ])('%s', (text) => {
    const options = text.startsWith('-i ') ? ['-i', `--author=${text.slice(3)}`] : [`--author=${text}`];
    const log = repo.tryGit(['log', '--no-walk', '--branches', '--format=%an', ...options], {
      env: { LC_ALL: 'C.UTF-8' },
    });
    expect(authors(...options)).toEqual(lines(log.stdout).sort());
    expect(log.stdout).not.toBe('');
  });

  test('so do :/text and ~, where a stray byte counts as a character', () => {
    expect(authors('--points-at=:/by .loi')).toEqual([utf8('Éloi')]);
    expect(authors('--where=authorname ~ ^Zo.$')).toEqual([utf8('Zoë'), utf8('Zoñ'), 'Zo\xeb']);
    expect(authors('-i', '--where=authorname ~ ^[à-ê]LOI')).toEqual([utf8('Éloi')]);
  });
});

describe('branch --forked', () => {
  const repo = sampleRepository(sandbox);
  repo.git('symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main');
  repo.git('branch -q --track local main');

  test.each([
    ['--forked=origin/topic', 'topic'],
    ['--forked origin', 'main'],
    ['--forked main', 'local'],
    ['--forked origin/*', 'main merged topic'],
    ['--forked *', 'local'],
    ['--forked main --forked origin/t*', 'local topic'],
    ['-a --forked origin/* me*', 'merged'],
  ])('%s', (args, expected) => {
    expect(lines(repo.output(`branch --format=%(refname:short) ${args}`)).join(' ')).toBe(expected);
  });

  test.each(['nope', 'v1.0.0'])('%s is refused', (name) => {
    expect(repo.refsift(`branch --forked ${name}`).stderr).toBe(`fatal: '${name}' is not a valid branch or pattern\n`);
  });
});
