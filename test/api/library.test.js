const fs = require('node:fs');
const { openRepositories, openRepository, RefsiftError } = require('../..');
const { sampleRepository } = require('../support/samples');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const open = (target = repo, options = {}) => openRepository(target.dir, { env: sandbox.env, ...options });

function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error instanceof RefsiftError ? error.code : error;
  }
  return 'no error';
}

test('records are those of the JSON output', () => {
  const query = {
    patterns: 'refs/heads',
    contains: 'v1.0.0',
    sort: ['-committerdate'],
    count: 2,
    fields: ['name=refname:short', 'HEAD', 'upstream:track'],
  };
  const args =
    'list --output=json --contains=v1.0.0 --sort=-committerdate --count=2 --field=name=refname:short --field=HEAD --field=upstream:track refs/heads';
  expect([...open().refs(query)]).toEqual(JSON.parse(repo.output(args)).refs);
  expect([...open().refs()]).toEqual(JSON.parse(repo.output('list --output=json')).refs);
});

test('format and render give what the CLI prints', () => {
  expect([
    ...open().format('%(contents)', { view: 'tags', quote: 'shell', omitEmpty: true, patterns: 'v1.?.0' }),
  ]).toEqual(["'First\n'", "'Second\n'"]);
  const render = (options) => Buffer.concat([...open().render(options)]).toString('latin1');
  expect(render({ view: 'all-branches', verbose: 2, color: true })).toBe(repo.output('branch -avv --color'));
  expect(render({ output: 'csv', gone: true })).toBe(repo.output('list --output=csv --gone'));
});

test('the other questions', () => {
  const repository = open();
  expect([repository.exists('refs/heads/main'), repository.exists('main'), repository.currentBranch()]).toEqual([
    true,
    false,
    'main',
  ]);
  expect([repository.alternates(), repository.alternateTips(), repository.cache.build()]).toEqual([[], [], 5]);
  expect(repository.cache.status().entries).toMatchObject([{ commits: 5 }]);
  repository.cache.clear();
  expect(repository.cache.status().entries).toEqual([]);
  expect(
    [...open(repo, { config: { 'core.abbrev': 12 } }).format('%(objectname:short)', { count: 1 })][0],
  ).toHaveLength(12);
});

test('refs are read only as they are asked for, and warnings go to the callback', () => {
  const lazy = sampleRepository(sandbox, 'lazy');
  lazy.write('refs/heads/garbage', 'x');
  lazy.write('refs/tags/zz-lost', '1'.repeat(40));
  const warnings = [];
  const refs = open(lazy, { onWarning: (message) => warnings.push(message) }).refs();
  expect(refs.next().value.refname).toBe('refs/heads/main');
  expect(warnings).toEqual(['ignoring broken ref refs/heads/garbage']);
  expect(codeOf(() => [...refs])).toBe('MISSING_OBJECT');
});

test.each([
  ['NOT_A_REPOSITORY', () => open(sandbox.at('.'))],
  ['NOT_A_REPOSITORY', () => open(sandbox.at('nowhere'))],
  ['UNSAFE_REPOSITORY', () => open(repo, { env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' } })],
  ['BAD_CONFIG', () => open(repo, { config: { 'core.abbrev': 'x' } })],
  ['BAD_OPTION', () => open().refs({ contain: 'main' })],
  ['BAD_OPTION', () => open().refs({ count: -1 })],
  ['BAD_OPTION', () => open().refs({ patterns: [1] })],
  ['BAD_OPTION', () => open().page({})],
  ['BAD_FORMAT', () => open().refs({ fields: ['nope'] })],
  ['BAD_FORMAT', () => [...open().format('%(refname')]],
  ['BAD_REVISION', () => [...open().refs({ merged: 'nope' })]],
  ['BAD_DATE', () => [...open().refs({ since: new Date(NaN) })]],
  ['BAD_CURSOR', () => open().page({ pageSize: 1, cursor: 'x' })],
])('%s from %s', (code, action) => {
  expect(codeOf(action)).toBe(code);
});

test('a repository kept open sees new refs and packs', () => {
  const live = sampleRepository(sandbox, 'live');
  const repository = open(live);
  const subjects = () => [...repository.format('%(subject)', { patterns: 'refs/heads/new', contains: 'v1.0.0' })];
  expect(subjects()).toEqual([]);
  live.setRefs({ 'refs/heads/new': live.commit('Fresh') });
  live.git('gc -q --prune=now');
  expect(subjects()).toEqual(['Fresh']);
});

(fs.existsSync('/proc/self/fd') ? test : test.skip)(
  'no descriptor outlives a query, a failure, a break or close',
  () => {
    const large = sandbox.init('large', '--bare');
    large.writePackedRefs(
      Array.from({ length: 3000 }, (_, i) => `refs/heads/${i}`),
      large.importLine(2000).at(-1),
    );
    const held = () =>
      fs
        .readdirSync('/proc/self/fd')
        .filter(
          (fd) => fs.existsSync(`/proc/self/fd/${fd}`) && fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(large.dir),
        );
    const repository = open(large);
    expect([...repository.refs({ contains: 'heads/1~5' })]).toHaveLength(3000);
    expect(codeOf(() => [...repository.refs({ merged: 'heads/1', noMerged: 'nope' })])).toBe('BAD_REVISION');
    const [first] = repository.refs();
    expect([first.refname, held()]).toEqual(['refs/heads/0', []]);

    const abandoned = repository.refs();
    abandoned.next();
    expect(held()).not.toEqual([]);
    repository.close();
    expect([held(), codeOf(() => abandoned.next()), codeOf(() => repository.refs())]).toEqual([[], 'CLOSED', 'CLOSED']);
  },
);

test('many repositories: a bad one goes to onError, or is thrown after the rest', () => {
  const options = { cwd: sandbox.root, env: sandbox.env };
  const failures = [];
  const fleet = openRepositories(['sampl*', 'bin'], {
    ...options,
    onError: (path, error) => failures.push([path, error.code]),
  });
  expect([...fleet.refs({ gone: true })]).toMatchObject([{ repository: 'sample', refname: 'refs/heads/merged' }]);
  expect(failures).toEqual([['bin', 'NOT_A_REPOSITORY']]);
  const strict = openRepositories(['sample', 'bin'], options).refs({ gone: true });
  expect([strict.next().done, codeOf(() => strict.next())]).toEqual([false, 'NOT_A_REPOSITORY']);
});

test('it never prints, and ignores a GIT_DIR that the process inherited', () => {
  const littered = sampleRepository(sandbox, 'littered');
  littered.write('refs/heads/garbage', 'x');
  littered.setRefs({ 'refs/heads/only-here': 'main' });
  const script = `console.log(...require(${JSON.stringify(require.resolve('../..'))}).openRepository('littered').format('%(refname)', { patterns: 'refs/*/[go]*' }))`;
  const { stdout, stderr } = sandbox.run(process.execPath, ['-e', script], { env: { GIT_DIR: repo.gitDir } });
  expect([lines(stdout), stderr]).toEqual([['refs/heads/only-here'], '']);
});
