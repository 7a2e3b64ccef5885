// Conflicts and sizes follow the repository's settings, as Git's do.
const { lines, REFERENCE_GIT, useSandbox } = require('../support/sandbox');
const { numbered, startIn } = require('./support');

const sandbox = useSandbox(REFERENCE_GIT);
const text = (word, changes) => numbered(20, changes, word);
const repo = startIn(sandbox, 'project', { a: text('a'), b: text('b'), 'old/x': text('x'), list: 'base\n' });
repo.branch('edit', {
  a: text('a', { 0: 'mine' }),
  b: text('b', { 0: 'mine' }),
  list: 'base\nmine\n',
  'old/new': '1\n',
});
repo.branch('move', { a: null, c: text('a', { 5: 'c' }), b: null, d: text('b', { 5: 'd' }), list: '', copy: 'base\n' });
repo.save({
  ...{ a: null, p: text('a', { 19: 'main' }), b: null, q: text('b', { 19: 'main' }) },
  ...{ 'old/x': null, 'new/x': text('x'), list: 'base\nmain\n' },
});
const under = (setting, attributes, action) => {
  repo.write('info/attributes', attributes);
  return action(`-c ${setting}`);
};

test.each([
  ['merge.renames=true', '', 'list new/new'],
  ['merge.renames=false', '', 'a b list'],
  ['diff.renames=false', '', 'a b list'],
  ['merge.renameLimit=1', '', 'a b list new/new'],
  ['diff.renameLimit=1', '', 'a b list new/new'],
  ['merge.directoryRenames=true', '', 'list'],
  ['merge.directoryRenames=false', 'list merge=union', ''],
  ['merge.default=binary', 'q merge', 'list new/new p'],
])('conflicts under %s and %j', (setting, attributes, paths) =>
  under(setting, attributes, (config) => {
    const { stdout } = repo.tryGit(`${config} merge-tree --write-tree --name-only --no-messages main edit`);
    // The merge-tree of Git 2.39 finds renames even where they are turned off.
    if (process.env.REFERENCE_GIT) expect(lines(stdout).slice(1).join(' ')).toBe(paths);
    expect(repo.output(`${config} branch --list edit --format=%(conflicts)`)).toBe(`${paths}\n`);
  }),
);

test.each([
  ['diff.renames=true', '', 'move', '4 files +3 -3'],
  ['diff.renames=copies', '', 'move', '4 files +2 -3'],
  ['diff.renames=false', '', 'move', '6 files +41 -41'],
  ['diff.renameLimit=1', '', 'move', '6 files +41 -41'],
  ['core.bigFileThreshold=50', 'b diff', 'edit', '4 files +3 -1'],
  ['diff.lock.binary=true', 'a -diff\nb diff=lock', 'edit', '4 files +2 -0'],
])('the size under %s and %j', (setting, attributes, branch, size) =>
  under(setting, attributes, (config) => {
    const rows = lines(repo.tryGit(`${config} diff --numstat main...${branch}`).stdout).map((row) => row.split('\t'));
    const sum = (column) => rows.reduce((total, row) => total + (Number(row[column]) || 0), 0);
    expect(`${rows.length} files +${sum(0)} -${sum(1)}`).toBe(size);
    expect(repo.output(`${config} branch --list ${branch} --format=%(diffstat)`)).toBe(`${size}\n`);
  }),
);

test.each([
  ['merge', ''],
  ['diff3', 'file'],
  ['zdiff3', 'file'],
])('under merge.conflictStyle=%s, equal texts that different hunks led to conflict in %j', (style, paths) => {
  const file = (letters) => ({ file: letters.replaceAll(/./g, '$&\n') });
  const styled = startIn(sandbox, style, file('abab}baab'));
  styled.branch('topic', file('aabbab'));
  styled.save(file('abab}bab'));
  styled.git(`config merge.conflictStyle ${style}`);
  const { stdout } = styled.tryGit('merge-tree --write-tree --name-only --no-messages main topic');
  if (process.env.REFERENCE_GIT) expect(lines(stdout).slice(1).join(' ')).toBe(paths);
  expect(styled.field('conflicts', 'topic')).toBe(paths);
});

test('under merge=union, added lines land, and a deletion that the union would drop does not', () => {
  const united = startIn(sandbox, 'union', { list: 'alice\nbob\ncarol\n' });
  united.write('info/attributes', 'list merge=union\n');
  united.branch('removal', { list: 'alice\nbob\n' });
  united.branch('addition', { list: 'adam\nalice\nbob\ncarol\n' });
  united.save({ list: 'aaron\nalice\nbob\ncarol (admin)\n' });
  united.squash('addition');
  expect([united.verdict('removal'), united.verdict('addition')]).toEqual(['unknown', 'landed']);
});

test('the size is in doubt if two merge bases have the same date', () => {
  const tied = startIn(sandbox, 'tied');
  for (const name of ['left', 'right']) {
    tied.seconds = 1690000000;
    tied.branch(name, { [name]: 'new\n' });
  }
  tied.git('merge -q --no-ff --no-edit left right');
  tied.on('left', () => tied.git('merge -q --no-edit right'));
  expect(tied.refsift('branch --list left --format=%(diffstat)').stderr).toContain(
    'two merge bases have the same date',
  );
});

test.each([
  ['merge.mine.driver=true', 'list merge=mine'],
  ['merge.renormalize=true', 'list ident'],
])('%s with %j is a doubt', (setting, attributes) =>
  under(setting, attributes, (config) => {
    expect(
      repo.refsift(`${config} -c merge.directoryRenames=false branch --list edit --format=%(conflicts)`),
    ).toMatchObject({
      stdout: '?\n',
      stderr: expect.stringContaining("Git's merge of 'list' is not known"),
    });
  }),
);

test('a submodule may be ignored, and may be fast-forwarded only if it is cloned', () => {
  const modules = startIn(sandbox, 'modules', { '.gitmodules': '[submodule "m"]\npath = mod\nignore = all\n' });
  const point = (digit) =>
    modules.git(`update-index --add --cacheinfo 160000,${digit.repeat(40)},mod`) + modules.commit();
  point('1');
  modules.git('branch bump');
  modules.on('bump', () => point('2'));
  point('3');
  const ask = (config) => modules.refsift(`${config}branch --list bump --format=%(diffstat):%(conflicts)`).stdout;
  expect([ask(''), ask('-c submodule.m.ignore=none ')]).toEqual(['0 files +0 -0:mod\n', '1 file +1 -1:mod\n']);
  modules.write('modules/m/HEAD', 'ref: refs/heads/main\n');
  expect(ask('')).toBe('0 files +0 -0:?\n');
});

test('two moves of a file are in doubt if a moved directory takes one of them back', () => {
  const nested = startIn(sandbox, 'nested', { 'src/a': 'a\n', 'src/src/b': 'b\n' });
  nested.branch('up', { 'src/a': null, 'src/src/b': null, a: 'a\n', 'src/b': 'b\n' });
  nested.save({ 'src/a': null, 'src/src/b': null, 'src/src/a': 'a\n', 'src/src/src/b': 'b\n' });
  const config = '-c merge.directoryRenames=true';
  if (process.env.REFERENCE_GIT) expect(nested.tryGit(`${config} merge-tree --write-tree main up`).status).toBe(0);
  expect(nested.refsift(`${config} branch --list up --format=%(conflicts)`)).toMatchObject({
    stdout: '?\n',
    stderr: expect.stringContaining('cannot be sure'),
  });
});
