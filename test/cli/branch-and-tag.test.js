// `branch`, `tag` and `exists`. The differential tester covers their options at large.
const { sampleRepository } = require('../support/samples');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);

test.each([
  'branch -avv --color',
  'branch --show-current',
  'branch -r --column',
  'branch --merged',
  'tag -n2',
  'tag --points-at',
  'tag -il V*',
  'branch -v --column',
])('%s', (args) => {
  repo.expectLikeGit(args);
});

test.each([
  ['at a tag', 'git checkout -q v1.0.0', 'HEAD detached at v1.0.0'],
  [
    'past a remote branch',
    'git checkout -q origin/main && git commit -q --allow-empty -m x',
    'HEAD detached from origin/main',
  ],
  ['in a rebase', 'git rebase -q --exec false main topic', 'no branch, rebasing topic'],
  ['in a bisection', 'git bisect start main v1.0.0', 'no branch, bisect started on main'],
])('a detached HEAD %s', (name, script, description) => {
  const detached = sampleRepository(sandbox, name);
  detached.shell(script);
  expect(detached.expectLikeGit('branch -v --sort=-refname')).toMatch(`* (${description})`);
  expect(detached.expectLikeGit('branch --show-current')).toBe('');
  expect(detached.output('branch --output=jsonl --field=refname --field=HEAD --count=1')).toBe(
    '{"refname":"HEAD","HEAD":true}\n',
  );
});

test('a page of branch -v is as wide as the whole listing', () => {
  expect(repo.output('branch -av').startsWith(repo.output('branch -av --page-size=1'))).toBe(true);
});

test.each([
  'branch new',
  'branch -d topic',
  'branch -m a b',
  'branch -u origin/main',
  'tag v2',
  'tag -d v1.0.0',
  'tag -am text v2',
])('%s is refused, naming the Git command', (args) => {
  expect(repo.refsift(args)).toEqual({
    status: 128,
    stdout: '',
    stderr: expect.stringContaining(`run: git ${args}\n`),
  });
});

test.each([
  [
    'branch --landed=main --delete',
    "leave out --delete to see what --landed selects, and give those names to 'git branch --delete'",
  ],
  ['branch -D --merged', "leave out -D to see what --merged selects, and give those names to 'git branch -D'"],
  ['tag -d v1.0.0 --no-cache', 'for --delete, use Git, and leave out --no-cache'],
  ['tag v1* --sort=-release:refname --count=1', "to use 'v1*' as a pattern, add --list"],
  ['tag v1 --format=%(tipdate)', "to use 'v1' as a pattern, add --list"],
  ['branch topic*', "to use 'topic*' as a pattern, add --list"],
])('%s is refused without naming a command line that Git would reject', (args, advice) => {
  expect(repo.refsift(args)).toEqual({ status: 128, stdout: '', stderr: expect.stringContaining(advice) });
  expect(repo.refsift(args).stderr).not.toContain('run: git');
});

test('exists tells present, absent and unreadable apart', () => {
  const littered = sampleRepository(sandbox, 'littered');
  littered.write('refs/heads/garbage', 'x');
  littered.write('refs/heads/dangling', 'ref: refs/heads/nowhere');
  const names = [
    'refs/heads/main',
    'HEAD',
    'refs/heads/dangling',
    'main',
    'refs/heads',
    '../.git/HEAD',
    'refs/heads/garbage',
  ];
  expect(names.map((name) => littered.refsift(['exists', name]).status)).toEqual([0, 0, 0, 2, 2, 2, 1]);
});

test('git-refs is refsift refs, and refuses what writes', () => {
  const gitRefs = (...args) => sandbox.run(process.execPath, [`${ROOT}/bin/git-refs.js`, ...args], { cwd: repo.dir });
  expect(gitRefs('list').stdout).toBe(repo.tryGit('for-each-ref').stdout);
  for (const name of ['migrate', 'optimize'])
    expect(gitRefs(name)).toMatchObject({ status: 128, stderr: expect.stringContaining(`git refs ${name}`) });
  expect([gitRefs().status, gitRefs('branch').status]).toEqual([129, 129]);
});
