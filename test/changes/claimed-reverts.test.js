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
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
    expect(repo.verdict('topic')).toBe('unknown');
    repo.save({ file: numbered(20, { 3: 'fixed' }), log: log('fix', 'old') });
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['landed', 'picked']);
  });

  test('is in doubt although the file has grown and moved', () => {
    const repo = start('grown');
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: null, moved: numbered(70, { 3: 'fixed' }) });
    repo.save({ moved: numbered(70) }, `This reverts commit ${fix}.`);
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
  });

  test('is no matter if it names another commit, or one that the repository lacks', () => {
    const { repo } = setUp('other');
    const other = repo.save({ file: numbered(20, { 3: 'fixed', 4: 'next' }) });
    const message = `This reverts commit ${other}.\nThis reverts commit ${'1'.repeat(40)}.`;
    repo.save({ file: numbered(20, { 3: 'fixed', 4: 'other' }) }, message);
    expect(repo.verdict('topic')).toBe('landed');
  });
});

test.each([
  'This reverts commits OTHER and FIX.',
  'This reverts commit OTHER, FIX',
  'This reverts commits:\n  OTHER,\n  FIX',
  'It broke the build, so this reverts FIX.',
])('a claim may be reworded: %j', (wording) => {
  const repo = start(`reworded ${wording.length}`);
  const [other, fix] = [repo.save({ other: 'other\n' }), repo.save({ file: numbered(20, { 3: 'fixed' }) })];
  repo.save({ file: numbered(20, { 3: 'fixed better' }) }, `This reverts commit ${other}, which led to ${fix}.`);
  expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  repo.save({ file: numbered(20, { 3: 'almost' }) }, `Undo\n\n${wording.replace('OTHER', other).replace('FIX', fix)}`);
  expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
});

