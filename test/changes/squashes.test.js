// Work that came in, or was lost, in ways that merging it once more does not show.
const { useSandbox } = require('../support/sandbox');
const { numbered, revert, startIn } = require('./support');

const sandbox = useSandbox();

test('a squash lands a branch that would conflict with that very squash', () => {
  const repo = startIn(sandbox, 'again', { spec: 'one\na\nend\nlast\n' });
  repo.branch('topic', { spec: 'one\na\nb\nend\nlast\n' });
  repo.save({ spec: 'one\na\nend\ntwo\nc\nend\nlast\n' });
  const squash = repo.squash('topic');
  expect([repo.landing('topic'), repo.verdict('topic')]).toEqual([squash, 'landed']);
  repo.git('revert --no-edit HEAD');
  expect(repo.verdict('topic')).toBe('reverted');
});

test('a squash lands a branch that had merged main', () => {
  const repo = startIn(sandbox, 'updated', { version: '1\n' });
  repo.branch('topic', { feature: 'yes\n' });
  repo.save({ version: '2\n' });
  repo.on('topic', () => repo.git('merge -q --no-edit main'));
  repo.save({ version: '3\n' });
  const squash = repo.squash('topic');
  expect(repo.landing('topic')).toBe(squash);
});

test.each([
  ['edits', { engine: 'final\n' }, 'landed'],
  ['undoes', { engine: null, other: 'something else\n' }, 'open'],
])('the bottom of a stack that was squashed whole, where the top %s its work', (name, files, verdict) => {
  const repo = startIn(sandbox, name);
  repo.branch('lower', { engine: 'draft\n' });
  repo.branch('upper', files, 'lower');
  repo.squash('upper');
  expect([repo.verdict('lower'), repo.verdict('upper')]).toEqual([verdict, 'landed']);
});

test("work that the main line's merge threw away has not landed", () => {
  const repo = startIn(sandbox, 'thrown-away');
  repo.branch('topic', { file: numbered(20, { 0: 'mine' }) });
  repo.branch('side', { other: 'work\n' });
  repo.on('side', () => repo.squash('topic'));
  repo.save({ file: numbered(20, { 0: 'theirs' }) });
  repo.git('merge -q --no-edit -X ours side');
  expect(repo.verdict('topic')).toBe('open');
});

test('one branch of an octopus merge can be reverted alone', () => {
  const repo = startIn(sandbox, 'octopus');
  for (const name of ['cache', 'search']) repo.branch(name, { [name]: `${name}\n` });
  repo.git('merge -q --no-ff --no-edit cache search');
  repo.git('revert --no-edit refs/heads/cache');
  expect([repo.verdict('cache'), repo.verdict('search')]).toEqual(['reverted', 'merged']);
});

test('Git overrates how alike two long files are, so their rename is in doubt', () => {
  const repo = startIn(sandbox, 'long', { old: numbered(17600) + numbered(22400, {}, 'left') });
  repo.branch('drop', { old: null });
  repo.save({ old: null, new: numbered(17600) + numbered(22400, {}, 'rite') });
  expect(repo.verdict('drop')).toBe('unknown');
});

test('a squashed branch is not open again once the branch below it is merged too', () => {
  const repo = startIn(sandbox, 'merged-again');
  repo.branch('lower', { lower: 'lower\n' });
  repo.branch('upper', { upper: 'upper\n' }, 'lower');
  repo.branch('other', { other: 'other\n' }, 'lower');
  repo.squash('upper');
  repo.save({ upper: 'edited\n' });
  repo.git('merge -q --no-ff --no-edit lower');
  expect(['upper', 'other'].map(repo.verdict)).toEqual(['unknown', 'open']);
});

test('the top of a stack has landed with its own squash, although a sibling merges the bottom later', () => {
  const repo = startIn(sandbox, 'sibling');
  repo.branch('lower', { lower: 'lower\n' });
  for (const name of ['upper', 'sibling']) repo.branch(name, { [name]: `${name}\n` }, 'lower');
  repo.save({ other: 'other\n' });
  const squash = repo.squash('upper');
  repo.git('merge -q --no-ff --no-edit sibling');
  expect(repo.landing('upper')).toBe(squash);
  revert(repo, '-m1 HEAD');
  expect([repo.verdict('upper'), repo.verdict('sibling')]).toEqual(['landed', 'reverted']);
  revert(repo, squash);
  expect(repo.verdict('upper')).toBe('reverted');
});
