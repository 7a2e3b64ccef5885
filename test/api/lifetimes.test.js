// Each runs in a process of its own, which can count its descriptors and must end by itself.
const fs = require('node:fs');
const { withRefs } = require('../support/samples');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const repo = withRefs(
  sandbox,
  'many',
  Array.from({ length: 20_000 }, (_, i) => `refs/heads/${i}`),
);
const onLinux = fs.existsSync('/proc/self/fd') ? describe : describe.skip;

function run(entry, body) {
  const program = `import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { openRepository } from '${ROOT}/dist/${entry}.mjs';
const target = (fd) => { try { return fs.readlinkSync('/proc/self/fd/' + fd); } catch { return ''; } };
const held = () => fs.readdirSync('/proc/self/fd').filter((fd) => target(fd).includes('packed-refs')).length;
const released = async (collects) => { for (let i = 0; i < 500 && held(); i++) { if (collects) gc(); await setTimeout(10); } return held(); };
const repo = await openRepository('.');
${body}`;
  const { status, stdout, stderr } = sandbox.run(
    process.execPath,
    ['--expose-gc', '--input-type=module', '-e', program],
    { cwd: repo.dir, timeout: 25_000 },
  );
  expect([status, stderr]).toEqual([0, '']);
  return stdout.trim();
}

onLinux.each(['index', 'promises'])('%s', (entry) => {
  test('abandoned iterations share their descriptors, and lose them when collected', () => {
    const body = `let kept = [];
for (let i = 0; i < 100; i++) await kept[kept.push(repo.refs()) - 1].next();
const before = held();
kept = null;
console.log(before > 0 && before <= 4, await released(true));`;
    expect(run(entry, body)).toBe('true 0');
  });

  test('disposal of an iterator, or of the repository, frees the files', () => {
    const dispose = entry === 'index' ? 'Symbol.dispose' : 'Symbol.asyncDispose';
    const body = `for (const disposesAll of [false, true]) {
  const refs = repo.refs();
  await refs.next();
  const before = held();
  await (disposesAll ? repo : refs)[${dispose}]();
  console.log(before, held());
}`;
    expect(run(entry, body)).toBe('1 0\n1 0');
  });

  test('an unfinished iteration does not keep the program alive', () => {
    expect(run(entry, 'globalThis.refs = repo.refs(); console.log((await refs.next()).value.refname);')).toBe(
      'refs/heads/0',
    );
  });
});

// It takes this many queries for the code that V8 compiles meanwhile to count for little.
test('finished queries are freed in a script that never waits', () => {
  const body = `const used = () => (gc(), process.memoryUsage().heapUsed);
const ask = (from) => { for (let i = from; i < from + 1500; i++) [...repo.format('%(refname)', { patterns: 'refs/heads/none-' + i })]; };
ask(0);
const before = used();
ask(1500);
ask(3000);
console.log(Math.round((used() - before) / 3000));`;
  expect(Number(run('index', body))).toBeLessThan(700);
});

onLinux('an abort', () => {
  test('frees the files of an iteration that nobody is reading', () => {
    const body = `const controller = new AbortController();
const refs = repo.refs({ signal: controller.signal });
await refs.next();
const before = held();
controller.abort();
console.log(before, await released(false), await refs.next().catch(({ name }) => name));`;
    expect(run('promises', body)).toBe('1 0 AbortError');
  });
});
