// The ways in which a fix is lost without an exact revert, and without the line of `git revert` that names it.
const { useSandbox } = require('../support/sandbox');
const { numbered, revert, startIn, warnedChangeOf } = require('./support');

const sandbox = useSandbox();
const [BROKEN, FIXED] = [numbered(20), numbered(20, { 3: 'fixed' })];
const start = (name) => startIn(sandbox, name, { file: BROKEN, log: 'old\n' });
const SEEMS = /seems to revert the change/;

describe('a revert that names no id', () => {
  let made = 0;
  function presenceAfter(fixMessage, revertMessage) {
    const repo = start(`worded ${++made}`);
    const fix = repo.save({ file: FIXED, log: 'old\nfix\n' }, fixMessage);
    repo.save({ other: 'other\n' }, 'chore: another thing (#13)');
    repo.save({ file: BROKEN }, revertMessage.replace('ID', fix.slice(0, 9)));
    const { stdout, stderr } = repo.refsift(`branch --list main --format=%(change:${fix})`);
    return SEEMS.test(stderr) ? `doubt${stdout.trim()}` : stdout.trim() + stderr;
  }

  test.each([
    ['Fix the thing', 'Revert "Fix the thing"'],
    ['Fix the thing (#12)', 'Revert "Fix the thing" (#14)'],
    ['fix(log): the thing (#12)', 'revert: fix(log): the thing (#12) (#14)'],
    ['fix(log): the thing (#12)', 'revert(log): the thing (#14)'],
    ['fix(log): the thing (#12)', 'chore: revert "an older title (#12)" (#14)'],
    ['fix(log): the thing (#12)', 'fix: revert #12, fix #9 (#14)'],
    ['Merge pull request #12 from a/b', 'Back out\n\nReverts org/repo#12'],
    ['Merge branch\n\nSee merge request group/project!12', 'Back out\n\nThis reverts merge request !12'],
    ['Fix the thing', 'Revert ID for now'],
    ['Fix the thing', 'Back out\n\nThis reverts commits:\n- 1234567\n- ID'],
    ['Fix the `thing`', '[1.x] Revert "fix the thing"'],
    ['Fix the thing', 'Tidy up\n\n* Revert "Fix the thing"\n\n* Add a test'],
    ['Merge pull request #12 from a/b\n\nFix the thing', 'Revert "Fix the thing"'],
    ['Fix the thing (#12)', 'fix: the old way, reverts #12 (#14)'],
    ['Fix the thing (#12)', 'Back out\n\nReverts https://example.com/org/repo/pull/12'],
    ['Fix the thing (#12)', 'Revert "Fix the thing (#12)" and "Another (#13)"'],
  ])('puts %j in doubt by saying %j', (fixMessage, revertMessage) => {
    expect(presenceAfter(fixMessage, revertMessage)).toBe('doubt');
  });

  test.each([
    'Revert "Fix the"',
    'revert: another thing (#13) (#14)',
    'Revert #1',
    'Do not revert #12',
    'Revert "Follow up on #12"',
    'Back out\n\nThis reverts merge request !12',
  ])('is an edit if it says %j', (revertMessage) => {
    expect(presenceAfter('Fix the thing (#12)', revertMessage)).toBe('original');
  });
});

describe('a fix whose log entry outlived a first revert', () => {
  test.each([
    ['pick', (repo, fix) => repo.git(`cherry-pick -x ${fix}`)],
    ['second squash', (repo) => repo.squash('topic')],
  ])('is in doubt again once the %s that brought it back is reverted', (name, bringBack) => {
    const repo = start(name);
    const fix = repo.branch('topic', { file: FIXED, log: 'old\nfix\n' });
    repo.save({ file: BROKEN, other: 'other\n' }, `This reverts commit ${repo.squash('topic')}.`);
    bringBack(repo, fix);
    repo.save({ other: 'more\n' });
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['landed', 'picked']);
    revert(repo, 'HEAD~');
    expect([repo.verdict('topic'), warnedChangeOf(repo, fix, SEEMS)]).toEqual(['unknown', '']);
  });
});

test('a marked backport is in doubt once it is reverted, although its log entry came in a later commit', () => {
  const repo = start('log later');
  const fix = repo.branch('topic', { file: FIXED, log: 'old\nfix\n' });
  const backport = repo.save({ file: FIXED }, `Fix\n\n(cherry picked from commit ${fix})`);
  repo.save({ log: 'old\nfix\n' });
  expect(repo.field(`change:${fix}`, 'main')).toBe('picked');
  revert(repo, backport);
  expect(warnedChangeOf(repo, fix, SEEMS)).toBe('');
});

describe('a follow-up on the same line', () => {
  function setUp(name, how = '--ff-only') {
    const repo = start(name);
    const first = repo.branch('first', { file: FIXED });
    repo.git(`merge -q --no-edit ${how} first`);
    const followUp = repo.branch('topic', { file: numbered(20, { 3: 'fixed better' }) });
    repo.squash('topic');
    return { repo, first, followUp };
  }

  test('is in doubt after a rollback to an earlier tree, until that is reverted', () => {
    const { repo, first, followUp } = setUp('rollback');
    repo.idle(90);
    repo.git(`restore --source=${first}^ -SW .`);
    repo.commit();
    expect([repo.verdict('topic'), warnedChangeOf(repo, followUp, SEEMS)]).toEqual(['unknown', '']);
    revert(repo);
    expect([repo.verdict('topic'), repo.field(`change:${followUp}`, 'main')]).toEqual(['landed', 'picked']);
  });

  test('stands if only later edits are rolled back', () => {
    const { repo, followUp } = setUp('short rollback');
    for (const text of ['tuned', 'worse', 'worst', 'tuned']) repo.save({ file: numbered(20, { 3: text }) });
    expect([repo.verdict('topic'), repo.field(`change:${followUp}`, 'main')]).toEqual(['landed', 'picked']);
  });

  test.each(['--ff-only', '--no-ff'])('is in doubt if the revert of a commit merged %s takes it along', (how) => {
    const { repo, first, followUp } = setUp(`range ${how}`, how);
    repo.save({ other: 'other\n' });
    repo.save({ file: BROKEN }, `This reverts commit ${first}.`);
    expect([repo.verdict('topic'), warnedChangeOf(repo, followUp, SEEMS)]).toEqual(['unknown', '']);
  });
});

test.each([
  ['is in doubt if the merge dropped its code and took its test', { 4: 'next to it' }, ''],
  ['stands if the merge had no conflict', { 15: 'far from it' }, 'original'],
])('a fix on a release branch %s', (name, onMain, presence) => {
  const repo = start(name);
  const fix = repo.branch('release', { file: FIXED, test: 'test\n' });
  repo.save({ file: numbered(20, onMain) });
  repo.git('merge -q -X ours --no-edit release');
  expect(warnedChangeOf(repo, fix, presence ? /^$/ : /a merge left out the change or a file of it/)).toBe(presence);
});
