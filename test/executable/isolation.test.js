// Nothing that is meant for Bun may change what the executable does. Run by `npm run test:executable`.
const fs = require('node:fs');
const net = require('node:net');
const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { sampleRepository } = require('../support/samples');
const { EXECUTABLE, ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const intruder = sandbox.write('intruder.js', "console.log('other code has run');");
// Between them these use WebAssembly, a dependency, and the modules for hashing and child programs.
const ARGS = ['list', '--output=table', '--color', '--contains=v1.0.0', '--field=refname', '--field=signature:grade'];
const run = (env, cwd = repo.dir) => sandbox.run(EXECUTABLE, ARGS, { cwd, env, timeout: 60_000 });
const usual = { status: 0, stdout: expect.stringContaining('refs/heads/topic'), stderr: '' };
const files = () => fs.readdirSync(sandbox.root, { recursive: true }).sort();
let expected;

beforeAll(() => {
  expected = run();
  expect(expected).toEqual(usual);
});

test("files for Bun in the repository or the user's home are not read", () => {
  const littered = sandbox.at('littered');
  fs.cpSync(repo.dir, littered.dir, { recursive: true });
  for (const name of ['littered/bunfig.toml', '.bunfig.toml', 'xdg/.bunfig.toml'])
    sandbox.write(name, `preload = ["${intruder}"]\n`);
  for (const name of ['.env', '.env.local', '.env.production', '.env.development'])
    sandbox.write(`littered/${name}`, 'GIT_DIR=/nowhere\n');
  for (const name of ['package.json', 'tsconfig.json']) sandbox.write(`littered/${name}`, '{ not JSON');
  for (const name of ['chalk', 'yargs'])
    sandbox.write(`littered/node_modules/${name}/index.js`, `require('${intruder}')`);
  expect(run({ XDG_CONFIG_HOME: sandbox.path('xdg') }, littered.dir)).toEqual(expected);
  expect(repo.refsift('--help', { cwd: littered.dir })).toEqual(repo.refsift('--help'));
});

test.each([
  ['BUN_BE_BUN', '1'],
  ['BUN_OPTIONS', `--preload ${intruder}`],
  ['BUN_OPTIONS', '--cpu-prof'],
  ['BUN_OPTIONS', '--version'],
  ['BUN_INSPECT_PRELOAD', intruder],
  ['BUN_JSC_dumpOptions', '1'],
  ['BUN_JSC_noSuchOption', '1'],
  ['JSC_dumpOptions', '1'],
  ['JSC_SIGNAL_FOR_GC', '9'],
  ['MIMALLOC_VERBOSE', '1'],
  ['mimalloc_show_stats', '1'],
  ['SIMDUTF_FORCE_IMPLEMENTATION', 'none'],
  ['NODE_OPTIONS', `--require ${intruder}`],
  ['NODE_OPTIONS', '--no-such-flag'],
  ['NODE_DEBUG', '*'],
  ['NODE_CHANNEL_FD', '1'],
  ['NODE_EXTRA_CA_CERTS', intruder],
])('%s=%s changes nothing', (name, value) => {
  const before = files();
  expect(run({ [name]: value })).toEqual(expected);
  expect(files()).toEqual(before);
});

test('it neither waits for a debugger nor connects to one', async () => {
  let connections = 0;
  const listener = net.createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await new Promise((resolve) => listener.listen(sandbox.path('debugger'), resolve));
  try {
    for (const variables of [
      { BUN_INSPECT: `ws+unix://${sandbox.path('inspector')}?wait=1` },
      { BUN_INSPECT: `unix://${sandbox.path('debugger')}`, BUN_INSPECT_NOTIFY: `unix://${sandbox.path('debugger')}` },
      { BUN_INSPECT_CONNECT_TO: `unix://${sandbox.path('debugger')}` },
    ]) {
      const options = { cwd: repo.dir, env: { ...sandbox.env, ...variables }, encoding: 'latin1', timeout: 30_000 };
      const { stdout, stderr } = await promisify(execFile)(EXECUTABLE, ARGS, options);
      expect({ status: 0, stdout, stderr }).toEqual(expected);
    }
  } finally {
    await new Promise((resolve) => listener.close(resolve));
  }
  expect([connections, fs.existsSync(sandbox.path('inspector'))]).toEqual([0, false]);
});

test('no variable that the runtime mentions changes the output or leaves a file', () => {
  const downloads = `${ROOT}/node_modules/.cache/refsift-bun`;
  const release = fs.readdirSync(downloads).findLast((name) => name.startsWith(`${process.platform}-${process.arch}`));
  const runtime = fs.readFileSync(`${downloads}/${release}/bin/bun`, 'latin1');
  // Strings lie end to end there, so a name also ends where the next one starts.
  const mentioned = runtime.match(/(?:BUN_|NODE_|JSC_|WTF_|UV_|Malloc|WebKit)(?:(?!BUN_|NODE_)\w){0,60}/g);
  // Those that take an address are tested above, with a socket of our own.
  const names = [...new Set(mentioned)].filter((name) => !/INSPECT|URL|PORT|PROXY|REGISTRY/.test(name));
  expect(names).toEqual(expect.arrayContaining(['BUN_BE_BUN', 'BUN_OPTIONS', 'BUN_BYTECODE_ORDER_OUT', 'NODE_ENV']));
  const before = files();
  for (const value of ['1', '0', 'true', sandbox.path('written')])
    expect(run(Object.fromEntries(names.map((name) => [name, value])))).toEqual(expected);
  expect(files()).toEqual(before);
});

test('those variables still reach the programs that it starts, and --config-env', () => {
  const signed = sandbox.init('signed');
  const people = 'author A <a@example.com> 1 +0000\ncommitter A <a@example.com> 1 +0000';
  const signature = 'gpgsig -----BEGIN PGP SIGNATURE-----\n x\n -----END PGP SIGNATURE-----';
  signed.setRefs({
    'refs/heads/main': signed.object('commit', `tree ${signed.git('mktree')}\n${people}\n${signature}\n\nx\n`),
  });
  const gpg = sandbox.write('gpg', '#!/bin/sh\necho "$BUN_OPTIONS $NODE_OPTIONS" >&2\n', 0o755);
  const env = { BUN_PROGRAM: gpg, BUN_OPTIONS: 'one', NODE_OPTIONS: 'two' };
  expect(signed.output('--config-env=gpg.program=BUN_PROGRAM list --format=%(signature)', { env })).toBe('one two\n\n');
});
