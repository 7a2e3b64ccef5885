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
  [['heads/main', 'heads/develop'], [], 'heads/main'],
  [['remotes/fork/main', 'remotes/origin/main'], remotes('fork', 'origin'), 'remotes/origin/main'],
  [
    ['remotes/hub/main', 'remotes/origin/main'],
    [...remotes('hub', 'origin'), 'checkout.defaultRemote hub'],
    'remotes/hub/main',
  ],
])('among %j with %j it is %s', (refs, config, expected) => {
  expect(defaultOf(repositoryWith(refs, config))).toEqual([`refs/${expected}`]);
});

const ASK = 'git remote set-head origin --auto';
const CHOOSE = 'git config checkout.defaultRemote <remote>';
const guessing = (chosen, rival, remedy) =>
  `warning: guessing that the default branch is ${chosen}, and not ${rival}; to settle it, run: ${remedy}\n`;

test.each([
  [['origin/main', 'origin/develop'], remotes('origin'), ASK],
  [['origin/main', 'origin/develop'], [...remotes('origin'), 'init.defaultBranch main'], ASK],
  [['origin/master', 'origin/main'], [...remotes('origin'), 'init.defaultBranch master'], ASK],
  [['origin/main', 'upstream/main'], remotes('origin', 'upstream'), CHOOSE],
  [['main', 'origin/main', 'origin/master'], remotes('origin'), ASK],
  [['main', 'a/main', 'b/main'], remotes('a', 'b'), CHOOSE],
])('among %j with %j the first is a guess, with one warning', (names, config, remedy) => {
  const refs = names.map((name) => `${name.includes('/') ? 'remotes' : 'heads'}/${name}`);
  const args = 'list --points-at=@{default} --merged=@{default} --format=%(refname:short)';
  expect(repositoryWith(refs, config).refsift(args)).toEqual({
    status: 0,
    stdout: `${names[0]}\n`,
    stderr: guessing(names[0], names[1], remedy),
  });
});

describe('in real clones', () => {
  /** Lands a branch of the clone on the server. */
  function landFix(clone, server) {
    clone.topic('fix');
    server.git(`fetch -q ${clone.dir} fix:fix`);
    server.squash('fix');
    server.git('branch -qD fix');
  }

  test.each(['main', 'develop'])("a fork's %s is compared with the project that it pulls from", (name) => {
    const server = project(sandbox, `${name}/server`, '-b', name);
    server.git('branch master');
    const mine = cloneOf(cloneOf(server, `${name}/fork`, '--bare'), `${name}/mine`);
    landFix(mine, server);
    mine.git(`remote add -f upstream ${server.dir}`);
    mine.git(`branch -u upstream/${name}`);
    expect(mine.prunable()).toEqual(['fix']);
    mine.git('config checkout.defaultRemote origin');
    expect(mine.prunable()).toEqual([]);
  });

  test.each(['origin', 'colleague'])('a clone made with -o upstream gains the remote %s', (remote) => {
    const server = project(sandbox, `${remote}/server`);
    const [fork, mine] = [cloneOf(server, `${remote}/fork`), cloneOf(server, `${remote}/mine`, '-o', 'upstream')];
    landFix(mine, server);
    for (const command of ['fetch -q', `remote add -f ${remote} ${fork.dir}`, `remote set-head ${remote} --auto`])
      mine.git(command);
    expect(mine.prunable()).toEqual(['fix']);
  });

  test('after a rename on the server, the HEAD that was left behind is passed over until it is set again', () => {
    const server = project(sandbox, 'renaming', '-b', 'master');
    const mine = cloneOf(server, 'renamed');
    mine.git('remote set-head origin --auto');
    server.git('branch -m main');
    landFix(mine, server);
    for (const command of ['branch -m main', 'fetch -q', 'branch -u origin/main']) mine.git(command);
    expect(mine.refsift('branch --prunable')).toEqual({
      status: 0,
      stdout: 'fix\n',
      stderr: guessing('origin/main', 'origin/master', ASK),
    });
    mine.git('remote set-head origin master');
    expect(mine.prunable()).toEqual([]);
    mine.git('remote set-head origin --auto');
    expect(mine.prunable()).toEqual(['fix']);
  });

  test("an ordinary clone goes by the server's HEAD in silence, whatever else is checked out", () => {
    const server = project(sandbox, 'flowing', '-b', 'develop');
    for (const name of ['main', 'master']) server.topic(name);
    const mine = cloneOf(server, 'ordinary');
    for (const command of ['switch -q main', 'switch -q master', 'branch -D develop']) mine.git(command);
    expect(defaultOf(mine)).toEqual(['refs/remotes/origin/HEAD', 'refs/remotes/origin/develop']);
  });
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
