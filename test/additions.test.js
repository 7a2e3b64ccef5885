// Sort keys, filters and fields that Git does not have.
const fs = require('node:fs');
const { sampleRepository } = require('./support/samples');
const { bytes, lines, useSandbox, utf8 } = require('./support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

function withRefs(name, names) {
  const made = sandbox.init(name);
  made.writePackedRefs(names, made.importLine(1)[0]);
  return made;
}

test('semver: follows SemVer precedence, after all other names', () => {
  const order = [
    ...[
      'latest',
      'v01.0.0',
      'v1.0',
      'v1.0.0-01',
      '0.9.0',
      'v1.0.0-2',
      'v1.0.0-11',
      'v1.0.0-alpha',
      'v1.0.0-alpha.1',
      'v1.0.0-alpha.beta',
      'v1.0.0-alpha-x',
    ],
    ...[
      'v1.0.0-beta.2',
      'v1.0.0-beta.11',
      'v1.0.0-rc.1',
      'v1.0.0',
      'v1.0.0+build',
      'pkg@1.2.0',
      'release/v1.10.0',
      'v99999999999999999999.0.0',
    ],
  ];
  expect(
    lines(
      withRefs(
        'versions',
        order.map((name) => `refs/tags/${name}`),
      ).output('tag --sort=semver:refname'),
    ),
  ).toEqual(order);
});

describe('--since and --until', () => {
  const dated = sandbox.init('dated');
  const DATES = {
    old: '2023-01-31T23:30:00-05:00',
    summer: '2023-08-14T18:13:20-04:00',
    recent: '2023-11-13T12:00:00-05:00',
  };
  const ids = dated.importCommits(Object.values(DATES).map((date) => ({ parents: [], date: Date.parse(date) / 1000 })));
  dated.setRefs({
    ...Object.fromEntries(Object.keys(DATES).map((name, i) => [`refs/tags/${name}`, ids[i]])),
    'refs/tags/tree': `${ids[0]}^{tree}`,
  });

  test.each([
    [['--until=2023-01-31'], ['old']],
    [['--since=2023-02-01'], ['recent', 'summer']],
    [['--since=2023-02-01T04:30:00Z', '--until=2023-02-01 05:30+01:00'], ['old']],
    [['--since=3 months ago'], ['recent', 'summer']],
    [['--since=2.months.ago'], ['recent']],
    [['--until=1 month, 2 weeks ago'], ['old', 'summer']],
    [['--since=yesterday', '--until=now'], ['recent']],
    [['--since=today'], []],
  ])('%j', (args, expected) => {
    expect(lines(dated.output(['tag', ...args]))).toEqual(expected);
  });

  test.each(['', 'soon', '3 months', '3 fortnights ago', 'ago', '2023-02-30', '01/02/2023', '2023-01-01T25:00'])(
    '%j is an error',
    (date) => {
      expect(dated.refsift(['list', `--since=${date}`])).toEqual({
        status: 128,
        stdout: '',
        stderr: expect.stringContaining(`cannot read the date '${date}' for --since`),
      });
    },
  );
});

test('--gone keeps the branches whose upstream was deleted', () => {
  expect(repo.names('--gone')).toEqual(['refs/heads/merged']);
});

test('%(tipdate) sorts both kinds of tag by their commits', () => {
  const expected = ['v1.0.0', 'v1.1.0-rc.1', 'v1.1.0'].map((tag) => `${tag} ${repo.git(`log -1 --format=%ct ${tag}`)}`);
  expect(lines(repo.output(['tag', '--sort=tipdate', '--format=%(refname:short) %(tipdate:unix)']))).toEqual([
    'blob ',
    ...expected,
  ]);
});

test('--skip-broken warns of a missing object, also behind a tag, and goes on', () => {
  const broken = sampleRepository(sandbox, 'broken');
  const expected = broken.output('list');
  const missing = '1'.repeat(40);
  broken.write('refs/heads/lost', missing);
  broken.write('refs/tags/lost', broken.object('tag', `object ${missing}\ntype commit\ntag lost\n\n`));
  expect(broken.refsift('list').status).toBe(128);
  const stderr = ['heads', 'tags']
    .map((kind) => `warning: ignoring refs/${kind}/lost: missing object ${missing}\n`)
    .join('');
  expect(broken.refsift('list --skip-broken')).toEqual({ status: 0, stdout: expected, stderr });
});

test('--case-clones finds collisions in whole names and in directories', () => {
  const clones = ['Feature/a', 'Fix', 'MAIN', 'Main', 'feature/b', 'fix/x', utf8('É'), utf8('é')].map(
    (name) => `refs/heads/${name}`,
  );
  const innocent = ['refs/heads/Alone/a', 'refs/heads/Alone/b', 'refs/heads/features', 'refs/tags/main'];
  const made = withRefs('clones', [...clones, ...innocent]);
  expect(made.names('--case-clones')).toEqual(clones);
  expect(made.output('branch --case-clones --list feature/*')).toBe('  feature/b\n');
});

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

describe('--repos', () => {
  const top = sandbox.at('.');
  ['a', 'b', 'deep/c.git'].forEach((name, i) => {
    const member = sandbox.init(`fleet/${name}`, ...(name.endsWith('.git') ? ['--bare'] : []));
    const [main, old] = member.importCommits([5 - i, i].map((date) => ({ parents: [], date: 1500000000 + date })));
    member.setRefs({ 'refs/heads/main': main, 'refs/heads/old': old });
  });
  const ALL = '--repos=fleet/** --repos=fleet/a --format=%(repository):%(refname:short)';
  const BY_NAME = ['a:main', 'a:old', 'b:main', 'b:old', 'deep/c.git:main', 'deep/c.git:old'].map(
    (name) => `fleet/${name}`,
  );

  test.each([
    ['', BY_NAME],
    [' --sort=refname', [0, 2, 4, 1, 3, 5].map((i) => BY_NAME[i])],
    [' --sort=committerdate --count=5', [1, 3, 5, 4, 2].map((i) => BY_NAME[i])],
  ])('one order, count and cursor over all:%s', (options, expected) => {
    expect(lines(top.output(`list ${ALL}${options}`, { env: { GIT_DIR: repo.gitDir } }))).toEqual(expected);
    for (const size of [1, 2]) {
      const file = sandbox.write('cursor', '');
      const paged = [];
      do
        paged.push(
          ...lines(
            top.output(`list ${ALL}${options} --page-size=${size} --cursor-file=${file} --next-cursor-file=${file}`),
          ),
        );
      while (fs.statSync(file).size > 0);
      expect(paged).toEqual(expected);
    }
  });

  test.each(['', ' --sort=-committerdate'])('a bad repository is reported, and the rest are listed%s', (options) => {
    const { status, stdout, stderr } = top.refsift(`branch --repos=fleet/* --repos=sample/dir --list main${options}`);
    expect([status, stdout]).toEqual([1, 'fleet/a\t* main\nfleet/b\t* main\n']);
    expect(lines(stderr).map((line) => line.split(': ', 3).join(': '))).toEqual(
      ['fleet/deep', 'sample/dir'].map(
        (path) => `error: ${path}: not a git repository (or any of the parent directories)`,
      ),
    );
  });

  test('a glob that matches nothing, and a bad format, end the query', () => {
    expect(top.refsift('list --repos=nothing/*').stderr).toBe("fatal: --repos 'nothing/*' matches no directory\n");
    expect(top.refsift('list --repos=fleet/? --format=%(nope)').stderr).toBe('fatal: unknown field name: nope\n');
  });
});
