// A repository's files cannot configure the executable's runtime; the user's variables can.
// Run by `npm run test:executable`.
const fs = require('node:fs');
const { sampleRepository } = require('../support/samples');
const { EXECUTABLE, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sampleRepository(sandbox);
const intruder = sandbox.write('intruder.js', "console.log('other code has run');");
// Between them these use WebAssembly, a dependency, and the modules for hashing and child programs.
const ARGS = ['list', '--output=table', '--color', '--contains=v1.0.0', '--field=refname', '--field=signature:grade'];
const run = (env, cwd = repo.dir) => sandbox.run(EXECUTABLE, ARGS, { cwd, env, timeout: 60_000 });
const usual = { status: 0, stdout: expect.stringContaining('refs/heads/topic'), stderr: '' };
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

test('BUN_OPTIONS gives flags to the runtime, and leaves the arguments alone', () => {
  const profiles = sandbox.path('profiles');
  expect(run({ BUN_OPTIONS: `--cpu-prof --cpu-prof-dir=${profiles}` })).toEqual(expected);
  expect(fs.readdirSync(profiles)).toEqual([expect.stringMatching(/\.cpuprofile$/)]);
});

test("the runtime's variables reach the programs that it starts, and --config-env", () => {
  const signed = sandbox.init('signed');
  const people = 'author A <a@example.com> 1 +0000\ncommitter A <a@example.com> 1 +0000';
  const signature = 'gpgsig -----BEGIN PGP SIGNATURE-----\n x\n -----END PGP SIGNATURE-----';
  signed.setRefs({
    'refs/heads/main': signed.object('commit', `tree ${signed.git('mktree')}\n${people}\n${signature}\n\nx\n`),
  });
  const gpg = sandbox.write('gpg', '#!/bin/sh\necho "$BUN_OPTIONS $NODE_OPTIONS" >&2\n', 0o755);
  const env = { BUN_PROGRAM: gpg, BUN_OPTIONS: '--smol', NODE_OPTIONS: 'two' };
  expect(signed.output('--config-env=gpg.program=BUN_PROGRAM list --format=%(signature)', { env })).toBe(
    '--smol two\n\n',
  );
});
