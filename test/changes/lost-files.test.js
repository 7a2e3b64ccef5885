// Landings, where the base has moved or deleted a file of the branch.
const { useSandbox } = require('../support/sandbox');
const { numbered, startIn } = require('./support');

const sandbox = useSandbox();
const start = (name, files) => startIn(sandbox, name, files);
const FIXED = numbered(20, { 3: 'fixed' });

test.each([
  ['a new file', {}],
  ['an edit of another file', { other: 'unlike\n' }],
])('work lands where its file comes back as %s, long after the fork', (name, beside) => {
  const repo = start(name);
  repo.branch('topic', { file: FIXED });
  repo.save({ file: null, kept: 'kept\n', ...beside });
  repo.idle(600);
  expect(repo.verdict('topic')).toBe('open');
  const landing = repo.save({ other: FIXED });
  repo.save({ other: null });
  expect(repo.landing('topic')).toBe(landing);
});

test('work lands in a copy that had the edit before the file was deleted', () => {
  const repo = start('copy-first');
  repo.branch('topic', { file: FIXED });
  repo.save({ copy: FIXED });
  repo.idle(3);
  const landing = repo.save({ file: null });
  expect(repo.landing('topic')).toBe(landing);
});

describe('a deletion that never landed is in doubt', () => {
  const text = numbered(20, {}, 'shim');
  const steps = {
    'moved and rewritten': [text, [{ shim: null, moved: text }, { moved: numbered(20, {}, 'other') }]],
    'empty and moved': ['', [{ shim: null, moved: '' }]],
  };

  describe.each(Object.entries(steps))('if the file was %s', (name, [shim, edits]) => {
    function expectDoubtUntilDeleted(repo) {
      expect(repo.verdict('upper')).toBe('unknown');
      expect(repo.refsift('branch --prunable --list upper').stdout).toBe('');
      const deletion = repo.save({ moved: null });
      expect(repo.landing('upper')).toBe(deletion);
    }

    test('after the bottom of a stack was squashed', () => {
      const repo = start(`stack, ${name}`);
      repo.branch('lower', { engine: 'new\n', shim });
      repo.branch('upper', { shim: null }, 'lower');
      repo.squash('lower');
      for (const edit of edits) repo.save(edit);
      expectDoubtUntilDeleted(repo);
    });

    test('although the rest of the branch was taken', () => {
      const repo = start(`rest, ${name}`, { file: numbered(20), shim });
      repo.branch('upper', { shim: null, file: FIXED });
      for (const edit of [...edits, { file: FIXED }]) repo.save(edit);
      expectDoubtUntilDeleted(repo);
    });

    test('on a side branch', () => {
      const repo = start(`side, ${name}`, { file: numbered(20), shim });
      repo.branch('upper', { shim: null });
      repo.git('branch side');
      repo.on('side', () => edits.forEach((edit) => repo.save(edit)));
      repo.git('merge -q --no-ff --no-edit side');
      expectDoubtUntilDeleted(repo);
    });
  });
});

describe('a branch that adds 500 files and deletes them again', () => {
  const ADD = Array.from({ length: 500 }, (_, i) => `M 100644 inline old/${i}\ndata 0\n`).join('');
  const [DELETE, NEW] = ['D old\n', 'M 100644 inline new\ndata 0\n'];
  const IDLE = Array(500).fill('');

  function startWith(name, stepsOfBranches) {
    const repo = start(name);
    const root = repo.git('rev-parse HEAD');
    for (const [branch, steps] of Object.entries(stepsOfBranches)) {
      const commit = `commit refs/heads/${branch}\ncommitter ${branch} <c@example.com> 1690000000 +0000\ndata 0\n`;
      repo.git('fast-import --quiet', { input: `${commit}from ${root}\n${steps.join(commit)}` });
    }
    return repo;
  }

  test.each([
    ['never had them', ['M 100644 inline other\ndata 0\n', ...IDLE, NEW]],
    ['is a rewritten copy of the branch', [ADD, DELETE, ...IDLE, NEW]],
  ])('lands in a base that %s', (name, main) => {
    const repo = startWith(name, { main, topic: [ADD, DELETE, NEW] });
    expect(repo.landing('topic')).toBe(repo.git('rev-parse main'));
  });

  test('is past a limit if each must be traced far back', () => {
    const later = IDLE.map((_, i) => `M 100644 inline later/${i}\ndata 0\n`);
    const main = [ADD, DELETE, ...IDLE, NEW + later[0], ...later];
    const repo = startWith('far-back', { main, topic: [ADD, DELETE, NEW] });
    expect(repo.refsift('branch --list topic --format=%(verdict:main)')).toMatchObject({
      stdout: 'unknown\n',
      stderr: expect.stringContaining('over the limit of 200000'),
    });
  });
});
