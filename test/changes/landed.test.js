const fs = require('node:fs');
const { openRepository } = require('../../dist');
const { lines, useSandbox } = require('../support/sandbox');
const { numbered, startIn } = require('./support');

const sandbox = useSandbox();
const start = (name, files) => startIn(sandbox, name, files);

describe('a squash beside other edits, whose lines main then edits again', () => {
  const repo = start('squashed');
  repo.git('tag v1');
  const fix = repo.branch('fix', { file: numbered(20, { 3: 'fixed' }) });
  repo.branch('open', { file: numbered(20, { 9: 'open' }) });
  repo.branch('spaced', { file: numbered(20, { 3: 'fixed ' }) });
  repo.branch('empty', {});
  repo.branch('merged', { other: 'x\n' });
  repo.save({ file: numbered(20, { 15: 'main' }) });
  const squash = repo.squash('fix');
  repo.git('tag -a -m 2 v2');
  repo.git('merge -q --no-ff -m merge merged');
  const merge = repo.git('rev-parse HEAD');
  repo.save({ file: numbered(20, { 3: 'rewritten', 15: 'main' }) });
  repo.git(`tag blob ${repo.git('rev-parse HEAD:file')}`);
  const branches = (args) => lines(repo.output(`branch --format=%(refname:short) ${args}`));

  test('the filters split the branches, and default to HEAD', () => {
    expect(branches('--landed')).toEqual(['fix', 'main', 'merged']);
    expect(branches('--no-landed main')).toEqual(['empty', 'open', 'spaced']);
    expect(branches('--landed=v1')).toEqual([]);
    expect(branches('--landed=v1 --landed=v2 f* o*')).toEqual(['fix']);
    expect(repo.names('--no-landed=v1 refs/tags')).toEqual(['refs/tags/v2']);
  });

  test('the field names the squash, or the merge on the first-parent line', () => {
    expect(['fix', 'merged', 'open'].map(repo.landing)).toEqual([squash, merge, '']);
    expect(repo.output('branch --output=jsonl --field=at=landed:main --list open')).toBe('{"at":null}\n');
  });

  test('--contains-change finds the releases with the fix', () => {
    expect(repo.output(`tag --contains-change=${fix}`)).toBe('v2\n');
    expect(repo.output(`tag --no-contains-change=${fix}`)).toBe('v1\n');
    expect(branches(`--contains-change=${squash}`)).toEqual(['fix', 'main']);
  });

  test('the library, and many repositories', () => {
    const query = { view: 'branches', landed: 'main', containsChange: fix, noLanded: 'v1', fields: ['at=landed:v2'] };
    expect([...openRepository(repo.dir, { env: sandbox.env }).refs(query)]).toEqual([{ at: squash }, { at: null }]);
    expect(branches(`--repos=${repo.dir} --landed=v2`)).toEqual(['fix']);
  });

  test('pages keep to the commit that the first one saw', () => {
    const repository = openRepository(repo.dir, { env: sandbox.env });
    const query = { view: 'branches', landed: 'moving', pageSize: 1, fields: ['refname'] };
    repo.git('tag moving main');
    const { nextCursor } = repository.page(query);
    repo.git('tag -f moving v1');
    expect(repository.page({ ...query, cursor: nextCursor }).refs).toEqual([{ refname: 'refs/heads/main' }]);
    repo.git('tag -d moving');
  });

  test('a bad revision is named', () => {
    expect(repo.refsift('branch --landed=nope').stderr).toBe('fatal: malformed object name nope\n');
    expect(repo.refsift('tag --contains-change=blob').stderr).toContain('error: no such commit blob');
    expect(repo.refsift('list --format=%(landed)').stderr).toBe('fatal: expected format: %(landed:<committish>)\n');
  });

  test.each([
    ['partial', '--filter=blob:none', /lacks blob/],
    ['treeless', '--filter=tree:0', /lacks tree/],
    ['shallow', '--depth=1', /^warning: this is a shallow clone/],
  ])('a %s clone says no, and warns once', (name, option, warning) => {
    repo.git('config uploadpack.allowFilter true');
    repo.git(`clone -q --bare --no-single-branch ${option} file://${repo.dir} ${sandbox.path(name)}`);
    for (const filter of ['--landed=main f* o* s*', `--contains-change=${fix} m* o* s*`]) {
      const { status, stdout, stderr } = sandbox.at(name).refsift(`branch ${filter}`);
      expect([status, stdout, lines(stderr)]).toEqual([0, '', [expect.stringMatching(warning)]]);
    }
  });

  test.each([
    ['* -merge', ''],
    ['/file binary', ''],
    ['[attr]locked merge=ours\n"f\\151l*" locked', ''],
    ['* -merge\nfile merge', squash],
    ['other/file -merge\nfile merge=union', squash],
  ])('attributes: %j', (text, expected) => {
    repo.git('config merge.ours.driver true');
    const file = sandbox.write(`${repo.dir}/.gitattributes`, text);
    const landing = repo.landing('fix');
    fs.rmSync(file);
    expect(landing).toBe(expected);
  });
});