describe('a fix that came into both a fork and its upstream', () => {
  const [FIXED, NEAR] = [{ 3: 'fixed' }, { 4: 'next to it' }];
  const WAYS = {
    merged: (repo) => repo.git('merge -q --no-ff --no-edit topic'),
    squashed: (repo) => repo.squash('topic'),
  };
  const sync = (repo) => repo.git('merge -q --no-edit upstream');
  function setUp(name, inFork, inUpstream) {
    const repo = start(`${name} ${inFork} ${inUpstream}`);
    const fix = repo.branch('topic', { file: numbered(20, FIXED) });
    repo.branch('upstream', { other: 'upstream\n' });
    WAYS[inFork](repo);
    repo.on('upstream', () => WAYS[inUpstream](repo));
    sync(repo);
    const message = `Undo\n\nThis reverts commit ${repo.git('rev-parse upstream')}.`;
    const undo = repo.on('upstream', () => {
      repo.save({ file: numbered(20, { ...FIXED, ...NEAR }) });
      return repo.save({ file: numbered(20, NEAR) }, message);
    });
    return { repo, fix, undo };
  }

  test.each([
    ['merged', 'merged', 'merged', 'original'],
    ['merged', 'squashed', 'merged', 'original'],
    ['squashed', 'squashed', 'landed', 'picked'],
  ])('%s and %s, is in doubt while upstream has reverted it', (inFork, inUpstream, verdict, presence) => {
    const { repo, fix, undo } = setUp('synced', inFork, inUpstream);
    sync(repo);
    expect([repo.verdict('topic'), warnedChangeOf(repo, fix, `commit ${undo} seems`)]).toEqual(['unknown', '']);
    repo.on('upstream', () => revert(repo));
    sync(repo);
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual([verdict, presence]);
  });

  test('stands if an unrelated history with a reverted copy is imported', () => {
    const { repo, fix } = setUp('imported', 'merged', 'squashed');
    repo.save({ file: numbered(20, { 3: 'fixed better' }) });
    repo.git('checkout -q --orphan unrelated');
    repo.save({ file: numbered(20) });
    revert(repo, repo.save({ file: numbered(20, FIXED) }));
    repo.git('checkout -q main');
    repo.git('merge -q --no-edit -X ours --allow-unrelated-histories unrelated');
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['merged', 'original']);
  });

  test('is in doubt if upstream then merges the fork', () => {
    const { repo, fix, undo } = setUp('merged back', 'merged', 'squashed');
    repo.save({ file: numbered(20, { ...FIXED, 15: 'in the fork' }) });
    repo.on('upstream', () => repo.git('merge -q --no-edit main'));
    sync(repo);
    expect([repo.verdict('topic'), warnedChangeOf(repo, fix, `commit ${undo} seems`)]).toEqual(['unknown', '']);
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
    expect(warnedChangeOf(repo, fix, /seems to revert the revert/)).toBe('');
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

describe('a fix that is entangled with the rest of its branch', () => {
  const FIXED = { 3: 'prepared', 4: 'fixed' };
  function setUp(name) {
    const repo = start(name);
    repo.branch('topic', { file: numbered(20, { 3: 'prepared' }) });
    const fix = repo.on('topic', () => repo.save({ file: numbered(20, FIXED) }));
    return { repo, fix };
  }
  const merge = (repo, branch) => repo.git(`merge -q --no-ff --no-edit ${branch}`);

  test.each([
    ['merge', merge, '-m1 HEAD', 'original'],
    ['squash', (repo, branch) => repo.squash(branch), 'HEAD', 'picked'],
  ])('is in doubt while its %s is reverted', (name, land, what, presence) => {
    const { repo, fix } = setUp(`entangled ${name}`);
    land(repo, 'topic');
    revert(repo, what);
    const warning = `commit ${repo.git('rev-parse HEAD')} seems to revert the change`;
    expect(warnedChangeOf(repo, fix, warning)).toBe('');
    revert(repo);
    expect(repo.field(`change:${fix}`, 'main')).toBe(presence);
  });

  test('is in doubt if upstream squashed it too, and reverts that', () => {
    const { repo, fix } = setUp('entangled upstream');
    repo.branch('upstream', { other: 'upstream\n' });
    merge(repo, 'topic');
    repo.on('upstream', () => repo.squash('topic'));
    merge(repo, 'upstream');
    repo.on('upstream', () => revert(repo));
    merge(repo, 'upstream');
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
  });

  test("leaves its merged branch standing if only the branch's last commit is reverted", () => {
    const { repo, fix } = setUp('entangled part');
    merge(repo, 'topic');
    revert(repo, fix);
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['merged', 'reverted']);
  });

  test('is not prunable once the integration branch that brought it is reverted', () => {
    const repo = start('integration');
    repo.branch('integration', { file: numbered(20, { 3: 'prepared' }) });
    repo.branch('topic', { file: numbered(20, FIXED) }, 'integration');
    repo.on('integration', () => merge(repo, 'topic'));
    merge(repo, 'integration');
    revert(repo, '-m1 HEAD');
    expect([repo.verdict('integration'), repo.verdict('topic')]).toEqual(['reverted', 'unknown']);
  });

  test.each([
    ['1', 'original'],
    ['2', ''],
  ])('goes by the parent that the revert of a merge names: %s', (parent, presence) => {
    const { repo, fix } = setUp(`parent ${parent}`);
    repo.save({ file: numbered(20, { 15: 'on main' }) });
    repo.on('topic', () => merge(repo, 'main'));
    repo.git('merge -q --ff-only topic');
    repo.save({ file: numbered(20, { 3: 'prepared', 4: 'fixed better', 15: 'on main' }) });
    const [named, kept] = ['topic', `topic^${parent}`].map((name) => repo.git(`rev-parse --short ${name}`));
    const file = numbered(20, parent === '1' ? { 3: 'prepared', 4: 'fixed better' } : { 15: 'on main' });
    repo.save(
      { file },
      `Undo\n\nThis reverts commit ${named} (Merge (a), 2020-01-01), reversing\nchanges made to ${kept} (b).`,
    );
    expect(repo.refsift(`branch --list main --format=%(change:${fix})`).stdout.trim()).toBe(presence);
  });

  test('is no matter to the revert of a later merge, whose branch forked before the fix', () => {
    const { repo, fix } = setUp('later merge');
    repo.branch('other', { file: numbered(20, { 15: 'other' }) });
    merge(repo, 'topic');
    repo.save({ file: numbered(20, { 3: 'prepared', 4: 'fixed better' }) });
    merge(repo, 'other');
    revert(repo, '-m1 HEAD');
    expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['merged', 'original']);
  });
});

test.each([0, 40])(
  'a squash into a moved file is in doubt if it is reverted after a rewrite and %i commits',
  (idle) => {
    const repo = start(`rewritten ${idle}`);
    const fix = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: null, moved: numbered(20) });
    const squash = repo.squash('topic');
    repo.save({ moved: numbered(6, { 3: 'fixed' }) + numbered(14, {}, 'rewritten') });
    if (idle > 0) repo.idle(idle);
    revert(repo, squash);
    expect([repo.verdict('topic'), warnedChangeOf(repo, fix, /seems to revert the change/)]).toEqual(['unknown', '']);
  },
);

test('a reverted change stays so if the commit before it is reverted too', () => {
  const repo = start('newest first');
  const earlier = repo.save({ file: numbered(20, { 3: 'earlier' }) });
  const fix = repo.branch('topic', { file: numbered(20, { 3: 'earlier', 4: 'fixed' }) });
  repo.squash('topic');
  revert(repo, `HEAD ${earlier}`);
  expect([repo.verdict('topic'), repo.field(`change:${fix}`, 'main')]).toEqual(['reverted', 'reverted']);
});

test('a claim may name a commit that the base lacks', () => {
  const repo = start('foreign');
  const fix = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
  const foreign = repo.branch('release', { file: numbered(20, { 15: 'on the release' }) });
  repo.squash('topic');
  repo.save({ file: numbered(20, { 3: 'fixed better' }) }, `This reverts commit ${foreign}.`);
  expect(repo.verdict('topic')).toBe('landed');
  repo.save({ file: numbered(20, { 3: 'almost as before' }) }, `This reverts commit ${fix}.`);
  expect(repo.verdict('topic')).toBe('unknown');
});

