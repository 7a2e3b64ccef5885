const fs = require('node:fs');
const { cloneOf, project, withHabits } = require('../prunable/support');
const { morningClone } = require('../support/morning');
const { lines, ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = morningClone(sandbox);
const show = (where, args = [], env = {}) =>
  Buffer.from(where.output(['overview', ...args], { env: { LC_ALL: 'C.UTF-8', ...env } }), 'latin1').toString();
const records = (where, ...args) => lines(show(where, ['--output=jsonl', ...args])).map((line) => JSON.parse(line));
const rowOf = (text, name) =>
  lines(text)
    .find((line) => line.includes(` ${name} `))
    .split(/ {2,}/)
    .slice(1)
    .join('|');

test('it prints what the manual shows', () => {
  const [, manual] = /^```text\n([^]*?)^```/m.exec(fs.readFileSync(`${ROOT}/docs/overview.md`, 'utf8'));
  expect(show(repo, [], { COLUMNS: '80' })).toBe(manual);
});

test.each([28, 40, 50, 60, 80, 160])('at %i columns it fits, with whole names and states', (width) => {
  for (const args of [[], ['-v']]) {
    const text = show(repo, args, { COLUMNS: String(width) });
    expect(Math.max(...lines(text).map(({ length }) => length))).toBeLessThanOrEqual(width);
    expect(text).toMatch(/└ login-ui ! +conflicts/);
  }
});

test('without UTF-8 it is ASCII', () => {
  expect(show(repo, [], { LC_ALL: 'C', COLUMNS: '90' })).toMatch(/^[\n -~]*` login-ui[\n -~]*$/);
});

test('-v gives each reason, beside the branch or below it', () => {
  expect(show(repo, ['-v'])).toMatch(/fix-typo .* squashed as \w+ "squash fix-typo"\n/);
  expect(show(repo, ['-v'], { COLUMNS: '80' })).toMatch(
    /login-ui .*\n +3 commits are not in main; conflicts in routes.js\n/,
  );
});

test('it takes patterns, filters and sort keys, and no order from the config', () => {
  const names = (...args) => records(repo, ...args).map(({ name }) => name);
  repo.git('config branch.sort -refname');
  expect(names()).toEqual(['login-ui', 'login', 'main', 'search', 'fix-typo', 'cache']);
  expect(names('log*', '--sort=refname')).toEqual(['login', 'login-ui']);
  expect(names('--conflicts', '--or', '--gone')).toEqual(['login-ui', 'fix-typo']);
  expect(show(repo, ['login-ui'])).toMatch(/\n {3}login-ui/);
});

test('--remotes adds the owner', () => {
  expect(
    records(repo, '--remotes')
      .map(({ name, owner }) => `${name} ${owner}`)
      .sort(),
  ).toEqual(['origin/cache Tester', 'origin/login Tester', 'origin/main null', 'origin/search Tester']);
  expect(show(repo, ['-r'])).toMatch(/origin\/login +open +Tester/);
});

test('a finished branch shows as finished in a worktree, and a long-lived one is not measured', () => {
  const other = morningClone(sandbox, 'held');
  other.git('worktree add -q ../typo fix-typo');
  other.git('branch release/1.x login-ui');
  const text = show(other, [], { COLUMNS: '70' });
  expect([rowOf(text, 'fix-typo'), rowOf(text, 'release/1.x')]).toEqual([
    'fix-typo|landed|gone|3w',
    'release/1.x|long-lived|no remote|1d',
  ]);
  expect(text).toContain('1 is finished, but in use or protected.');
  expect(records(other, 'fix-typo')).toMatchObject([
    { state: 'landed', verdict: 'in-use', unpushed: null, conflicts: null },
  ]);
});

describe('in an untidy state it shows what is known, and says what is not', () => {
  test('no commits', () => {
    expect(show(sandbox.init('empty'))).toBe('No branches.\nmain has no commits yet.\nThere is no remote.\n');
  });

  test('no remote and no default branch', () => {
    const odd = project(sandbox, 'odd', '--initial-branch=one');
    odd.topic('two');
    expect(show(odd)).toMatch(/two +no remote[^]*Nothing was compared: cannot tell which branch[^]*There is no remote/);
    expect(show(odd, ['--base=one'])).toMatch(/two +open[^]*2 branches against one/);
    expect(odd.refsift('overview --output=json')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: cannot tell/),
    });
  });

  test('a rebase that has stopped', () => {
    const stuck = morningClone(sandbox, 'stuck');
    expect(stuck.tryGit('rebase main login-ui').status).toBe(1);
    expect(show(stuck)).toMatch(/\* +\(no branch, rebasing login-ui\) +open +no remote[^]*6 branches/);
  });

  test('a shallow clone and a partial one', () => {
    repo.git('config uploadpack.allowFilter true');
    const [shallow, partial] = [
      ['--depth=1', '--no-single-branch'],
      ['--filter=blob:none', '--no-checkout'],
    ].map((flags, i) => {
      const clone = cloneOf(repo, `lacking${i}`, ...flags);
      clone.git('remote set-head origin main');
      return clone.refsift('overview -r');
    });
    expect(shallow).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/login-ui +unknown[^]*This is a shallow clone/),
    });
    expect(partial).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/could not be compared/),
      stderr: expect.stringMatching(/^warning: /),
    });
  });
});

test('--unpushed lists what exists only here, once for a clone and its worktrees', () => {
  const work = morningClone(sandbox, 'disk/work');
  cloneOf(withHabits(sandbox.at('disk/work-server')), 'disk/clean');
  fs.renameSync(sandbox.path('disk/work-server'), sandbox.path('moved-server'));
  for (const text of ['one', 'two']) {
    sandbox.write('disk/work/routes.js', text);
    work.git(['stash', '-qm', text]);
  }
  work.git('worktree add -q --detach ../a-review main');
  work.git('worktree add -q --detach ../pushed main');
  withHabits(sandbox.at('disk/a-review')).save('note');
  const disk = sandbox.at('disk');
  const found = records(disk, '--unpushed', '--repos=*').map(
    ({ repository, kind, name }) => `${repository} ${kind} ${name}`,
  );
  expect(found.sort()).toEqual([
    'work branch login',
    'work branch login-ui',
    'work stash stash@{0}',
    'work stash stash@{1}',
    'work worktree worktrees/a-review/HEAD',
  ]);
  expect(lines(show(disk, ['--unpushed', '--repos=*'])).slice(-2)).toEqual([
    'On no remote, in 1 of 2 repositories: 2 branches, 2 stash entries, 1 detached HEAD.',
    'Uncommitted files and tags were not checked.',
  ]);
  const fromWorktree = records(disk, '--unpushed', '--repos=a-review', '--repos=pushed').map(({ kind }) => kind);
  expect(fromWorktree.sort()).toEqual(['branch', 'branch', 'stash', 'stash', 'worktree']);
});