test('a deletion, a rename and a file that becomes a directory', () => {
  const repo = start('moves', { gone: 'a\n', old: numbered(9), path: 'c\n' });
  repo.git('rm -q gone old path');
  repo.branch('topic', { new: numbered(9), 'path/inner': 'c\n' });
  repo.git('rm -q old path');
  repo.save({ new: numbered(9), 'path/inner': 'c\n', unrelated: '' });
  expect(repo.landing('topic')).toBe('');
  repo.git('rm -q gone');
  const last = repo.commit();
  expect(repo.landing('topic')).toBe(last);
});

test('a release from before a file existed does not contain its deletion', () => {
  const repo = start('deletion');
  repo.git('tag old');
  repo.save({ added: 'x\n' });
  repo.git('rm -q added');
  expect(repo.output(`tag --contains-change=${repo.commit()}`)).toBe('');
});

test('nothing is read from far below the fork', () => {
  const repo = start('deep');
  const buried = [repo.git('rev-parse HEAD'), repo.git('rev-parse HEAD^{tree}')];
  for (let i = 0; i < 8; i++) repo.save({ counter: String(i) });
  repo.branch('topic', { topic: 'x\n' });
  repo.save({ counter: 'last' });
  const squash = repo.squash('topic');
  for (const id of buried) fs.rmSync(repo.path(`objects/${id.slice(0, 2)}/${id.slice(2)}`));
  expect(repo.landing('topic')).toBe(squash);
});

test('a file that would take quadratic time to compare is given up on', () => {
  const plain = Array.from({ length: 200_000 }, (_, i) => `${i}\n`);
  const repo = start('huge', { file: `a\n\n${plain.join('')}` });
  repo.branch('topic', { file: `b\n\n${plain.join('')}` });
  repo.save({ file: `b\n\n${plain.join('between\n')}` });
  expect(repo.refsift('branch --list topic --format=%(landed:main)%(verdict)')).toMatchObject({
    stdout: 'unknown\n',
    stderr: expect.stringMatching(/^warning: .* refs\/heads\/topic: 'file' is too large/),
  });
});

describe('a deletion on top of a stack has not landed with the bottom', () => {
  const stack = (name) => {
    const repo = start(name, { 'old/file': numbered(20) });
    repo.branch('lower', { feature: 'new\n', 'old/secret': numbered(20, {}, 'secret') });
    repo.branch('upper', { 'old/secret': null }, 'lower');
    return repo;
  };

  test('if the file came into a directory that had moved', () => {
    const repo = stack('stack-moved');
    repo.save({ 'old/file': null, 'new/file': numbered(20) });
    repo.save({ feature: 'new\n', 'new/secret': numbered(20, {}, 'secret') });
    expect(repo.verdict('upper')).toBe('open');
  });

  test('if the squash edited the file', () => {
    const repo = stack('stack-edited');
    repo.save({ feature: 'new\n', 'old/secret': numbered(21, {}, 'secret') });
    expect(repo.verdict('upper')).toBe('open');
  });
});

