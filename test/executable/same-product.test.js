// What depends on the runtime, compared between the executable and Node. Run by `npm run test:executable`, which also
// runs the ordinary tests of the CLI on the executable: signatures, encodings, completion and the rest.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { sampleRepository, withRefs } = require('../support/samples');
const { CLI, EXECUTABLE, ROOT, testWith, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const many = withRefs(
  sandbox,
  'many',
  Array.from({ length: 50_000 }, (_, i) => `refs/heads/${i}`),
);

function underNode(args) {
  const options = { cwd: repo.dir, env: sandbox.env, encoding: 'latin1' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
  return { status, stdout, stderr };
}

test('the tests find no Node on their PATH, and run the executable', () => {
  expect(repo.shell('command -v node').status).toBe(1);
  expect(fs.realpathSync(sandbox.path('bin/refsift'))).toBe(EXECUTABLE);
});

test.each([
  '--help',
  '-h',
  '--version',
  '--revision',
  '--',
  '-- list',
  'help list',
  'help fields',
  'branch -h',
  'cache --help',
  'cache nonsense',
  'completion bash',
  'completion zsh',
  'completion fish',
  'list --sotr=refname',
  'list --output=table --color',
  'list --repos=../{sample,none} --count=2',
  '-C nowhere list',
])('%s prints what it does under Node', (command) => {
  expect(repo.refsift(command)).toEqual(underNode(command.split(' ')));
});

test('text in a legacy encoding, and wide characters', () => {
  const people = 'author A <a@example.com> 1 +0000\ncommitter A <a@example.com> 1 +0000';
  const commit = `tree ${repo.git('mktree')}\n${people}\nencoding Shift_JIS\n\n\x93\xfa\x96\x7b\n`;
  repo.setRefs({ 'refs/legacy': repo.object('commit', commit) });
  const args = ['list', '--output=table', '--field=subject', '--field=refname', 'refs/legacy'];
  expect(Buffer.from(repo.output(args), 'latin1').toString()).toContain('日本');
  expect(repo.refsift(args)).toEqual(underNode(args));
});

(process.platform === 'linux' ? test : test.skip)('arguments, variables and directories that are not UTF-8', () => {
  const script = String.raw`name=$'caf\xe9'
    git init -q "../$name" && cd "../$name" && git commit -q --allow-empty -m x && git branch "$name" &&
    refsift list --format="%(refname) $name" "refs/heads/$name" &&
    cd .. && GIT_DIR="$name/.git" refsift branch --list "$name" && refsift -C "$name" branch --list "$name" &&
    ln -s "$(command -v refsift)" git-refs && cd "$name" && ../git-refs list --format="$name" --count=1 && rm ../git-refs`;
  expect(repo.shell(script)).toEqual({
    status: 0,
    stdout: 'refs/heads/caf\xe9 caf\xe9\n  caf\xe9\n  caf\xe9\ncaf\xe9\n',
    stderr: '',
  });
});

test('a closed pipe ends it in silence, by SIGPIPE', async () => {
  expect(many.shell('refsift list --format="%(refname)" | head -n 1; echo "${PIPESTATUS[0]}"')).toEqual({
    status: 0,
    stdout: 'refs/heads/0\n141\n',
    stderr: '',
  });
  const child = spawn(EXECUTABLE, ['list'], { cwd: many.dir, env: sandbox.env });
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([null, 'SIGPIPE']);
});

test.each(['SIGINT', 'SIGTERM'])('%s ends it in the middle of a listing', async (signal) => {
  const child = spawn(EXECUTABLE, ['list'], { cwd: many.dir, env: sandbox.env });
  await once(child.stdout, 'readable');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
});

testWith('script')('on a terminal it knows the width, and Ctrl-C ends it', async () => {
  const onTerminal = (command) => ['-qec', `stty cols 30 && exec refsift ${command}`, '/dev/null'];
  const widthOf = ({ stdout }) =>
    Math.max(
      ...Buffer.from(stdout, 'latin1')
        .toString()
        .split(/\r?\n/)
        .map((line) => line.length),
    );
  const table = 'list --output=table --color=never';
  const narrow = widthOf(sandbox.run('script', onTerminal(`${table} 2>/dev/null`), { cwd: repo.dir }));
  expect(narrow).toBeGreaterThan(0);
  expect(narrow).toBeLessThanOrEqual(30);
  expect(widthOf(repo.refsift(table))).toBeGreaterThan(30);

  const child = spawn('script', onTerminal('list'), { cwd: many.dir, env: sandbox.env });
  await once(child.stdout, 'readable');
  await new Promise((resolve) => child.stdin.write('\x03', resolve));
  child.stdout.resume();
  expect(await once(child, 'exit')).toEqual([130, null]);
});

test.each([
  ['symbolic link', fs.symlinkSync],
  ['copy', fs.copyFileSync],
])('as a %s named git-refs, it is `git refs`', (kind, make) => {
  const link = sandbox.path(kind, 'git-refs');
  fs.mkdirSync(path.dirname(link));
  make(EXECUTABLE, link);
  const env = { PATH: `${path.dirname(link)}${path.delimiter}${sandbox.env.PATH}` };
  expect(repo.git('refs list', { env })).toBe(repo.git('for-each-ref'));
  expect(sandbox.run(link, ['exists', 'refs/heads/main'], { cwd: repo.dir }).status).toBe(0);
  expect(sandbox.run(link, ['branch'], { cwd: repo.dir }).status).toBe(129);
});

// Nothing can look inside the executable, so its source is watched under the Bun that compiled it.
test.each([
  ['list', []],
  ['list --output=table --color', ['chalk']],
  ['list --repos=../{sample,none} --count=1', ['fast-glob']],
])('%s loads the dependencies %j and no others', (command, expected) => {
  const print = `import('${ROOT}/scripts/executable/bun.mjs').then((bun) => console.log(bun.fetchBun(bun.hostTarget())))`;
  const bun = sandbox.run(process.execPath, ['-e', print]).stdout.trim();
  const spy = sandbox.write(
    'spy.js',
    "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  );
  const args = ['--preload', spy, `${ROOT}/lib/cli/executable.ts`, ...command.split(' '), 'refs/heads'];
  const { stderr } = sandbox.run(bun, ['--no-install', ...args], { cwd: repo.dir });
  expect(stderr).toContain('lib/cli/main.ts');
  const dependencies = fs.readdirSync(`${ROOT}/dist/vendor`).map((name) => path.basename(name, '.js'));
  expect(dependencies.filter((name) => stderr.includes(`/node_modules/${name}/`))).toEqual(expected);
});
