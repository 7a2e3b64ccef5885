const fs = require('node:fs');
const { openRepository } = require('../../dist');
const { lines, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const numbered = (count, changes = {}) =>
  Array.from({ length: count }, (_, i) => `${changes[i] ?? `line ${i}`}\n`).join('');

function start(name, files = { file: numbered(20) }) {
  const repo = sandbox.init(name);
  repo.save = (contents) => {
    for (const [path, text] of Object.entries(contents)) sandbox.write(`${repo.dir}/${path}`, text);
    repo.git('add -A');
    return repo.commit();
  };
  repo.branch = (branch, contents, from = 'main') => {
    repo.git(`checkout -q -b ${branch} ${from}`);
    const id = repo.save(contents);
    repo.git('checkout -q main');
    return id;
  };
  repo.squash = (branch) => {
    repo.git(`merge -q --squash ${branch}`);
    return repo.commit();
  };
  repo.landing = (branch) => repo.output(`branch --list --format=%(landed:main) ${branch}`).trim();
  repo.save(files);
  return repo;
}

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
  expect(repo.landing('topic')).toBe('');
});
