// What differs on Windows. It needs only Node and the build: run it there, or through scripts/check-windows.mjs.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { openRepositories, openRepository } = require('../../dist');
const promises = require('../../dist/promises');

assert.equal(process.platform, 'win32');
const root = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'refsift-')));
const slashed = (name) => name.replaceAll('\\', '/');
const sources = path.join(root, 'src (x86)');
const [first, second] = ['a', 'b\u00e9'].map((name) => path.join(sources, name));
for (const copy of [first, second]) fs.cpSync(path.join(__dirname, '../fixtures/files.git'), copy, { recursive: true });
after(() => fs.rmSync(root, { recursive: true }));

function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

function refsift(args, env = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [path.join(__dirname, '../../bin/refsift.js'), ...args],
    {
      cwd: root,
      env: { ...process.env, HOME: root, ...env },
      encoding: 'utf8',
    },
  );
  return { status, output: stdout + stderr };
}

test('globs may have backslashes, and paths are printed with slashes', () => {
  const list = (glob) => refsift(['list', `--repos=${glob}`, '--format=%(repository)', 'refs/heads/main']).output;
  const both = `${slashed(first)}\n${slashed(second)}\n`;
  for (const glob of ['src (x86)\\*', 'src (x86)\\**', 's*\\{a,b*}']) assert.equal(list(`${root}\\${glob}`), both);
  assert.equal(list('.\\src (x86)\\a\\'), './src (x86)/a\n');
  const found = openRepositories(path.join(sources, '*')).format('%(repository)\n', { patterns: 'refs/heads/main' });
  assert.equal([...found].join(''), both);
});

test('no other printed path mixes separators', () => {
  const env = { HOME: undefined, LOCALAPPDATA: root, GIT_ALTERNATE_OBJECT_DIRECTORIES: path.join(second, 'objects') };
  assert.equal(refsift(['cache', 'status'], env).output.split('\n')[0], `directory: ${slashed(root)}/refsift`);
  assert.equal(refsift(['-C', first, 'alternates'], env).output.split('\t')[0], `${slashed(second)}/objects`);
  assert.equal(
    refsift([`--git-dir=${first}`, 'list', '--count=1', '--format=%(repository)'], { GIT_WORK_TREE: first }).output,
    `${slashed(first)}\n`,
  );
});

test("Git for Windows' system config is read", () => {
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', PATH: root };
  const status = (more) => refsift(['-C', first, 'list'], { ...env, ...more }).status;
  for (const install of ['portable', 'Programs/Git'])
    write(`${install}/etc/gitconfig`, `[safe]\ndirectory = ${slashed(first).toUpperCase()}\n`);
  write('portable/cmd/git.exe', '');
  assert.deepEqual([{}, { PATH: path.join(root, 'portable/cmd') }, { LOCALAPPDATA: root }].map(status), [128, 0, 0]);
});

test('as in Git, a loose ref is found in any case, but listed and matched only in its own', () => {
  const repo = openRepository(second);
  const [{ objectname }] = repo.refs({ patterns: 'refs/heads/main' });
  write('src (x86)/b\u00e9/refs/heads/Feature/One', `${objectname}\n`);
  const listed = (patterns) => [...repo.format('%(refname)', { patterns })];
  assert.equal(repo.exists('refs/heads/feature/one'), true);
  assert.deepEqual([listed('refs/heads/feature/'), listed('refs/heads/Feature/')], [[], ['refs/heads/Feature/One']]);
});

test('the asynchronous library, from a file URL', async () => {
  const repo = await promises.openRepository(pathToFileURL(first));
  assert.deepEqual((await repo.page({ pageSize: 2 })).refs, openRepository(first).page({ pageSize: 2 }).refs);
});
