// The library inside programs that were started with unusual flags, preloads, globals or permissions.
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo');
const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';
// A worker cannot change directory, so this preload throws there.
const preload = sandbox.write('preload.js', "process.chdir('.');");

function ask(entry, flags, { env, before = '' } = {}) {
  const program = `${before}
  (async () => require('${ROOT}/dist/${entry}.js').openRepository('.'))()
    .then((repo) => repo.currentBranch())
    .then(console.log, (error) => console.log(error.code, error.message));`;
  const args = ['--no-warnings', ...flags, sandbox.write('ask.js', program)];
  const { stdout, stderr } = sandbox.run(process.execPath, args, { cwd: repo.dir, env });
  return stdout + stderr;
}

describe.each(['index', 'promises'])('%s', (entry) => {
  test.each([
    [['--require', preload]],
    [['--import', preload]],
    [['--allow-natives-syntax', '--max-old-space-size=500', '--title=host']],
    [['--disallow-code-generation-from-strings', '--disable-proto=throw', '--frozen-intrinsics']],
    [[PERMISSION, '--allow-worker', '--allow-fs-read=*']],
    [[PERMISSION, '--allow-worker', '--allow-fs-read', '*']],
    [[PERMISSION, '--allow-fs-read', '*', '--allow-worker', '--require', preload.replace('preload', 'empty')]],
  ])('works under %j', (flags) => {
    sandbox.write('empty.js', '');
    expect(ask(entry, flags)).toBe('main\n');
  });

  test.each([`--require ${preload}`, `${PERMISSION} --allow-worker --allow-fs-read "*"`])(
    'works under NODE_OPTIONS=%s',
    (NODE_OPTIONS) => {
      expect(ask(entry, [], { env: { NODE_OPTIONS } })).toBe('main\n');
    },
  );

  test("works with a browser's timers, as under jsdom", () => {
    const before = `const timers = require('node:timers');
    globalThis.setTimeout = (work, delay) => Number(timers.setTimeout(work, delay).unref());
    delete globalThis.setImmediate;
    delete globalThis.structuredClone;`;
    expect(ask(entry, [], { before })).toBe('main\n');
  });

  test.each(['flags', 'NODE_OPTIONS'])(
    'keeps to the permissions in %s, and names the file that was denied',
    (place) => {
      const readable = [ROOT, sandbox.path('ask.js'), repo.dir].map((path) => `--allow-fs-read=${path}`);
      const flags = [PERMISSION, '--allow-worker', ...readable];
      const said = place === 'flags' ? ask(entry, flags) : ask(entry, [], { env: { NODE_OPTIONS: flags.join(' ') } });
      expect(said).toMatch(/^IO_ERROR cannot access '\/.+': /);
    },
  );
});
