// Files and directories that are closed to the user.
const fs = require('node:fs');
const { testWithModes, withMode } = require('../support/restricted');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const DENIED = 'Permission denied';
const listed = (stdout, ...messages) => ({ status: 0, stdout, messages });
const refused = (message) => ({ status: 128, stdout: '', messages: [`fatal: ${message}`] });
const NAMES = 'for-each-ref --format=%(refname:short)';
let repo;

beforeAll(() => {
  repo = sandbox.init('repo');
  repo.setRefs({ 'refs/tags/v1': repo.commit(), 'refs/remotes/origin/main': repo.commit() });
  repo.git('commit-graph write --reachable');
  repo.git('worktree add -q -b side ../tree');
  repo.git('checkout -q --detach');
  for (const name of ['info/grafts', 'objects/info/alternates', '../.mailmap']) repo.write(name, '');
  sandbox.write('closed/file', '');
});

describe('as in Git', () => {
  const everything = 'for-each-ref --merged=HEAD --format=%(refname)%(worktreepath)';
  testWithModes.each([
    ['.', 0o111, 'branch'],
    ['.', 0o111, NAMES],
    ['worktrees', 0, 'branch'],
    ['worktrees/tree', 0, 'branch'],
    ['worktrees/tree/gitdir', 0, everything],
    ['worktrees/tree/HEAD', 0, everything],
    ['logs/HEAD', 0, 'branch'],
    ['logs/refs/heads/main', 0, `${NAMES} --points-at=main@{0}`],
    ['info', 0, everything],
    ['info/grafts', 0, everything],
    ['objects/info', 0, everything],
    ['objects/info/alternates', 0, everything],
    ['objects/info/commit-graph', 0, everything],
    ['refs/heads/side', 0, everything],
    ['refs/remotes', 0, `${NAMES} refs/heads`],
    ['refs/tags', 0, `${NAMES} --merged=main refs/heads`],
    ['HEAD', 0, NAMES],
    ['objects', 0, NAMES],
    ['refs', 0, NAMES],
    ['config', 0, NAMES],
  ])('%s with mode %d: %s', (name, mode, args) => {
    withMode(repo, repo.path(name), mode, ({ git, refsift }) => expect(refsift(args)).toEqual(git(args)));
  });

  testWithModes.each([
    [`-c include.path=${sandbox.path('closed/file')} ${NAMES}`, {}],
    [`-C ../closed ${NAMES}`, {}],
    [NAMES, { GIT_CONFIG_GLOBAL: sandbox.path('closed/file') }],
    [NAMES, { GIT_CEILING_DIRECTORIES: sandbox.path('closed/file') }],
    [NAMES, { GIT_DIR: sandbox.path('closed') }],
    [everything, { GIT_SHALLOW_FILE: sandbox.path('closed/file') }],
  ])('a path into a closed directory: %s %j', (args, env) => {
    withMode(repo, sandbox.path('closed'), 0, ({ git, refsift }) =>
      expect(refsift(args, { env })).toEqual(git(args, { env })),
    );
  });
});

testWithModes('a closed directory of refs is an error, wherever the pattern starts', () => {
  withMode(repo, repo.path('refs/remotes'), 0, ({ refsift }) => {
    for (const pattern of ['refs/remotes', 'refs/remotes/origin/main'])
      expect(refsift(`${NAMES} ${pattern}`)).toMatchObject({
        status: 128,
        messages: [expect.stringContaining(DENIED)],
      });
  });
});

testWithModes('a closed mailmap is reported and passed over', () => {
  const args = '-c mailmap.file=../closed/file for-each-ref --format=%(authorname:mailmap) refs/tags';
  for (const [path, shown] of [
    ['repo/.mailmap', '.mailmap'],
    ['closed', '../closed/file'],
  ])
    withMode(repo, sandbox.path(path), 0, ({ refsift }) =>
      expect(refsift(args)).toEqual(listed('Tester\n', `error: unable to open mailmap at ${shown}: ${DENIED}`)),
    );
});

testWithModes('a closed ref is not said to be absent', () => {
  withMode(repo, repo.path('refs/tags/v1'), 0, ({ refsift }) =>
    expect(refsift('refs exists refs/tags/v1')).toEqual({
      status: 1,
      stdout: '',
      messages: [`error: failed to look up reference: ${DENIED}`],
    }),
  );
});

