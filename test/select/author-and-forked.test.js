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
