const fs = require('node:fs');
const { openRepository } = require('../..');
const { useSandbox } = require('../support/sandbox');
const { cloneOf, project, withHabits } = require('./support');

const sandbox = useSandbox();

describe('a repository with a branch of each kind', () => {
  const repo = project(sandbox, 'all/kinds');
  for (const name of ['develop', 'joined']) {
    repo.topic(name);
    repo.git(`merge -q --no-ff -m merge ${name}`);
  }
  repo.finish("it's-done", 'undone');
  repo.git('revert --no-edit HEAD');
  repo.topic('unfinished');
  repo.git('branch next-task');
  repo.git('tag joined');

  test('each has its word, and other refs have none', () => {
    expect(repo.verdicts()).toEqual({
      develop: 'protected',
      "it's-done": 'landed',
      joined: 'merged',
      main: 'default',
      'next-task': 'new',
      undone: 'reverted',
      unfinished: 'open',
    });
    expect(repo.output('tag --output=jsonl --field=verdict')).toBe('{"verdict":null}\n');
  });

  test('--prunable prints bare names, whatever the config says of colour and columns', () => {
    expect(repo.output('-c color.ui=always -c column.ui=always branch --prunable')).toBe("it's-done\njoined\n");
    expect(repo.output('branch --prunable -z')).toBe("it's-done\0joined\0");
    expect(repo.output('branch --prunable --column')).toMatch(/^it's-done +joined\n$/);
    expect(repo.prunable('j*')).toEqual(['joined']);
    expect(repo.prunable('-v', 'j*')).toEqual([expect.stringMatching(/^ {2}joined \w+ write/)]);
    expect(repo.output('branch --prunable --output=csv --field=verdict')).toMatch(/^verdict\r?\nlanded\r?\nmerged/);
  });

  test('--repos judges each repository by its own default branch', () => {
    project(sandbox, 'all/other', '-b', 'master').finish('done');
    expect(sandbox.at('all').output('branch --prunable --repos=*')).toBe(
      "kinds\tit's-done\nkinds\tjoined\nother\tdone\n",
    );
  });

  test('the library', () => {
    const names = (prunable) => [
      ...openRepository(repo.dir, { env: sandbox.env }).format('%(refname)', { view: 'branches', prunable }),
    ];
    expect(names(true)).toEqual(["refs/heads/it's-done", 'refs/heads/joined']);
    expect(names('main~3')).toEqual(['refs/heads/joined']);
  });

  test.each(['nowhere', 'main:README', ''])('the base %j is refused', (base) => {
    const { status, stdout, stderr } = repo.refsift(['branch', `--prunable=${base}`]);
    expect({ status, stdout }).toEqual({ status: 128, stdout: '' });
    expect(stderr).toContain(`cannot compare branches with '${base}'`);
  });
});

describe('default', () => {
  const source = project(sandbox, 'source');
  source.finish('integration');
  const clone = cloneOf(source, 'counterparts');
  clone.git(`remote add -f my/fork ${source.dir}`);
  clone.git('branch integration origin/integration');
  clone.topic('topic', 'origin/main');

  test('is the default branch here and on each remote, but not a topic that tracks it', () => {
    expect(clone.verdicts(['-a'])).toMatchObject({
      main: 'default',
      'origin/HEAD': 'default',
      'origin/main': 'default',
      'my/fork/main': 'default',
      topic: 'open',
      integration: 'landed',
    });
  });

  test.each(['integration', 'origin/integration'])('is also the base %s and its counterparts', (base) => {
    expect(clone.verdicts(['-a'], `verdict:${base}`)).toMatchObject({
      main: 'default',
      integration: 'default',
      'origin/integration': 'default',
      'my/fork/integration': 'default',
    });
  });

  test('is the branch at a base that no ref names', () => {
    for (const base of [clone.git('rev-parse topic'), 'topic~0'])
      expect(clone.verdicts([], `verdict:${base}`).topic).toBe('default');
  });

  test('is a branch that a push refspec sends to the base', () => {
    clone.git('config remote.origin.push refs/heads/topic:refs/heads/main');
    expect(clone.verdicts().topic).toBe('default');
  });

  test('needs no default branch if a base is given', () => {
    const repo = project(sandbox, 'fruit', '-b', 'apple');
    repo.finish('berry');
    expect(repo.output('branch --prunable=apple')).toBe('berry\n');
  });
});

describe('in-use', () => {
  const repo = project(sandbox, 'busy');
  repo.finish('finished', 'elsewhere', 'moved-away');
  const worktree = (name) => {
    repo.git(`worktree add -q ../tree-${name} ${name}`);
    return withHabits(sandbox.at(`tree-${name}`));
  };
  for (const name of ['merging', 'applying', 'bisected']) {
    repo.git(`switch -qc ${name}`);
    for (const text of ['one', 'two', 'three']) repo.save(name, text);
    repo.git('switch -q main');
    repo.squash(name);
  }
  repo.git('branch carried merging~1');
  worktree('elsewhere');
  fs.rmSync(worktree('moved-away').dir, { recursive: true });
  worktree('merging').tryGit('rebase --update-refs main');
  worktree('applying').tryGit('rebase --apply main');
  worktree('bisected').git('bisect start HEAD HEAD~3');
  repo.git('switch -q --detach');

  test.each(['busy', 'tree-bisected'])('is what Git refuses to delete, seen from %s', (place) => {
    const here = withHabits(sandbox.at(place));
    const used = ['applying', 'bisected', 'carried', 'elsewhere', 'merging', 'moved-away'];
    for (const name of used) expect(here.tryGit(`branch -D ${name}`).stderr).toMatch(/cannot delete/i);
    expect(Object.keys(here.verdicts(['--where=verdict = in-use']))).toEqual(used);
    expect(here.prunable()).toEqual(['finished']);
  });
});

describe('protected', () => {
  const repo = project(sandbox, 'kept');
  repo.finish('release/1.0', '2.x', 'release-notes', 'keep/me');

  test('usual names, which the config replaces', () => {
    const withNames = (...globs) =>
      repo.output([...globs.flatMap((glob) => ['-c', `refsift.protectedBranch=${glob}`]), 'branch', '--prunable']);
    expect(withNames()).toBe('keep/me\nrelease-notes\n');
    expect(withNames('keep/*', '2.x')).toBe('release-notes\nrelease/1.0\n');
    expect(withNames('keep/*', '')).toBe('2.x\nkeep/me\nrelease-notes\nrelease/1.0\n');
  });

  test('a version, alone or with a word for maintenance, but not a ticket', () => {
    const versions = project(sandbox, 'versions');
    const kept = 'v1 10.4 v11.2 12.0.1 maint/5.2 release-v1.2 maintenance-3 lts/20 2.4-maint REL_16_STABLE branch-3.5';
    const topics = '1234 12-34 10.4-fix v1-docs branch-1 fix/5.2 hotfix/1.2.1 maint/cleanup release-notes';
    versions.finish(...`${kept} ${topics}`.split(' '));
    expect(versions.prunable()).toEqual(topics.split(' ').sort());
  });

  test('the target of a symbolic ref, wherever that is kept', () => {
    const linked = project(sandbox, 'linked');
    const names = ['refs/deployed', 'REVIEW_HEAD', 'CURRENT', 'refs/tags/live', 'refs/worktree/pin', 'OTHER_HEAD'];
    linked.finish('free', ...names.map((_, i) => `b${i}`));
    linked.git('worktree add -q --detach ../linked-tree');
    names.forEach((name, i) =>
      (i < 4 ? linked : sandbox.at('linked-tree')).git(`symbolic-ref ${name} refs/heads/b${i}`),
    );
    for (const place of [linked, withHabits(sandbox.at('linked-tree'))]) expect(place.prunable()).toEqual(['free']);
  });

  test('a squashed branch, while open work is built on it', () => {
    const stack = project(sandbox, 'built-on');
    stack.topic('lower');
    stack.topic('upper', 'lower');
    stack.topic('joined');
    stack.topic('on-joined', 'joined');
    stack.git('merge -q --no-ff -m merge joined');
    stack.git('switch -q lower');
    stack.save('review');
    stack.git('branch backup lower^');
    stack.git('switch -q main');
    stack.squash('lower');
    stack.git('switch -q upper');
    expect(stack.verdicts()).toMatchObject({ lower: 'protected', upper: 'in-use', joined: 'merged' });
    stack.git('rebase -q --onto main lower upper');
    expect(stack.verdicts().lower).toBe('landed');
  });

  test('branch.<name>.deleteMerged', () => {
    repo.git('config branch.keep/me.deleteMerged false');
    expect(repo.verdicts()['keep/me']).toBe('protected');
    expect(repo.output('-c branch.keep/me.deleteMerged=true branch --prunable keep/*')).toBe('keep/me\n');
  });

  test('a symbolic ref and its target', () => {
    repo.git('symbolic-ref refs/heads/alias refs/heads/release-notes');
    repo.git('symbolic-ref refs/heads/old-name refs/heads/main');
    expect(repo.verdicts()).toMatchObject({ alias: 'protected', 'release-notes': 'protected', 'old-name': 'default' });
  });

  test('the upstreams of a branch that stays, all the way up', () => {
    const stack = project(sandbox, 'stack');
    stack.finish('a', 'b', 'c');
    stack.git('branch -u a b');
    stack.git('branch -u b c');
    stack.git('config branch.deleted.remote .');
    stack.git('config branch.deleted.merge refs/heads/a');
    expect(stack.prunable()).toEqual(['a', 'b', 'c']);
    // A branch that the query leaves out stays too.
    expect(stack.prunable('--exclude=c')).toEqual([]);
    expect(stack.prunable('--count=1')).toEqual(['c']);
    expect(stack.prunable('a', 'c')).toEqual(['c']);
    expect(stack.prunable('--where=refname:short != c')).toEqual([]);

    stack.git('branch -u c a');
    expect(stack.prunable()).toEqual(['a', 'b', 'c']);
    stack.topic('d', '--track', 'c');
    expect(stack.verdicts()).toEqual({ a: 'protected', b: 'protected', c: 'protected', d: 'open', main: 'default' });
  });
});

test('new: a branch on the first-parent line, unless a commit was made on it', () => {
  const repo = project(sandbox, 'fresh');
  for (const name of ['pulled', 'rebased', 'picked']) repo.git(`branch ${name}`);
  repo.git('branch -c main copied');
  for (const name of ['forwarded', 'forgotten']) {
    repo.topic(name);
    repo.git(`merge -q --ff-only ${name}`);
  }
  repo.git('branch -m forwarded renamed');
  repo.git('reflog expire --expire=all refs/heads/forgotten');
  repo.git('fetch -q . main:pulled');
  repo.git('rebase -q main rebased');
  repo.git('switch -q picked');
  repo.git('cherry-pick --ff renamed');
  repo.git('switch -q main');
  expect(repo.verdicts()).toEqual({
    main: 'default',
    renamed: 'merged',
    ...Object.fromEntries(['copied', 'forgotten', 'picked', 'pulled', 'rebased'].map((name) => [name, 'new'])),
  });
});

describe('new: a branch that was made from a long-lived branch', () => {
  const started = (name, from) => {
    const repo = project(sandbox, name);
    repo.topic(from);
    for (const command of [`branch named ${from}`, `switch -q ${from}`, 'switch -qc unnamed', 'switch -q main'])
      repo.git(command);
    return repo;
  };
  const BOTH_NEW = { named: 'new', unnamed: 'new' };

  test('before and after that is merged, and fast-forwarded to the merge', () => {
    const repo = started('git-flow', 'develop');
    for (const command of ['status', 'merge -q --no-ff -m release develop', 'fetch -q . main:develop']) {
      repo.git(command);
      expect(repo.verdicts()).toMatchObject(BOTH_NEW);
    }
  });

  test('with no reflogs, after that has moved on', () => {
    const repo = started('unlogged', 'v1');
    for (const command of ['switch -q v1', 'commit -q --allow-empty -m more', 'switch -q main']) repo.git(command);
    repo.git('merge -q --no-ff -m release v1');
    fs.rmSync(repo.path('logs'), { recursive: true });
    expect(repo.verdicts()).toMatchObject(BOTH_NEW);
  });

  test('after that is merged and deleted', () => {
    const repo = started('released', 'release/1.0');
    for (const command of ['merge -q --no-ff -m release release/1.0', 'branch -d release/1.0']) repo.git(command);
    expect(repo.verdicts().named).toBe('new');
  });

  test('but not one that took over a commit which was made there by mistake', () => {
    const repo = project(sandbox, 'mistaken');
    repo.save('meant-for-a-branch');
    for (const command of ['branch rescued', 'reset -q --hard HEAD^']) repo.git(command);
    expect(repo.verdicts().rescued).toBe('open');
    repo.git('merge -q --no-ff -m merge rescued');
    expect(repo.verdicts().rescued).toBe('merged');
  });
});

describe('on a server and in its clones', () => {
  const source = project(sandbox, 'server');
  source.finish('done', 'followed', 'staging');
  source.topic('joined');
  source.git('merge -q --no-ff -m merge joined');
  source.topic('draft');
  source.git('branch fresh');
  source.git('config uploadpack.allowFilter true');

  test('remote-tracking branches', () => {
    const clone = cloneOf(source, 'tracking');
    clone.git('branch done origin/done');
    clone.topic('more', '--track', 'origin/followed');
    expect(clone.verdicts(['-r'])).toEqual({
      'origin/HEAD': 'default',
      'origin/done': 'landed',
      'origin/draft': 'open',
      'origin/followed': 'protected',
      'origin/fresh': 'new',
      'origin/joined': 'merged',
      'origin/main': 'default',
      'origin/staging': 'protected',
    });
    expect(clone.prunable('-r')).toEqual(['origin/done', 'origin/joined']);
    expect(clone.prunable('-a')).toEqual(['done', 'remotes/origin/done', 'remotes/origin/joined']);
  });

  test('a ref that is no branch on the server has no verdict', () => {
    source.setRefs({ 'refs/pull/8/head': 'joined', 'refs/review/9': 'joined' });
    const clone = cloneOf(source, 'reviewing');
    clone.git('config --add remote.origin.fetch +refs/pull/*/head:refs/remotes/origin/pr/*');
    clone.git('-c core.logAllRefUpdates=false fetch -q');
    clone.git('fetch -q origin review/9:refs/remotes/origin/review-9');
    expect(clone.verdicts(['-r'])).toMatchObject({
      'origin/pr/8': '',
      'origin/review-9': '',
      'origin/joined': 'merged',
    });
  });

  test('a bare repository, whose HEAD is not in use but stays', () => {
    const bare = cloneOf(source, 'bare.git', '--bare');
    expect(bare.prunable()).toEqual(['done', 'followed', 'joined']);
    bare.git('update-ref refs/remotes/origin/main main');
    bare.git('symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main');
    bare.git('symbolic-ref HEAD refs/heads/done');
    expect(bare.verdicts().done).toBe('protected');
  });

  test('a namespace', () => {
    const bare = cloneOf(source, 'shared.git', '--bare');
    bare.git('fetch -q . refs/heads/*:refs/namespaces/n/refs/heads/*');
    bare.git('update-ref refs/heads/main main~3');
    bare.git('worktree add -q ../outside done');
    expect(bare.output('branch --in-namespace=n --prunable')).toBe('done\nfollowed\njoined\n');
  });

  test('unknown: a partial clone that lacks the trees', () => {
    source.topic('late');
    source.save('meanwhile');
    source.squash('late');
    const partial = cloneOf(source, 'partial.git', '--bare', '--filter=tree:0');
    const { stdout } = partial.refsift('branch --format=%(verdict) --list fresh late');
    expect(stdout).toBe('new\nunknown\n');
    expect(partial.refsift('branch --prunable late joined')).toEqual({
      status: 0,
      stdout: 'joined\n',
      stderr: expect.stringMatching(/^warning: this clone lacks tree .*reverts could not be ruled out.*\n$/),
    });
  });
});

test('reftables give the verdicts that files do', () => {
  const [files, reftable] = ['files.git', 'reftable.git'].map((name) => {
    fs.cpSync(`${__dirname}/../fixtures/${name}`, sandbox.path(name), { recursive: true });
    return withHabits(sandbox.at(name)).verdicts(['--all']);
  });
  expect(reftable).toEqual(files);
  expect(Object.values(reftable)).toEqual(expect.arrayContaining(['default', 'new', 'merged', 'open']));
});

test('later pages keep the base of the first', () => {
  const repo = project(sandbox, 'paged');
  repo.finish('a', 'c');
  repo.topic('b');
  sandbox.write('cursor', '');
  const page = () =>
    repo.prunable(
      '--page-size=1',
      `--cursor-file=${sandbox.path('cursor')}`,
      `--next-cursor-file=${sandbox.path('cursor')}`,
    );
  expect(page()).toEqual(['a']);
  repo.squash('b');
  repo.git('branch -D a');
  expect(page()).toEqual(['c']);
});