test('a stacked branch that takes back part of what was squashed has not landed', () => {
  const repo = start('taken-back');
  repo.branch('lower', { engine: 'new\n', shim: numbered(9) });
  repo.branch('upper', { shim: null }, 'lower');
  const squash = repo.squash('lower');
  expect(['lower', 'upper'].map(repo.landing)).toEqual([squash, '']);
  repo.save({ shim: numbered(9, { 4: 'edited' }) });
  expect(repo.landing('upper')).toBe('');
  expect(repo.save({ shim: null })).toBe(repo.landing('upper'));
});

test('a branch that changes nothing has not landed, even with two merge bases', () => {
  const repo = start('empty-work');
  repo.branch('left', { left: 'l\n' });
  repo.branch('right', { right: 'r\n' });
  repo.git('branch notes left');
  repo.on('notes', () => repo.git('merge -q --no-edit right') + repo.commit('a plan'));
  repo.git('merge -q left');
  repo.git('merge -q --no-edit right');
  expect([repo.landing('notes'), repo.verdict('notes')]).toEqual(['', 'open']);
  repo.on('notes', () => repo.save({ notes: 'n\n' }));
  expect(repo.save({ notes: 'n\n' })).toBe(repo.landing('notes'));
});

test('a partial clone warns when it may name a later commit than the one that brought the work', () => {
  const repo = start('later');
  repo.branch('topic', { file: numbered(20, { 1: 'topic' }) });
  repo.save({ file: numbered(20, { 9: 'main' }) });
  // A plain squash would be known by its id alone, so this commit makes another edit too.
  const first = repo.save({ file: numbered(20, { 1: 'topic', 9: 'main', 14: 'more' }) });
  const later = repo.save({ file: numbered(20, { 1: 'topic', 9: 'main', 18: 'later' }) });
  repo.removeBlob(`${first}:file`);
  const { stdout, stderr } = repo.refsift('branch --list --format=%(landed:main) topic');
  expect([stdout, stderr]).toEqual([`${later}\n`, expect.stringMatching(/^warning: this clone lacks blob .* earlier/)]);
});

test.each([
  ['is not found if the merge kept none of it', 1, '-s ours'],
  ['is found far from the fork', 300, '--no-ff'],
])('work on a side branch %s', (_, distance, option) => {
  const repo = start(`side-${distance}`);
  repo.branch('topic', { file: numbered(20, { 3: 'topic' }) });
  repo.idle(distance);
  const pick = repo.branch('side', { file: numbered(20, { 3: 'topic' }), extra: '' });
  repo.on('side', () => repo.save({ file: numbered(20, { 3: 'edited again' }) }));
  repo.git(`merge -q --no-edit ${option} side`);
  expect(repo.landing('topic')).toBe(option === '--no-ff' ? pick : '');
});

test('merge=union is followed, and merge.renormalize is a doubt where it could make a merge clean', () => {
  const repo = start('lenient', { log: 'old\n', dos: 'a\r\n\r\nb\r\n' });
  repo.branch('entry', { log: 'mine\nold\n' });
  repo.branch('endings', { dos: 'A\r\n\r\nb\r\n' });
  repo.save({ log: 'mine\ntheirs\nold\n', dos: 'A\n\nb\n' });
  expect(['entry', 'endings'].map(repo.verdict)).toEqual(['open', 'open']);
  repo.write('info/attributes', 'log merge=union\n');
  repo.git('config merge.renormalize true');
  expect(['entry', 'endings'].map(repo.verdict)).toEqual(['landed', 'unknown']);
});
