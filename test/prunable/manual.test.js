// Runs the recipes of docs/branches.md as they are printed there, and compares the output that the page shows.
const fs = require('node:fs');
const { lines, ROOT, useSandbox, utf8 } = require('../support/sandbox');
const { cloneOf, project, withHabits } = require('./support');

const sandbox = useSandbox();
const page = fs.readFileSync(`${ROOT}/docs/branches.md`, 'utf8');
const blocks = [...page.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) => code);
const recipeWith = (words) => blocks.find((code) => code.includes(words));
const shownAfter = (recipe) => blocks[blocks.indexOf(recipe) + 1];
const branchesOf = (repo) => lines(repo.tryGit('for-each-ref --format=%(refname:lstrip=2) refs/heads').stdout);

test('the list and the table of verdicts are what the page shows', () => {
  const repo = withHabits(sandbox.init('shown'));
  repo.commit('Start');
  repo.git('branch develop');
  repo.git('worktree add -q ../hotfix');
  const subjects = {
    'fix-typo': 'Fix a typo',
    'login-form': 'Add the login form',
    cache: 'Add a cache',
    search: 'Add search',
  };
  for (const [name, subject] of Object.entries(subjects)) {
    repo.git(`switch -qc ${name} main`);
    repo.save(name);
    repo.git(['commit', '-q', '--amend', '-m', subject]);
  }
  repo.git('switch -q main');
  repo.git('merge -q --no-ff -m Merge fix-typo');
  repo.squash('login-form');
  repo.git('merge -q --squash cache');
  repo.commit('Squash cache');
  repo.git('revert --no-edit HEAD');
  repo.git('branch next-task');
  for (const recipe of [blocks[0], recipeWith('--output=table')])
    expect(repo.shell(recipe)).toEqual({ status: 0, stdout: shownAfter(recipe), stderr: '' });
});

test('the pipeline survives an empty list and any legal name', () => {
  const repo = project(sandbox, 'names');
  const pipeline = recipeWith('git branch -D');
  repo.topic('bisect');
  expect(repo.shell(pipeline)).toEqual({ status: 0, stdout: '', stderr: '' });

  repo.finish('done');
  const names = [
    "it's",
    '"',
    '-f',
    '--all',
    '-',
    '@',
    'HEAD',
    '$(false)',
    'a;b&c|d>e',
    '{a,b}',
    '#',
    '(no',
    'heads/bisect',
    'origin/main',
    utf8('é\u00a0\u2028'),
    'caf\xe9',
  ];
  const id = repo.git('rev-parse done');
  repo.git('bisect start');
  repo.git('switch -q --detach');
  repo.git('tag done');
  repo.setRefs(Object.fromEntries(names.map((name) => [`refs/heads/${name}`, id])));
  expect(branchesOf(repo)).toHaveLength(names.length + 3);
  expect(repo.shell(pipeline).status).toBe(0);
  expect(branchesOf(repo)).toEqual(['bisect', 'main']);
});

test('finished branches are deleted from the server, but not one that has moved since the fetch', () => {
  const server = project(sandbox, 'server');
  server.finish("it's-done", 'resumed', 'develop');
  server.topic('draft');
  server.git("tag it's-done");
  const clone = cloneOf(server, 'clone');
  server.git('branch -f resumed draft');
  expect(clone.shell(recipeWith('git push')).stderr).toMatch(/rejected.*resumed \(stale info\)/);
  expect(branchesOf(server)).toEqual(['develop', 'draft', 'main', 'resumed']);
});

test('the names that the page calls protected are', () => {
  const repo = project(sandbox, 'long-lived');
  repo.finish('done');
  const table = /\| Kind [^]*?\n\n/.exec(page)[0];
  const names = [...table.matchAll(/`(.*?)`/g)].map(([, glob]) => glob.replaceAll('[0-9]', '1').replaceAll('*', 'a'));
  // `release` and `release/a` cannot both be branches, so each name goes on a remote of its own.
  repo.setRefs(Object.fromEntries(names.map((name, i) => [`refs/remotes/r${i}/${name}`, 'done'])));
  const verdicts = Object.values(repo.verdicts(['-r']));
  expect(verdicts.filter((verdict) => verdict === 'protected' || verdict === 'default')).toHaveLength(names.length);
});
