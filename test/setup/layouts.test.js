// Repositories as people have them.
const fs = require('node:fs');
const { CLI, useSandbox } = require('../support/sandbox');
const { sampleRepository } = require('../support/samples');

const sandbox = useSandbox();
const top = sandbox.at('.');
const origin = sampleRepository(sandbox, 'origin');
const DETAILED =
  'for-each-ref --format=%(refname)|%(objectname:short)|%(parent)|%(subject)|%(worktreepath)|%(HEAD)|%(upstream:track)';

function clone(name, ...options) {
  top.git(['clone', '-q', '--template=', ...options, `file://${origin.dir}`, name]);
  return sandbox.at(name);
}

describe('finding the repository', () => {
  test.each([
    [`-C origin -C dir ${DETAILED}`, {}],
    [`-C origin/.git/refs ${DETAILED}`, {}],
    [`--git-dir origin/.git ${DETAILED}`, {}],
    [`-C origin/.git --bare ${DETAILED}`, {}],
    [DETAILED, { GIT_DIR: 'origin/.git', GIT_WORK_TREE: 'origin' }],
    ['-C origin/dir for-each-ref', { GIT_CEILING_DIRECTORIES: origin.dir }],
    ['-C nowhere for-each-ref', {}],
    ['--git-dir=nowhere for-each-ref', {}],
    ['for-each-ref --bogus', {}],
  ])('%s %j', (args, env) => {
    top.expectLikeGit(args, { env });
  });

  test('a submodule, through its .git file', () => {
    const parent = sandbox.init('parent');
    parent.git(`-c protocol.file.allow=always submodule -q add ${origin.dir} child`);
    expect(parent.expectLikeGit('-C child for-each-ref')).toContain('refs/tags/v1.0.0');
    sandbox.write('parent/child/.git', 'nonsense');
    parent.expectLikeGit('-C child for-each-ref');
  });

  test('linked worktrees have refs and config of their own, and may be recorded by relative paths', () => {
    const main = clone('with-trees');
    main.git('worktree add -q ../tree topic');
    const tree = sandbox.at('tree');
    main.setRefs({ 'refs/bisect/main': 'HEAD' });
    tree.setRefs({ 'refs/worktree/own': 'HEAD' });
    main.git('config extensions.worktreeConfig true');
    tree.git('config --worktree core.abbrev 15');
    const expected = [main, tree].map((repo) => repo.expectLikeGit(DETAILED));
    sandbox.write('tree/.git', 'gitdir: ../with-trees/.git/worktrees/tree\n');
    main.write('worktrees/tree/gitdir', '../../../../tree/.git\n');
    expect([main, tree].map((repo) => repo.output(DETAILED))).toEqual(expected);
  });

  test('paths, names and arguments that are not UTF-8', () => {
    const script = `mkdir $'d\\xe9' && cd $'d\\xe9' && git init -q && git commit -q --allow-empty -m x && git branch $'b\\xff'
      "$0" for-each-ref --format='%(refname) %(worktreepath)' $'refs/heads/b\\xff' refs/heads/main
      cd .. && GIT_DIR=$'d\\xe9/.git' "$0" for-each-ref --format='%(refname)' --count=1 && "$0" -C $'d\\xe9' tag`;
    const { stdout, stderr } = sandbox.run('bash', ['-c', script, sandbox.path('bin/refsift')]);
    expect(stdout + stderr).toBe(`refs/heads/b\xff \nrefs/heads/main ${sandbox.root}/d\xe9\nrefs/heads/b\xff\n`);
  });
});