testWithModes('packed-refs that cannot be read is not taken for empty', () => {
  const packed = sandbox.init('packed');
  packed.commit();
  packed.git('pack-refs --all');
  withMode(packed, packed.path('packed-refs'), 0, ({ refsift }) =>
    expect(refsift(NAMES)).toEqual(refused(`couldn't read .git/packed-refs: ${DENIED}`)),
  );
  fs.rmSync(packed.path('packed-refs'));
  fs.symlinkSync('packed-refs', packed.path('packed-refs'));
  expect(packed.expectLikeGit(NAMES)).toBe('');
});

describe("the cache's place", () => {
  const query = 'tag --merged main';
  const unset = { REFSIFT_CACHE_DIR: '', REFSIFT_CACHE_MIN_COMMITS: '1' };
  const places = ['closed', 'closed/below', 'repo/.mailmap/below'].map((name) => sandbox.path(name));

  testWithModes.each(['HOME', 'XDG_CACHE_HOME', 'REFSIFT_CACHE_DIR'])('an unusable %s is passed over', (name) => {
    withMode(repo, sandbox.path('closed'), 0, ({ refsift }) => {
      for (const place of places) expect(refsift(query, { env: { ...unset, [name]: place } })).toEqual(listed('v1\n'));
    });
  });

  test('so is a name that loops or is too long', () => {
    fs.symlinkSync('loop', sandbox.path('loop'));
    for (const name of ['loop', 'x'.repeat(5000)])
      expect(repo.output(query, { env: { ...unset, REFSIFT_CACHE_DIR: sandbox.path(name) } })).toBe('v1\n');
  });

  test('a relative HOME puts no cache in the work tree', () => {
    const env = { ...unset, HOME: 'home', XDG_CACHE_HOME: 'xdg' };
    const before = fs.readdirSync(repo.dir);
    expect(repo.output(`-c core.commitGraph=false ${query}`, { env })).toBe('v1\n');
    expect(fs.readdirSync(repo.dir)).toEqual(before);
  });
});

describe('--repos', () => {
  const format = '--format=%(refname)';
  beforeAll(() => {
    for (const name of ['farm/open/one', 'farm/shut/two']) sandbox.init(name).commit();
  });

  testWithModes.each(['farm/*/*', 'farm/**', 'farm/{open/one,shut/two}'])('%s warns of what it cannot see', (glob) => {
    withMode(sandbox.at('.'), sandbox.path('farm/shut'), 0, ({ refsift }) => {
      const { status, stdout, messages } = refsift(`list --repos=${glob} ${format}`);
      expect([status, stdout.match(/refs\/heads\/main/g).length]).toEqual([0, 1]);
      expect(messages).toEqual([expect.stringMatching(/^warning: unable to access '.*farm\/shut.*': Permission/)]);
    });
  });

  testWithModes('a closed repository fails alone', () => {
    withMode(sandbox.at('.'), sandbox.path('farm/shut'), 0, ({ refsift }) => {
      const { status, stdout, messages } = refsift(`list --repos=farm/shut/two --repos=farm/open/one ${format}`);
      expect(status).not.toBe(0);
      expect(stdout).toContain('refs/heads/main');
      expect(messages[0]).toContain(`farm/shut/two: cannot enter the directory: ${DENIED}`);
    });
  });
});

describe('objects', () => {
  const stored = sandbox.init('stored');
  const id = stored.commit();
  stored.git('repack -aq');
  const packFile = (extension) =>
    `objects/pack/${fs.readdirSync(stored.path('objects/pack')).find((name) => name.endsWith(extension))}`;

  testWithModes.each([
    ['objects/pack', 0],
    ['objects/pack', 0o444],
    [packFile('.idx'), 0],
    [packFile('.pack'), 0],
  ])('come from a loose copy when %s has mode %d', (name, mode) => {
    withMode(stored, stored.path(name), mode, ({ refsift }) =>
      expect(refsift('list --merged=main')).toMatchObject({ status: 0, stdout: `${id} commit\trefs/heads/main\n` }),
    );
  });

  testWithModes('are not taken for missing when their directory is closed', () => {
    const loose = sandbox.init('loose');
    const directory = `objects/${loose.commit().slice(0, 2)}`;
    withMode(loose, loose.path(directory), 0, ({ refsift }) =>
      expect(refsift('list --skip-broken')).toEqual({
        status: 128,
        stdout: '',
        messages: [expect.stringContaining(DENIED)],
      }),
    );
  });
});

test('a cache directory that can never be made is passed over', () => {
  const env = { REFSIFT_CACHE_DIR: '/proc/absent/cache', REFSIFT_CACHE_MIN_COMMITS: '1' };
  expect(repo.output('-c core.commitGraph=false tag --merged=main', { env, timeout: 20_000 })).toBe('v1\n');
});
