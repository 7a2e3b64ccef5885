const { useSandbox } = require('../support/sandbox');
const { cloneOf, project } = require('./support');

const sandbox = useSandbox();
let count = 0;

/** A repository with these refs, each at a commit of its own, and a detached HEAD. */
function repositoryWith(refs, config = []) {
  const repo = sandbox.init(`r${count++}`);
  const ids = repo.importLine(refs.length + 1);
  repo.setRefs(Object.fromEntries(refs.map((ref, i) => [`refs/${ref}`, ids[i]])));
  repo.git(`update-ref --no-deref HEAD ${ids.at(-1)}`);
  for (const setting of ['init.defaultBranch unused', ...config]) repo.git(`config ${setting}`);
  return repo;
}
const defaultOf = (repo) => repo.names('--points-at=@{default}');
const remotes = (...names) => names.map((name) => `remote.${name}.url /nowhere`);

test.each([
  [['heads/trunk', 'heads/topic'], [], 'heads/trunk'],
  [['heads/main', 'heads/master'], ['init.defaultBranch master'], 'heads/master'],
  [['heads/main', 'heads/apple'], ['init.defaultBranch apple'], 'heads/apple'],
  [['heads/main', 'remotes/origin/master'], ['init.defaultBranch main'], 'remotes/origin/master'],
  [['heads/main', 'remotes/origin/topic'], remotes('origin'), 'heads/main'],
  [['heads/main', 'remotes/hub/main'], remotes('hub'), 'remotes/hub/main'],
  [['remotes/fork/main', 'remotes/origin/main'], remotes('fork', 'origin'), 'remotes/origin/main'],
  [
    ['remotes/hub/main', 'remotes/origin/main'],
    [...remotes('hub', 'origin'), 'checkout.defaultRemote hub'],
    'remotes/hub/main',
  ],
  [['heads/main', 'remotes/a/main', 'remotes/b/main'], remotes('a', 'b'), 'heads/main'],
])('among %j with %j it is %s', (refs, config, expected) => {
  expect(defaultOf(repositoryWith(refs, config))).toEqual([`refs/${expected}`]);
});

test("the remote's HEAD comes first, unless it dangles", () => {
  const repo = repositoryWith(['remotes/origin/apple', 'remotes/origin/main']);
  repo.git('symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/apple');
  expect(defaultOf(repo)).toEqual(['refs/remotes/origin/HEAD', 'refs/remotes/origin/apple']);
  repo.git('update-ref -d refs/remotes/origin/apple');
  expect(defaultOf(repo)).toEqual(['refs/remotes/origin/main']);
});

test('an alias of the usual branch is no rival', () => {
  const repo = repositoryWith(['heads/main']);
  repo.git('symbolic-ref refs/heads/master refs/heads/main');
  expect(defaultOf(repo)).toEqual(['refs/heads/main', 'refs/heads/master']);
});

test('a bare repository goes by its own HEAD, also from a linked worktree and within a namespace', () => {
  const source = project(sandbox, 'source', '-b', 'apple');
  source.topic('main');
  const bare = cloneOf(source, 'bare.git', '--bare');
  expect(defaultOf(bare)).toEqual(['refs/heads/apple']);
  bare.git('worktree add -q ../linked main');
  expect(defaultOf(sandbox.at('linked'))).toEqual(['refs/heads/apple']);
  bare.git('config extensions.worktreeConfig true');
  bare.git('config --unset core.bare');
  bare.git('config --worktree core.bare true');
  expect(defaultOf(sandbox.at('linked'))).toEqual(['refs/heads/apple']);

  bare.git('update-ref refs/namespaces/n/refs/heads/berry main');
  bare.git('symbolic-ref refs/namespaces/n/HEAD refs/namespaces/n/refs/heads/berry');
  expect(bare.output('list --in-namespace=n --points-at=@{default} --format=%(refname)')).toBe('refs/heads/berry\n');
});

test('it goes wherever a revision does', () => {
  const source = project(sandbox, 'origin', '-b', 'trunk');
  source.save('second');
  const clone = cloneOf(source, 'clone');
  clone.git('switch -qc topic origin/trunk');
  clone.save('third');
  expect(clone.output('branch --forked=@{default} --format=%(ahead-behind:@{DEFAULT}~1)')).toBe('2 0\n1 0\n');
  expect(clone.output('branch --no-merged @{default}^{commit}')).toBe('* topic\n');
  expect(clone.refsift('branch --merged=topic@{default}').status).toBe(128);
});

test('under --repos each repository has its own', () => {
  const source = project(sandbox, 'elsewhere', '-b', 'trunk');
  source.topic('ahead');
  cloneOf(source, 'all/clone').git('branch -q ahead origin/ahead');
  project(sandbox, 'all/lone', '-b', 'master');
  expect(sandbox.at('.').names('--repos=all/* --merged=@{default} refs/heads')).toEqual([
    'refs/heads/trunk',
    'refs/heads/master',
  ]);
});

test.each([
  [['heads/apple', 'heads/berry'], [], 'git config init.defaultBranch <branch>'],
  [['heads/main', 'heads/master'], [], 'git config init.defaultBranch <branch>'],
  [['remotes/hub/main', 'remotes/hub/master'], remotes('hub'), 'git remote set-head hub --auto'],
])('among %j nothing is guessed', (refs, config, remedy) => {
  expect(repositoryWith(refs, config).refsift('branch --prunable')).toEqual({
    status: 128,
    stdout: '',
    stderr: `fatal: cannot tell which branch is the default branch; to set it, run: ${remedy}\n`,
  });
});