describe('trust', () => {
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };

  test("someone else's repository is refused before its config is read, unless it is listed as safe", () => {
    const repo = clone('foreign');
    repo.git('config safe.directory *');
    expect(repo.refsift(`-c safe.directory=${repo.dir} list`, { env }).status).toBe(0);
    expect(repo.refsift(`-c safe.directory=${sandbox.root}/* list`, { env }).status).toBe(0);
    expect(repo.refsift('-c safe.directory=* -c safe.directory= list', { env }).status).toBe(128);
    fs.appendFileSync(repo.path('config'), '[broken');
    expect(repo.refsift('list', { env }).stderr).toMatch(/^fatal: detected dubious ownership/);
  });

  test('safe.bareRepository=explicit admits only a bare repository that is named', () => {
    const repo = clone('bare.git', '--bare');
    repo.expectLikeGit('-c safe.bareRepository=explicit for-each-ref');
    expect(repo.expectLikeGit('-c safe.bareRepository=explicit --git-dir=. for-each-ref')).not.toBe('');
  });

  test.each([
    '[core]\nrepositoryformatversion=1\n[extensions]\nfancy=1',
    '[core]\nrepositoryformatversion=2',
    '[extensions]\nobjectformat=sha256',
  ])('%j is refused', (text) => {
    const repo = sandbox.init(`format-${text.replace(/\W/g, '')}`);
    fs.appendFileSync(repo.path('config'), text);
    expect(repo.refsift('list')).toEqual({ ...repo.tryGit('for-each-ref'), status: 128 });
  });
});