test('a claim may name a merge whose history has a pick that nothing else has read', () => {
  const repo = start('unread');
  const fix = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
  repo.branch('release', { file: numbered(20, { 3: 'fixed', 15: 'on the release' }) });
  repo.on('release', () => Array.from({ length: 20 }, (_, i) => repo.save({ file: numbered(20, { 3: `edit ${i}` }) })));
  repo.branch('side', { other: 'side\n' }, 'release');
  repo.on('release', () => repo.git('merge -q --no-ff --no-edit side'));
  repo.squash('topic');
  repo.save({ file: numbered(20, { 3: 'fixed better' }) }, `This reverts commit ${repo.git('rev-parse release')}.`);
  expect(repo.field(`change:${fix}`, 'main')).toBe('picked');
});

describe('a fix with a neighbour that was edited since', () => {
  const NEAR = { 4: 'next to it' };
  const undo = (repo, commit, more = '') =>
    repo.save({ file: numbered(20, NEAR) }, `Undo\n\nThis reverts commit ${commit}.\n${more}`);

  test('is in doubt after every other revert of a chain', () => {
    const repo = start('chain');
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: numbered(20, { 3: 'fixed', ...NEAR }) });
    undo(repo, fix);
    const presences = [1, 2, 3, 4].map(() => {
      revert(repo);
      return repo.refsift(`branch --list main --format=%(change:${fix})`).stdout.trim();
    });
    expect(presences).toEqual(['original', '', 'original', '']);
  });

  test('is in doubt once the merge of its reapply is reverted', () => {
    const repo = start('reapplied by a merge');
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: numbered(20, { 3: 'fixed', ...NEAR }) });
    undo(repo, fix);
    repo.git('branch again');
    repo.on('again', () => revert(repo));
    repo.git('merge -q --no-ff --no-edit again');
    expect(repo.field(`change:${fix}`, 'main')).toBe('original');
    revert(repo, '-m1 HEAD');
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
  });

  test('is in doubt if the commit that brought it back is reverted, although that named no revert', () => {
    const repo = start('landed again');
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    repo.save({ file: numbered(20, { 3: 'almost as before' }) }, `This reverts commit ${fix}.`);
    const again = repo.save({ file: numbered(20, { 3: 'fixed' }) });
    revert(repo, again);
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
  });

  test('is in doubt if a backported revert names an original that the clone lacks', () => {
    const repo = start('one branch');
    const [original, revertOnMain] = ['1', '2'].map((digit) => digit.repeat(40));
    const pickLine = (id) => `(cherry picked from commit ${id})`;
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) }, `Fix\n\n${pickLine(original)}`);
    repo.save({ file: numbered(20, { 3: 'fixed', ...NEAR }) });
    undo(repo, original, pickLine(revertOnMain));
    expect(warnedChangeOf(repo, fix, /seems to revert the change/)).toBe('');
  });

  test.each([
    ['Fix the thing', ''],
    ['Fix another thing', 'original'],
  ])('goes by the subject that a rebased revert quotes, if the commit it names is gone: %s', (subject, presence) => {
    const repo = start(subject);
    const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) }, 'Fix the thing (#12)');
    repo.save({ file: numbered(20, { 3: 'fixed', ...NEAR }) });
    repo.save({ file: numbered(20, NEAR) }, `Revert "${subject}"\n\nThis reverts commit ${'1'.repeat(40)}.`);
    expect(repo.refsift(`branch --list main --format=%(change:${fix})`).stdout.trim()).toBe(presence);
  });

  test("leaves its squash in doubt once each of the branch's own commits is named, and not before", () => {
    const repo = start('squash in parts');
    const first = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
    const second = repo.on('topic', () => repo.save({ added: 'added\n' }));
    repo.squash('topic');
    repo.save({ file: numbered(20, { 3: 'fixed', ...NEAR }) });
    revert(repo, second);
    expect(repo.verdict('topic')).toBe('landed');
    undo(repo, first);
    expect(repo.verdict('topic')).toBe('unknown');
  });
});

test.each(['file', 'other'])('a reverted branch is in doubt if a reapply names the revert of only its %s', (last) => {
  const repo = start(`reapplied ${last}`, { file: numbered(20), other: numbered(20, {}, 'other') });
  const fixed = { file: numbered(20, { 3: 'fixed' }), other: numbered(20, { 3: 'fixed' }, 'other') };
  repo.branch('topic', fixed);
  const squash = repo.squash('topic');
  for (const path of [last === 'file' ? 'other' : 'file', last]) {
    repo.git(`checkout ${squash}^ -- ${path}`);
    repo.commit();
  }
  expect(repo.verdict('topic')).toBe('reverted');
  revert(repo);
  expect(repo.verdict('topic')).toBe('unknown');
});
