// Which thread runs what. Each test is a process of its own, which records the messages that go to its workers.
const { withRefs } = require('../support/samples');
const { ROOT, useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const names = (length) => Array.from({ length }, (_, i) => `refs/heads/${i}`);
withRefs(sandbox, 'many', names(20_000));
withRefs(sandbox, 'few', names(10));
// Sorting this one takes far longer than reading a few batches of `many`. Its broken ref comes first.
withRefs(sandbox, 'huge', names(400_000)).write('refs/heads/!broken', 'x');

function run(body) {
  const program = `import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { openRepository } from '${ROOT}/dist/promises.mjs';
const sent = [];
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message) {
  sent.push({ thread: this.threadId, ...message });
  postMessage.call(this, message);
};
const threadsOf = (test) => sent.filter(test).map(({ thread }) => thread);
const started = (method) => threadsOf(({ call }) => call?.method === method);
const SLOW = { sort: ['subject', '-v:refname'], pageSize: 400_000, count: 400_000, fields: ['refname'] };
const opened = async (repo) => { const refs = repo.refs({ fields: ['refname'] }); await refs.next(); return refs; };
const readSome = async (refs) => { for (let i = 0; i < 2500; i++) await refs.next(); };
console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { status, stdout, stderr } = sandbox.run(process.execPath, [
    '--expose-gc',
    '--input-type=module',
    '-e',
    program,
  ]);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test.each([1, 3, 6])('threads: %i is the size of the pool', (threads) => {
  const body = `const repo = await openRepository('few', { threads: ${threads} });
await Promise.all(Array.from({ length: 12 }, () => repo.currentBranch()));
return new Set(started('currentBranch')).size;`;
  expect(run(body)).toBe(threads);
});

test('a bad number of threads is refused', () => {
  const body = `const open = (threads) => openRepository('few', { threads }).then(() => 'opened', ({ message }) => message);
return Promise.all([0, 1.5, '2', null].map(open));`;
  expect(run(body)).toEqual([...Array(3).fill('threads must be a whole number of at least 1'), 'opened']);
});

test('a query keeps off the thread of an open iterator', () => {
  const body = `const repo = await openRepository('many', { threads: 2 });
const refs = await opened(repo);
await repo.currentBranch();
await refs.return();
return [started('refs'), started('currentBranch')];`;
  expect(run(body)).toEqual([[1], [2]]);
});

test('a query that holds up an iterator moves to a free thread, and gives its answer and its warnings once', () => {
  const body = `const warnings = [];
const repo = await openRepository('many', { threads: 2 });
let hasWarned;
const warned = new Promise((resolve) => (hasWarned = resolve));
const huge = await openRepository('huge', { threads: 2, onWarning: (message) => hasWarned(warnings.push(message)) });
const [first, second] = [await opened(repo), await opened(repo)];
const page = huge.page(SLOW);
await warned;
await readSome(first);
const { refs } = await page;
await second.return();
return [started('refs'), started('page'), refs.length, refs[0].refname, warnings];`;
  expect(run(body)).toEqual([[1, 2], [1, 2], 400_000, 'refs/heads/399999', ['ignoring broken ref refs/heads/!broken']]);
});

test('a query goes to the free thread that has served its repository', () => {
  const body = `const [one, other] = await Promise.all(['few', 'many'].map((path) => openRepository(path, { threads: 2 })));
for (const repo of [other, one, other, other, one]) await repo.currentBranch();
return [started('verify'), started('currentBranch')];`;
  expect(run(body)).toEqual([
    [1, 2],
    [2, 1, 2, 2, 1],
  ]);
});

test.each([
  ['close()', 'await repo.close();'],
  [
    'garbage collection',
    'repo = null; for (let i = 0; i < 500 && !closed().length; i++) { gc(); await setTimeout(10); }',
  ],
])('%s frees a repository on every thread that has served it', (_, ending) => {
  const body = `let repo = await openRepository('few', { threads: 3 });
const closed = () => threadsOf(({ closes }) => closes === sent[0].call.source.number);
await Promise.all([1, 2, 3].map(() => repo.currentBranch()));
const before = closed();
${ending}
return [before, closed()];`;
  expect(run(body)).toEqual([[], [1, 2, 3]]);
});

test('an open iterator keeps its repository from being collected', () => {
  const body = `const refs = await opened(await openRepository('many'));
for (let i = 0; i < 5; i++) { gc(); await setTimeout(10); }
let count = 1;
for await (const _ of refs) count++;
return count;`;
  expect(run(body)).toBe(20_000);
});

test('a directory that fails to open is not kept', () => {
  const body = `await openRepository('.').catch(() => undefined);
return threadsOf(({ closes }) => closes);`;
  expect(run(body)).toEqual([1]);
});

test('jobs that share a thread and a repository each have their own environment', () => {
  const body = `const env = { ...process.env, TZ: 'UTC' };
const repo = await openRepository('many', { threads: 1, env });
const zones = () => repo.format('%(creatordate:format-local:%z)');
const [early, late] = [zones(), zones()];
await early.next();
env.TZ = 'JST-9';
await late.next();
await readSome(early);
return [(await early.next()).value, (await late.next()).value];`;
  expect(run(body)).toEqual(['+0000', '+0900']);
});
