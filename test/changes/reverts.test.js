const { lines, useSandbox } = require('../support/sandbox');
const { numbered, revert, startIn, warnedChangeOf } = require('./support');

const sandbox = useSandbox();
const start = (name, files) => startIn(sandbox, name, files);

describe('the releases with a fix', () => {
  const repo = start('releases');
  const release = (name, branch, action) => {
    repo.git(`branch ${branch} v1`);
    repo.on(branch, () => {
      repo.commit(`Start ${branch}`);
      action();
      repo.git(`tag ${name}`);
    });
  };
  const amend = (...options) => {
    sandbox.write(`${repo.dir}/file`, numbered(20, { 3: 'fixed otherwise' }));
    repo.git(['commit', '-q', '--amend', '-a', ...options]);
  };
  repo.git('tag v1');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) }, 'Fix the limit');
  repo.git('tag v2');
  revert(repo);
  repo.git('tag v3');
  revert(repo);
  repo.git('tag v4');
  repo.save({ file: numbered(20, { 3: 'improved' }) });
  repo.git('tag v5');
  const pick = (...options) => repo.git(['cherry-pick', ...options, fix]);
  release('v1.1', 'picked', pick);
  release('v1.2', 'undone', () => pick() + revert(repo));
  release('v1.3', 'same-author', () => pick() + amend('--no-edit'));
  release('v1.4', 'named', () => pick('-x') + amend('--no-edit', '--reset-author'));
  release('v1.5', 'same-subject', () => pick() + amend('--no-edit', '--reset-author'));
  release('v1.6', 'edited-and-undone', () => pick('-x') + amend('--no-edit') + revert(repo));

  test('%(change) says how each has it', () => {
    expect(repo.changeIn(fix)).toEqual({
      v1: '',
      'v1.1': 'picked',
      'v1.2': 'reverted',
      'v1.3': 'edited',
      'v1.4': 'edited',
      'v1.5': '',
      'v1.6': 'reverted',
      v2: 'original',
      v3: 'reverted',
      v4: 'original',
      v5: 'original',
    });
    expect(repo.output(`tag --output=jsonl --field=has=change:${fix} --list v1`)).toBe('{"has":null}\n');
    expect(repo.refsift('tag --format=%(change)').stderr).toBe('fatal: expected format: %(change:<committish>)\n');
  });

  test('the filter counts neither a reverted change nor an edited one', () => {
    expect(lines(repo.refsift(`tag --contains-change=${fix}`).stdout)).toEqual(['v1.1', 'v2', 'v4', 'v5']);
    expect(lines(repo.refsift(`tag --no-contains-change=${fix} v3 v4 v1.3`).stdout)).toEqual(['v1.3', 'v3']);
  });

  test('one warning tells of edited backports', () => {
    const warnings = (patterns) => lines(repo.refsift(`tag --contains-change=${fix} ${patterns}`).stderr);
    expect(warnings('v*')).toEqual([expect.stringContaining(`%(change:${fix.slice(0, 12)})`)]);
    expect(warnings('v1 v1.1 v3')).toEqual([]);
  });
});

test('a revert is found among thousands of commits, although its lines were edited soon after', () => {
  const repo = start('long');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.idle(1500);
  repo.git('tag before');
  revert(repo, fix);
  repo.save({ file: numbered(20, { 3: 'another way' }) });
  repo.idle(1500);
  repo.git('tag after');
  repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.git('tag back');
  expect(repo.changeIn(fix)).toEqual({ before: 'original', after: 'reverted', back: 'original' });
  expect(repo.output(`tag --format=%(change:${fix}) after --list`)).toBe('reverted\n');
});

