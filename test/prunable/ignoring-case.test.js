// On a file system that ignores case, `fix` and `Fix` are one file, though `packed-refs` and the config tell them apart.
const fs = require('node:fs');
const { preload } = require('../support/preload');
const { testWith, useSandbox, utf8 } = require('../support/sandbox');
const { project } = require('./support');

const sandbox = useSandbox();
const testOnLinux = process.platform === 'linux' ? testWith('cc') : test.skip;

testOnLinux('the pipeline deletes neither unmerged work nor the branch that is checked out', () => {
  const repo = project(sandbox, 'pipeline');
  repo.finish('fix', 'current', 'done');
  repo.git('config core.ignoreCase true');
  const script = `set -e
    git pack-refs --all && git branch -f current done && git branch -f current @^
    git switch -qc Fix && git commit -q --allow-empty -m draft && git switch -q CURRENT
    refsift branch --prunable -z | xargs -0 -r git branch -qD --
    git log -1 --format=%s Fix && git log -1 --format=%s HEAD && git for-each-ref --format='%(refname:short)'`;
  expect(repo.shell(script, { env: preload(sandbox, 'ignore-case') })).toEqual({
    status: 0,
    stdout: 'draft\nsquash current\nFix\ncurrent\nfix\nmain\n',
    stderr: '',
  });
});

const [COMPOSED, DECOMPOSED] = ['café', 'cafe\u0301'];
const twin = (name) => (repo) => repo.setRefs({ [`refs/heads/${utf8(name)}`]: 'main' });
const config =
  (...settings) =>
  (repo) =>
    settings.forEach((setting) => repo.git(`config ${setting}`));

test.each([
  ['another branch', 'fix/a', twin('FIX/A'), 'protected'],
  ['another branch, beyond ASCII', 'été', twin('ÉTÉ'), 'protected'],
  ['another branch, with ß', 'straße', twin('STRASSE'), 'protected'],
  ['another branch, decomposed', COMPOSED, twin(DECOMPOSED), 'protected'],
  ['the default branch', 'MAIN', () => {}, 'default'],
  ['a long-lived name', 'Develop', () => {}, 'protected'],
  ['a configured name', 'team/a', config('refsift.protectedBranch Team/*'), 'protected'],
  ['an opt-out', 'fix', config('branch.FIX.deleteMerged false'), 'protected'],
  ['a symbolic ref', 'fix', (repo) => repo.git('symbolic-ref refs/live refs/heads/FIX'), 'protected'],
  ['HEAD', 'fix', (repo) => repo.write('HEAD', 'ref: refs/heads/FIX\n'), 'in-use'],
  ['a rebase', 'fix', (repo) => repo.write('rebase-merge/head-name', 'refs/heads/Fix\n'), 'in-use'],
  ['an upstream', 'fix', config('branch.open.remote .', 'branch.open.merge refs/heads/FIX'), 'protected'],
  ['a follower', 'fix', config('branch.OPEN.remote .', 'branch.OPEN.merge refs/heads/fix'), 'protected'],
])('%s in another spelling keeps the branch, but only where case is ignored', (title, name, prepare, verdict) => {
  const repo = project(sandbox, title.replace(/\W/g, '_'));
  repo.finish(name);
  repo.topic('open');
  prepare(repo);
  expect(repo.verdicts()[utf8(name)]).toBe('landed');
  repo.git('config core.ignoreCase true');
  expect(repo.verdicts()[utf8(name)]).toBe(verdict);
});

test('a repository that was copied to such a file system does not have core.ignoreCase', () => {
  const repo = project(sandbox, 'copied');
  repo.finish('fix');
  twin('Fix')(repo);
  fs.mkdirSync(repo.path('REFS/HEADS'), { recursive: true });
  expect(repo.prunable()).toEqual([]);
});

test('a file system that tells case apart may still unite the two ways to write an accent', () => {
  const repo = project(sandbox, 'composing');
  repo.finish(COMPOSED, 'fix');
  for (const name of [DECOMPOSED, 'Fix']) twin(name)(repo);
  repo.git('config core.precomposeUnicode true');
  expect(repo.prunable()).toEqual(['fix']);
});
