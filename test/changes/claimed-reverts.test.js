const { useSandbox } = require('../support/sandbox');
const { numbered, revert, startIn, warnedChangeOf } = require('./support');

const sandbox = useSandbox();
const start = (name, files) => startIn(sandbox, name, files);

describe('a revert that had a conflict to settle', () => {
  const log = (...entries) => `${entries.join('\n')}\n${numbered(5)}`;
  function setUp(name) {
    const repo = start(name, { file: numbered(20), log: log('old') });
    const fix = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }), log: log('fix', 'old') });
    const squash = repo.squash('topic');
    repo.save({ log: log('newer', 'fix', 'old') });
    return { repo, fix, squash };
  }

  test.each([
    ['undoes every file', { file: numbered(20), log: log('newer', 'old') }, 40],
    ['keeps the log', { file: numbered(20) }, 40],
    ['has a short id', { file: numbered(20, { 3: 'almost as before' }) }, 9],
  ])('is in doubt until the change is back, if it names the commit and %s', (name, files, digits) => {
    const { repo, fix, squash } = setUp(name);
    repo.save(files, `Revert\n\nThis reverts commit ${squash.slice(0, digits)}.`);
    expect(warnedChangeOf(repo, fix, /says that it reverts the change/)).toBe('');
    expect(repo.verdict('topic')).toBe('unknown');
    repo.save({ file: numbered(20, { 3: 'fixed' }), log: log('fix', 'old') });
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['landed', 'picked']);
  });

  test('is in doubt although the file has grown and moved', () => {
    const repo = start('grown');
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: null, moved: numbered(70, { 3: 'fixed' }) });
    repo.save({ moved: numbered(70) }, `This reverts commit ${fix}.`);
    expect(warnedChangeOf(repo, fix, /says that it reverts the change/)).toBe('');
  });

  test('is no matter if it names another commit, or one that the repository lacks', () => {
    const { repo } = setUp('other');
    const other = repo.save({ file: numbered(20, { 3: 'fixed', 4: 'next' }) });
    const message = `This reverts commit ${other}.\nThis reverts commit ${'1'.repeat(40)}.`;
    repo.save({ file: numbered(20, { 3: 'fixed', 4: 'other' }) }, message);
    expect(repo.verdict('topic')).toBe('landed');
  });
});

describe('a change that comes back after a conflict', () => {
  const log = (...entries) => `${entries.join('\n')}\n${numbered(5)}`;
  const FIXED = { file: numbered(20, { 3: 'fixed' }), log: log('fix', 'newer', 'old') };
  const setUp = (name) => start(name, { file: numbered(20), log: log('old') });
  const fixIn = (repo) => repo.save({ ...FIXED, log: log('fix', 'old') });

  test.each(['main', 'side'])('is in doubt if a commit of %s claims to revert its revert', (branch) => {
    const repo = setUp(`back on ${branch}`);
    const fix = fixIn(repo);
    revert(repo);
    const message = `This reverts commit ${repo.git('rev-parse HEAD')}.`;
    repo.save({ log: log('newer', 'old') });
    repo.git('branch side');
    repo.on(branch, () => repo.save(FIXED, message));
    repo.git('merge -q --no-ff --no-edit side');
    expect(warnedChangeOf(repo, fix, /says that it reverts the revert/)).toBe('');
  });

  test('is edited if it is marked as a backport', () => {
    const repo = setUp('picked again');
    const fix = fixIn(repo);
    revert(repo);
    repo.save(FIXED, `Again\n\n(cherry picked from commit ${fix})`);
    expect(repo.refsift(`branch --list main --format=%(change:${fix})`).stdout).toBe('edited\n');
    revert(repo);
    expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
  });

  test.each(['main', 'side'])('stands if a commit of %s exactly undoes a claimed revert', (branch) => {
    const repo = setUp(`claim undone on ${branch}`);
    const fix = fixIn(repo);
    repo.save({ log: log('newer', 'fix', 'old') });
    repo.save({ file: numbered(20), log: log('newer', 'old') }, `Undo\n\nThis reverts commit ${fix}.`);
    repo.git('branch side');
    repo.on(branch, () => revert(repo));
    repo.git('merge -q --no-ff --no-edit side');
    expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  });
});

test('a merged branch is in doubt once each of its commits is claimed to be reverted, and not before', () => {
  const repo = start('in parts', { file: numbered(20), log: `old\n${numbered(5)}` });
  const first = repo.branch('topic', { log: `fix\nold\n${numbered(5)}` });
  const second = repo.on('topic', () => repo.save({ file: numbered(20, { 3: 'fixed' }) }));
  repo.git('merge -q --no-ff --no-edit topic');
  repo.save({ log: `newer\nfix\nold\n${numbered(5)}` });
  repo.save({ log: `newer\nold\n${numbered(5)}` }, `Undo\n\nThis reverts commit ${first}.`);
  expect(repo.verdict('topic')).toBe('merged');
  revert(repo, second);
  expect(repo.verdict('topic')).toBe('unknown');
});
