// Each way to read an input, by itself. In a whole query they overlap, so that one could hide a fault in another.
const fs = require('node:fs');
const calls = require('../../lib/system/calls');
const { readFile } = require('../../lib/system/files');
const { InputLog, observe, unobserved } = require('../../lib/system/inputs');
const { runProgram } = require('../../lib/system/subprocess');
const { touch } = require('../../lib/system/writing');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
let made = 0;

function scene() {
  const dir = sandbox.path(String(made++));
  const file = sandbox.write(`${dir}/file`, 'abc');
  fs.symlinkSync('file', `${dir}/link`);
  return { dir, file, link: `${dir}/link`, absent: `${dir}/absent` };
}

function logOf(action, room = Infinity) {
  const log = new InputLog(room);
  try {
    log.record(action);
  } catch (error) {
    if (!error.errno) throw error;
  }
  return log;
}

function withFile(path, use) {
  const descriptor = calls.open(path, fs.constants.O_RDONLY);
  try {
    use(descriptor);
  } finally {
    calls.close(descriptor);
  }
}

const reading =
  (length, position) =>
  ({ file }) =>
    withFile(file, (descriptor) => calls.read(descriptor, Buffer.alloc(10), 2, length, position));
const create = ({ absent }) => fs.writeFileSync(absent, '');
const append = ({ file }) => fs.appendFileSync(file, 'd');

function relink({ link }) {
  fs.rmSync(link);
  fs.symlinkSync('.', link);
}

function makeDirectory({ file }) {
  fs.rmSync(file);
  fs.mkdirSync(file);
}

test.each([
  ['the status of a file', ({ file }) => calls.stat(file), append],
  ['the status of an absent file', ({ absent }) => calls.stat(absent), create],
  ['the mode of a directory', ({ dir }) => calls.stat(dir), ({ dir }) => fs.chmodSync(dir, 0o711)],
  ['the status of a link', ({ link }) => calls.lstat(link), relink],
  ['the target of a link', ({ link }) => calls.readlink(link), relink],
  ['a real path', ({ link }) => calls.realpath(link), relink],
  ['access that was granted', ({ file }) => calls.access(file, fs.constants.F_OK), ({ file }) => fs.rmSync(file)],
  ['access that was refused', ({ absent }) => calls.access(absent, fs.constants.F_OK), create],
  ['the reason for a failure', ({ file }) => calls.realpath(`${file}/below`), makeDirectory],
  ['the names in a directory', ({ dir }) => calls.readdir(dir), create],
  ['the names in their stored order', ({ dir }) => calls.readdirUnsorted(dir), create],
  ['the kind of an entry', ({ dir }) => calls.readdirWithTypes(dir), makeDirectory],
  ['a file that opened', ({ file }) => withFile(file, () => {}), ({ file }) => fs.rmSync(file)],
  ['a file that did not open', ({ absent }) => withFile(absent, () => {}), create],
  ['the status of an open file', ({ file }) => withFile(file, calls.fstat), append],
  ['the bytes of a file', reading(1, 1), ({ file }) => fs.writeFileSync(file, 'aBc')],
  ['where a file ends', reading(8, 0), append],
])('a log notices a change in %s', (_, read, change) => {
  const paths = scene();
  const log = logOf(() => read(paths));
  expect(log.isUnchanged()).toBe(true);
  change(paths);
  expect(log.isUnchanged()).toBe(false);
});

test.each([
  ['bytes that were not read', reading(2, 0), ({ file }) => fs.writeFileSync(file, 'abX')],
  ['the times of a directory', ({ dir }) => calls.stat(dir), create],
  ['what was read unobserved', ({ file }) => unobserved(() => calls.stat(file)), append],
  ["another query's inputs", ({ file }) => logOf(() => calls.stat(file)), append],
])('a log ignores %s', (_, read, change) => {
  const paths = scene();
  const log = logOf(() => read(paths));
  change(paths);
  expect(log.isUnchanged()).toBe(true);
});

test.each([
  ['a read that fails', ({ dir }) => reading(1, 0)({ file: dir })],
  ['a read without a position', reading(1, null)],
  ['a pipe', ({ absent }) => sandbox.run('mkfifo', [absent]) && readFile(absent)],
  ['a write', ({ file }) => touch(file)],
  ['a program', ({ dir }) => runProgram({ childEnv: () => sandbox.env }, ['true'], { cwd: dir })],
])('a log is abandoned after %s', (_, action) => {
  const log = logOf(() => action(scene()));
  expect([log.isAbandoned, log.isUnchanged()]).toEqual([true, false]);
});

test('a log is abandoned when checking it would take long', () => {
  const read = (times) => () => Array.from({ length: times }, () => observe(() => 1));
  expect([2048, 2049].map((times) => logOf(read(times)).isAbandoned)).toEqual([false, true]);
});

test('a log is abandoned when it outgrows its room', () => {
  const read = () => observe(() => 'x'.repeat(10_000));
  expect([20_000, 10_000].map((room) => logOf(read, room).isAbandoned)).toEqual([false, true]);
});