test('a revert is found long after the lines were edited, although they are soon edited again', () => {
  const repo = start('edited');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.save({ file: numbered(20, { 3: 'tuned' }) });
  repo.idle(100);
  expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  repo.save({ file: numbered(20) });
  repo.save({ file: numbered(20, { 3: 'another way' }) });
  repo.idle(100);
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

test('a revert may undo its files in commits that lie far apart, but all must be undone at once', () => {
  const repo = start('apart', { busy: numbered(20), quiet: numbered(20) });
  const work = { busy: numbered(20, { 3: 'work' }), quiet: numbered(20, { 3: 'work' }), added: 'work\n' };
  repo.branch('topic', work);
  repo.squash('topic');
  repo.save({ quiet: null, moved: work.quiet });
  repo.save({ busy: numbered(20) });
  repo.save({ busy: work.busy, added: null });
  repo.idle(40);
  repo.save({ moved: numbered(20) });
  expect(repo.verdict('topic')).toBe('landed');
  repo.idle(40);
  repo.save({ busy: numbered(20, { 15: 'later' }) });
  expect(repo.verdict('topic')).toBe('reverted');
});

test('a side branch may revert the work and then edit its lines', () => {
  const repo = start('side');
  repo.branch('topic', { file: numbered(20, { 3: 'work' }) });
  repo.squash('topic');
  repo.branch('side', { file: numbered(20) });
  repo.on('side', () => repo.save({ file: numbered(20, { 3: 'another way' }) }));
  repo.git('merge -q --no-ff --no-edit side');
  expect(repo.verdict('topic')).toBe('reverted');
});

test('a revert is followed into a file that has moved', () => {
  const repo = start('moved');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.save({ file: null, moved: numbered(20, { 3: 'fixed' }) });
  repo.idle(100);
  expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  revert(repo, fix);
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

test('a clean pick counts where a hunk slides among repeated lines', () => {
  const list = (first, fourth, fifth) => ({ list: `${first}\none\ntwo\n${fourth}\n${fifth}\n\n` });
  const repo = start('sliding', list('old', 'end', 'green'));
  repo.branch('stable', list('new', 'end', 'green'));
  const fix = repo.save(list('old', '', 'end'));
  repo.on('stable', () => repo.git(`cherry-pick ${fix}`));
  expect(repo.field(`change:${fix}`, 'stable')).toBe('picked');
});

test('a partial clone that cannot rule out a revert says so', () => {
  const repo = start('partial');
  const fix = repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
  repo.git('merge -q --no-ff --no-edit topic');
  repo.save({ file: numbered(20, { 3: 'fixed', 15: 'later' }) });
  repo.removeBlob('main:file');
  const { stdout, stderr } = repo.refsift(`branch --format=%(change:${fix}):%(verdict:main)`);
  expect([stdout, lines(stderr)]).toEqual(['original:default\noriginal:merged\n', [expect.stringMatching(/a revert/)]]);
});

describe.each([
  ['a merge', 'merged', (repo) => repo.git('merge -q --no-ff --no-edit topic'), '-m 1 HEAD'],
  ['a squash', 'landed', (repo) => repo.squash('topic'), 'HEAD'],
  ['a rebase', 'landed', (repo) => repo.commit() + repo.git('cherry-pick main..topic'), 'HEAD~2..HEAD'],
  ['a fast-forward', 'merged', (repo) => repo.git('merge -q --ff-only topic'), 'HEAD~2..HEAD'],
])('a branch of two commits that came in by %s', (way, verdict, bringIn, range) => {
  test.each([
    ['commit by commit', (repo) => revert(repo, range)],
    ['at once', (repo) => repo.git(`revert -n ${range}`) + repo.commit()],
  ])('is reverted %s, and comes back', (how, undo) => {
    const repo = start(`${way} ${how}`.replaceAll(' ', '-'));
    repo.branch('topic', { added: numbered(9), file: numbered(20, { 3: 'first' }) });
    const work = { added: numbered(9, { 4: 'second' }), file: numbered(20, { 3: 'second' }) };
    repo.on('topic', () => repo.save(work));
    bringIn(repo);
    expect(repo.verdict('topic')).toBe(verdict);
    undo(repo);
    repo.save({ file: numbered(20, { 3: 'edited after the revert' }) });
    expect(repo.verdict('topic')).toBe('reverted');
    repo.save(work);
    expect(repo.verdict('topic')).toBe(verdict);
  });
});

test('a revert of part of a branch is not a revert of the branch', () => {
  const repo = start('part');
  repo.branch('topic', { first: '1\n', second: '2\n' });
  repo.squash('topic');
  repo.save({ second: null });
  expect(repo.verdict('topic')).toBe('landed');
});

test('a twin of an added file does not make its revert pass for a rename', () => {
  const repo = start('twin');
  repo.branch('topic', { added: 'same\n' });
  const squash = repo.squash('topic');
  repo.save({ twin: 'same\n' });
  revert(repo, squash);
  expect(repo.verdict('topic')).toBe('reverted');
});

/** The answer for main, which must come with this warning. */
test('to copy an added file and delete it later counts as a revert, with a warning that outlasts the cache', () => {
  const repo = start('two-steps');
  const fix = repo.branch('topic', { added: numbered(20, {}, 'added') });
  repo.squash('topic');
  repo.save({ copy: numbered(20, {}, 'added') });
  repo.save({ added: null });
  expect(warnedChangeOf(repo, fix, /'added' may have been moved/)).toBe('reverted');
  for (const run of ['first', 'again']) {
    const { stdout, stderr } = repo.refsift('branch --list topic --format=%(verdict:main)');
    expect([run, stdout, stderr]).toEqual([run, 'reverted\n', expect.stringMatching(/'added' may have been moved/)]);
  }
});

describe('an added file that was moved is not called reverted', () => {
  const text = numbered(20, { 3: 'twin' });
  test.each([
    ['once it is rewritten', text, [{ moved: numbered(20, {}, 'other') }]],
    ['once it is moved again and rewritten', text, [{ moved: null, again: text }, { again: 'other\n' }]],
    ['once it takes the place of another', text, [{ file: null, moved: numbered(20) }]],
    ['if it is empty', '', []],
  ])('%s', (name, added, steps) => {
    const repo = start(name);
    const fix = repo.save({ added });
    for (const step of [{ added: null, moved: added }, ...steps]) repo.save(step);
    expect(warnedChangeOf(repo, fix, /a deleted file may live on as '(moved|again)'/)).toBe('');
    repo.save({ [repo.git('ls-files moved again')]: null });
    expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
  });
});

test('a revert is found in the second likeliest place of a moved file, once the likeliest is deleted', () => {
  const [fixed, far] = [{ 3: 'fixed' }, { 10: 'far', 12: 'far', 14: 'far', 16: 'far' }];
  const repo = start('second-place');
  const fix = repo.save({ file: numbered(20, fixed) });
  repo.save({ file: null, near: numbered(20, { ...fixed, 19: 'near' }), far: numbered(20, { ...fixed, ...far }) });
  repo.idle(60);
  repo.save({ near: null });
  repo.git('tag moved');
  repo.save({ far: numbered(20, far) });
  repo.git('tag undone');
  expect(repo.changeIn(fix)).toEqual({ moved: 'original', undone: 'reverted' });
});

test('a revert is found in a file that was deleted, and later came back under a new name', () => {
  const repo = start('back');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }), other: 'x\n' });
  repo.save({ file: null, other: null });
  repo.idle(40);
  repo.save({ returned: numbered(20, { 3: 'fixed' }) });
  expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  repo.save({ returned: numbered(20) });
  repo.save({ returned: null });
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

describe('a merge that leaves the file as it was', () => {
  const [work, tuned] = ['work', 'tuned'].map((text) => ({ file: numbered(20, { 3: text }) }));
  const mergeSide = (repo) => repo.git('merge -q --no-ff --no-edit -s ours side');

  test.each([0, 50])('does not hide a revert on its side branch, which has %i more commits', (more) => {
    const repo = start(`hidden-${more}`);
    const fix = repo.save(work);
    repo.save(tuned);
    repo.idle(300);
    repo.branch('side', { file: numbered(20) });
    repo.on('side', () => Array.from({ length: more }, () => repo.commit()) + repo.save(tuned));
    mergeSide(repo);
    expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
  });

  test('does not hide work that came and went on its side branch, however late', () => {
    const repo = start('came-and-went');
    repo.branch('topic', work);
    repo.idle(300);
    const landing = repo.branch('side', work, 'main');
    repo.on('side', () => repo.save({ file: numbered(20) }));
    mergeSide(repo);
    expect([repo.landing('topic'), repo.verdict('topic')]).toEqual([landing, 'reverted']);
  });

  test('does not bring back a revert from before the change returned', () => {
    const repo = start('stale-side');
    const fix = repo.save(work);
    revert(repo);
    repo.branch('side', { other: 'x\n' });
    revert(repo);
    repo.save(tuned);
    repo.git('merge -q --no-ff --no-edit side');
    expect(repo.field(`change:${fix}`, 'main')).toBe('original');
  });
});

test('a deleted empty file does not pass for another empty file that came later', () => {
  const repo = start('empty');
  const fix = repo.save({ marker: '' });
  repo.save({ marker: null });
  repo.save({ unrelated: '' });
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

test('to revert the squash of the top of a stack reverts that branch, although the bottom stays', () => {
  const repo = start('stack-top');
  repo.branch('lower', { lower: 'lower\n' });
  repo.branch('upper', { upper: 'upper\n' }, 'lower');
  repo.squash('lower');
  repo.squash('upper');
  revert(repo);
  expect(repo.verdict('upper')).toBe('reverted');
});

test.each([
  ['a stub', 'see moved\n'],
  ['a copy', numbered(20, { 3: 'fixed' })],
])('a revert is found in a moved file that left %s in its old place for a while', (name, left) => {
  const repo = start(name);
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.save({ file: left, moved: numbered(20, { 3: 'fixed' }) });
  repo.save({ moved: numbered(20) });
  repo.save({ file: null });
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

test('a backport that a merge left out is in doubt, and not counted', () => {
  const repo = start('left-out');
  const fix = repo.branch('fix', { file: numbered(20, { 3: 'fixed' }) });
  repo.save({ other: 'x\n' });
  repo.branch('backport', { file: numbered(20, { 3: 'fixed' }) });
  repo.save({ file: numbered(20, { 4: 'next to it' }) });
  repo.git('merge -q -X ours --no-edit backport');
  const { stdout, stderr } = repo.refsift(`branch --list main --contains-change=${fix}`);
  expect([stdout, stderr]).toEqual(['', expect.stringContaining('a merge left out the change')]);
});

test('a partial clone warns if a reverted change may have come back', () => {
  const repo = start('came-back');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  revert(repo);
  repo.save({ file: numbered(20, { 3: 'fixed', 15: 'more' }) });
  repo.removeBlob(`${fix}:file`);
  const { stdout, stderr } = repo.refsift(`branch --format=%(change:${fix})`);
  expect([stdout, stderr]).toEqual(['reverted\n', expect.stringContaining('a change that came back')]);
});

test('under merge.directoryRenames=true, a new file may have been backported into a moved directory', () => {
  const repo = start('followed', { 'src/file': numbered(20) });
  const fix = repo.branch('fix', { 'src/new': 'new\n' });
  repo.save({ 'src/file': null, 'lib/file': numbered(20) });
  repo.save({ 'lib/new': 'new\n' });
  const { stderr } = repo.refsift(`-c merge.directoryRenames=true branch --list main --format=%(change:${fix})`);
  expect(stderr).toContain("'src/' may have been moved");
});

test('a partial clone does not warn of a return that a later commit proves', () => {
  const repo = start('came-back');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  revert(repo);
  repo.save({ file: numbered(20, { 9: 'edited' }) });
  repo.removeBlob('HEAD:file');
  repo.save({ file: numbered(20, { 3: 'fixed' }) });
  expect(repo.field(`change:${fix}`, 'main')).toBe('original');
});

test('a revert is found where another file is edited into the likeness of a lost one, however late', () => {
  const repo = start('late-likeness');
  const fix = repo.save({ file: numbered(20, { 3: 'fixed' }) });
  repo.save({ file: null, other: 'unlike\n' });
  repo.idle(300);
  repo.save({ other: numbered(20) });
  repo.save({ other: null });
  expect(repo.field(`change:${fix}`, 'main')).toBe('reverted');
});

test.each([
  ['picked first', (repo) => repo.git('cherry-pick topic'), '--no-ff', 'reverted'],
  ['left out', (repo) => repo.commit(), '-s ours', 'merged'],
])('a branch whose merge brought nothing, since it was %s', (name, prepare, how, verdict) => {
  const repo = start(name);
  repo.branch('topic', { file: numbered(20, { 3: 'fixed' }) });
  repo.save({ other: 'other\n' });
  prepare(repo);
  repo.git(`merge -q ${how} --no-edit topic`);
  expect(repo.verdict('topic')).toBe('merged');
  repo.save({ file: numbered(20) });
  expect(repo.verdict('topic')).toBe(verdict);
});

test('a new file that one commit moved and rewrote counts as reverted, with a warning', () => {
  const repo = start('reworked');
  const fix = repo.save({ added: numbered(20, {}, 'added') });
  repo.save({ added: null, reworked: numbered(20, {}, 'other') });
  expect(warnedChangeOf(repo, fix, /'added' may have been moved/)).toBe('reverted');
});

describe('a file that was moved and then rewritten', () => {
  const [text, LIVES_ON] = [numbered(20, {}, 'extra'), /a deleted file may live on as 'moved'/];
  const moveAndRewrite = (repo) => repo.save({ extra: null, moved: text }) + repo.save({ moved: 'rewritten\n' });

  test('is no pick of its deletion', () => {
    const repo = start('no-pick', { file: numbered(20), extra: text });
    const fix = repo.branch('topic', { extra: null });
    moveAndRewrite(repo);
    expect(warnedChangeOf(repo, fix, LIVES_ON)).toBe('');
  });

  test('does not bring back a deletion that was reverted', () => {
    const repo = start('no-return', { file: numbered(20), extra: text });
    const fix = repo.save({ extra: null });
    revert(repo);
    moveAndRewrite(repo);
    expect(warnedChangeOf(repo, fix, LIVES_ON)).toBe('');
  });

  test.each([
    ['that took the change itself', false],
    ['of many commits', true],
  ])('is no revert on a side branch %s', (name, isLong) => {
    const repo = start(name);
    const fix = repo.branch('topic', { extra: text });
    repo.save({ other: 'other\n' });
    if (isLong) repo.git('merge -q --no-edit topic');
    repo.git('branch trunk');
    if (isLong) repo.idle(45);
    else repo.git('merge -q --no-edit topic');
    repo.git('reset -q --hard');
    moveAndRewrite(repo);
    repo.git('branch -m main side');
    repo.git('checkout -q -b main trunk');
    repo.git('merge -q --no-ff --no-edit side');
    expect(warnedChangeOf(repo, fix, /cannot be sure/)).toBe('');
    expect(repo.verdict('topic')).toBe('unknown');
  });
});
