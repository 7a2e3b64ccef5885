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
