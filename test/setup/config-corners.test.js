// Settings that name something missing, or something other than a file.
const fs = require('node:fs');
const { essentials, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
let count = 0;

function repository(config = '') {
  const repo = sandbox.init(`repo-${count++}`);
  repo.commit();
  fs.appendFileSync(repo.path('config'), config);
  return repo;
}

function expectRefusalLikeGit(repo, args = 'for-each-ref', options) {
  expect(repo.tryGit(args, options).status).toBe(128);
  repo.expectLikeGit(args, options);
}

beforeAll(() => {
  sandbox.write('file', '');
  fs.symlinkSync('loop', sandbox.path('loop'));
});

test.each(['path = objects', 'path =', 'path', 'path = ../../loop', 'path = ~nobody-at-all/x'])(
  'an include with "%s" is refused',
  (line) => expectRefusalLikeGit(repository(`[include]\n${line}\n`)),
);

test('a directory is refused as an include on the command line, and as the global config', () => {
  const repo = repository();
  expectRefusalLikeGit(repo, `-c include.path=${sandbox.root} for-each-ref`);
  expectRefusalLikeGit(repo, 'for-each-ref', { env: { GIT_CONFIG_GLOBAL: sandbox.root } });
});

test('an include that is absent is passed over', () => {
  const repo = repository('[include]\npath = absent\npath = ../../file/below\n');
  expect(repo.names()).toEqual(['refs/heads/main']);
});

test.each(['absent', '../../file', '../../loop', '', sandbox.path('absent/below'), sandbox.path('loop')])(
  'core.worktree = %s is refused',
  (path) => expectRefusalLikeGit(repository(`[core]\nworktree = ${path}\n`)),
);

test('an absolute work tree may lack its last component only', () => {
  const repo = repository(`[core]\nworktree = ${sandbox.path('absent')}\n`);
  expect(repo.expectLikeGit('for-each-ref')).toContain('refs/heads/main');
  for (const GIT_WORK_TREE of ['absent/below', '']) expectRefusalLikeGit(repo, 'branch', { env: { GIT_WORK_TREE } });
});

test.each(['absent', 'absent/below', '../../file/below', '../../loop'])('a commondir of %s is refused', (path) => {
  const repo = repository();
  repo.write('commondir', `${path.includes('loop') ? sandbox.path('loop') : path}\n`);
  expectRefusalLikeGit(repo);
});

test('safe.directory does not hold through a directory that is absent', () => {
  const repo = repository();
  const statusVia = (directory) =>
    repo.refsift(`-c safe.directory=${repo.dir}/${directory}/.. for-each-ref`, {
      env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' },
    }).status;
  expect([statusVia('.git'), statusVia('absent')]).toEqual([0, 128]);
});

test('an optional path is passed over only if it is absent', () => {
  const repo = repository();
  const using = (path) =>
    essentials(repo.refsift(`-c mailmap.file=:(optional)${path} for-each-ref --format=%(authorname:mailmap)`));
  expect(using('absent')).toEqual({ status: 0, stdout: 'Tester\n', messages: [] });
  expect(using('../file/below').messages).toEqual(['fatal: could not stat ../file/below: Not a directory']);
});

test('a mailmap may come from a pipe, however slow', () => {
  const query = "refsift -c mailmap.file=/dev/stdin for-each-ref --format='%(authorname:mailmap)'";
  const { stdout } = repository().shell(`(printf Pi; sleep 0.5; echo 'ped <tester@example.com>') | ${query}`);
  expect(stdout).toBe('Piped\n');
});

test('a symbolic ref with a bad name draws a warning, wherever it leads', () => {
  const repo = repository();
  repo.write('refs/heads/a..b', 'ref: refs/heads/main\n');
  repo.write('refs/heads/c..d', 'ref: refs/heads/absent\n');
  expect(essentials(repo.refsift('for-each-ref --format=%(refname)'))).toEqual({
    status: 0,
    stdout: 'refs/heads/main\n',
    messages: ['a..b', 'c..d'].map((name) => `warning: ignoring ref with broken name refs/heads/${name}`),
  });
});

test.each(['--sort=refname', '--sort=signature:grade', '--sort=-committerdate --count=1'])(
  'SSH signatures with no allowed signers draw one error for each ref under %s',
  (options) => {
    const repo = repository();
    const signature = 'gpgsig -----BEGIN SSH SIGNATURE-----\n AAAA\n -----END SSH SIGNATURE-----';
    const id = repo.object('commit', repo.git('cat-file commit HEAD').replace('\n\n', `\n${signature}\n\n`));
    repo.setRefs({ 'refs/heads/one': id, 'refs/heads/two': id });
    const { status, stderr } = repo.refsift(`for-each-ref ${options} --format=%(signature:grade)%(signature:key)`);
    expect([status, stderr.match(/^error: gpg.ssh.allowedSignersFile needs/gm).length]).toEqual([0, 2]);
  },
);

test.each([
  ['worktree:ROOT/place/linked', ['linked']],
  ['worktree:place/', ['main', 'linked']],
  ['worktree:~/place/m*', ['main']],
  ['worktree:./place/main', ['main']],
  ['worktree:PLACE/MAIN', []],
  ['worktree/i:PLACE/MAIN', ['main']],
])('includeIf "%s" applies in %j, as in Git 2.56', (condition, places) => {
  if (!fs.existsSync(sandbox.path('place'))) {
    const main = sandbox.init('place/main');
    main.commit();
    for (const command of ['worktree add -q ../linked', 'clone -q --bare . ../bare']) main.git(command);
  }
  sandbox.write('reversed', '[branch]\nsort = -refname\n');
  const include = `[includeIf "${condition.replace('ROOT', sandbox.root)}"]\npath = reversed\n`;
  const env = { GIT_CONFIG_GLOBAL: sandbox.write('including', include) };
  const applies = (place) => sandbox.at(`place/${place}`).output('branch --format=%(refname:short)', { env });
  expect(['main', 'linked', 'bare'].filter((place) => applies(place) === 'main\nlinked\n')).toEqual(places);
});
