// An empty cursor file means both "finished" and "start again", so a write that fails must leave the old cursor.
const fs = require('node:fs');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = sandbox.init('repo');
const id = repo.commit();
repo.setRefs(Object.fromEntries([...'abcd'].map((name) => [`refs/tags/${name}`, id])));
const FIRST_PAGE = 'refsift --no-cache tag --page-size=1';

test.each(['plain', 'linked'])('a %s file is replaced whole or not at all, and keeps its mode', (kind) => {
  const file = sandbox.write(`${kind}/cursor`, '', 0o640);
  const name = kind === 'plain' ? file : sandbox.path('link');
  if (kind === 'linked') fs.symlinkSync('linked/cursor', name);
  const page = `${FIRST_PAGE} --cursor-file=${name} --next-cursor-file=${name}`;
  expect(repo.shell(page).stdout).toBe('a\n');
  const failed = repo.shell(`trap '' XFSZ; ulimit -f 0; ${page}`);
  expect(failed).toMatchObject({ status: 128, stderr: expect.stringContaining('cannot write the cursor file') });
  expect(repo.shell(page).stdout).toBe('b\n');
  expect(fs.readdirSync(sandbox.path(kind))).toEqual(['cursor']);
  expect(fs.statSync(file).mode & 0o777).toBe(0o640);
  expect(fs.lstatSync(name).isSymbolicLink()).toBe(kind === 'linked');
});

test('a link to a file that does not exist yet stays a link', () => {
  fs.symlinkSync('absent', sandbox.path('dangling'));
  repo.shell(`${FIRST_PAGE} --next-cursor-file=../dangling`);
  expect(fs.readFileSync(sandbox.path('absent'), 'latin1')).toMatch(/^r1/);
});

test('pipes and open descriptors are written to', () => {
  expect(repo.shell(`${FIRST_PAGE} --next-cursor-file=/dev/stdout | cat`).stdout).toMatch(/^a\nr1/);
  const script = `exec 3>../opened 4<../opened; ${FIRST_PAGE} --next-cursor-file=/dev/fd/3; cat <&4`;
  expect(repo.shell(script).stdout).toMatch(/^a\nr1/);
  const fifo = `mkfifo ../fifo; ${FIRST_PAGE} --next-cursor-file=../fifo >/dev/null & cat ../fifo; test -p ../fifo`;
  expect(repo.shell(fifo)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^r1/) });
});