describe('config', () => {
  const repo = clone('configured');
  const original = fs.readFileSync(repo.path('config'), 'latin1');
  sandbox.write('extra', '[core]\nabbrev = 11\n');

  test.each([
    '\xef\xbb\xbf[CORE]\r\n\tAbbrev = "1"\\\r\n2 ; twelve\r\n',
    '[core] abbrev = 0x10 # hex',
    '[branch.MAIN]\nremote = .\n[branch "main"]\n\tremote = "a \\"b\\"\\t"\n',
    '[include]\npath = ~/extra\n',
    '[include]\npath = ../../extra\npath = missing\n',
    ...[
      'gitdir:configured/',
      'gitdir:~/configured/.git',
      'gitdir/i:CONFIGURED/',
      'gitdir:other/',
      'onbranch:m*',
      'onbranch:topic',
      'hasconfig:remote.*.url:file://**',
      'hasconfig:remote.*.url:https://**',
    ].map((condition) => `[includeIf "${condition}"]\n\tpath = ~/extra\n`),
    '[include]\npath = config\n',
    '[core]\nabbrev = 2\n',
    '[core]\nabbrev = "open\n',
    '\n\n[core\n',
    '[core]\nab_brev = 1\n',
    '[a]\nb = \\q\n',
  ])('%j', (text) => {
    repo.write('config', text.startsWith('\xef') ? text + original : original + text);
    repo.expectLikeGit('for-each-ref --format=%(objectname:short)|%(upstream:remotename)');
    repo.write('config', original);
  });

  test.each([
    { GIT_CONFIG_GLOBAL: sandbox.path('extra') },
    { GIT_CONFIG_SYSTEM: sandbox.path('extra'), GIT_CONFIG_NOSYSTEM: '0' },
    { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.abbrev', GIT_CONFIG_VALUE_0: '9' },
    { GIT_CONFIG_COUNT: '2' },
    { GIT_CONFIG_PARAMETERS: "'core.abbrev'='9' 'a.b=it'\\''s' 'c.d'=" },
    { GIT_CONFIG_PARAMETERS: 'core.abbrev' },
  ])('from the environment: %j', (env) => {
    repo.expectLikeGit('for-each-ref --format=%(objectname:short)', { env });
  });
});

describe('refs', () => {
  test('litter never ends the listing', () => {
    const repo = clone('littered');
    const id = repo.git('rev-parse HEAD');
    const litter = {
      empty: '',
      'a.lock': id,
      '.DS_Store': 'x',
      'bad..name': id,
      zero: '0'.repeat(40),
      dangling: 'ref: refs/heads/no',
      loop: 'ref: refs/heads/loop',
      upper: `${id.toUpperCase()}\r\n`,
    };
    for (const [name, text] of Object.entries(litter)) repo.write(`refs/heads/${name}`, text);
    expect(repo.expectLikeGit('for-each-ref')).toContain('refs/heads/upper');
  });

  test.each([
    ['no header', (records) => records],
    ['unsorted', (records) => ['# pack-refs with: peeled \n', ...records.toReversed()]],
    ['an invalid name', (records, id) => [...records, `${id} refs/z/a.lock\n`, `${id} refs/z/a b\n`]],
    ['a very long name', (records, id) => [...records, `${id} refs/z/${'long/'.repeat(400)}x\n`]],
    ['no final newline', (records) => [records.join('').trim()]],
  ])('packed-refs with %s', (name, rewrite) => {
    const repo = clone(name);
    const records = fs.readFileSync(repo.path('packed-refs'), 'latin1').match(/^\w.*\n(\^.*\n)?/gm);
    repo.write('packed-refs', rewrite(records, repo.git('rev-parse HEAD')).join(''));
    repo.expectLikeGit('for-each-ref --format=%(refname)|%(*objectname)');
  });
});

describe('objects', () => {
  const STORAGE = 'for-each-ref --format=%(objectsize)|%(objectsize:disk)|%(deltabase)';

  test('64-bit offsets and both kinds of delta', () => {
    const repo = sandbox.init('deltas');
    const text = Array.from({ length: 9000 }, (_, i) => `line ${i}\n`).join('');
    repo.setRefs(
      Object.fromEntries(
        [1, 2, 3, 4].map((n) => [`refs/tags/${n}`, repo.object('blob', text + 'more'.repeat(n * 99))]),
      ),
    );
    for (const byOffset of [true, false]) {
      repo.git(`-c repack.useDeltaBaseOffset=${byOffset} repack -adfq`);
      const [pack] = fs.readdirSync(repo.path('objects/pack')).filter((name) => name.endsWith('.pack'));
      fs.rmSync(repo.path(`objects/pack/${pack.replace('.pack', '.idx')}`));
      repo.git(`index-pack --index-version=2,64 .git/objects/pack/${pack}`);
      expect(repo.expectLikeGit(STORAGE)).toMatch(/\|[1-9a-f]\w{39}\n/);
      repo.expectLikeGit('for-each-ref --format=%(raw)');
    }
  });

  test('a shallow clone', () => {
    const repo = clone('shallow', '--depth=1', '--no-single-branch');
    repo.expectLikeGit(DETAILED);
    repo.expectLikeGit('for-each-ref --merged=main');
  });

  test('a partial clone names the object that it lacks, and does not fetch it', () => {
    origin.git('config uploadpack.allowFilter true');
    const repo = clone('partial', '--filter=blob:none', '--no-checkout', '--no-tags');
    const blob = origin.git('rev-parse blob');
    repo.write('refs/tags/absent', `${blob}\n`);
    for (let attempt = 0; attempt < 2; attempt++)
      expect(repo.refsift('list refs/tags')).toEqual({
        status: 128,
        stdout: '',
        stderr: `fatal: missing object ${blob} for refs/tags/absent\n`,
      });
  });

  test('the object directories that a hook is given', () => {
    const repo = sandbox.init('hooked', '--bare');
    fs.mkdirSync(sandbox.path('incoming'));
    repo.write('refs/heads/main', `${origin.git('rev-parse main')}\n`);
    const env = {
      GIT_OBJECT_DIRECTORY: sandbox.path('incoming'),
      GIT_ALTERNATE_OBJECT_DIRECTORIES: `"${origin.path('objects')}":${sandbox.path('hooked/objects')}`,
    };
    expect(repo.expectLikeGit('for-each-ref --format=%(subject)', { env })).toBe('Merge\n');
  });
});

test('refsift runs no git and writes nothing in the repository', () => {
  const snapshot = () =>
    fs.readdirSync(origin.dir, { recursive: true }).map((name) => [name, fs.statSync(`${origin.dir}/${name}`).mtimeMs]);
  const before = snapshot();
  const env = { PATH: '', REFSIFT_CACHE_MIN_COMMITS: '1', REFSIFT_CACHE_DIR: origin.path('cache') };
  const { stdout } = sandbox.run(
    process.execPath,
    [CLI, '-C', origin.dir, 'list', '--contains=v1.0.0', '--format=%(describe)', 'refs/heads/main'],
    { env },
  );
  expect(stdout).toBe('v1.1.0\n');
  expect(snapshot()).toEqual(before);
});
