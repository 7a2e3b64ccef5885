// Prints what `refsift/promises` costs and how it behaves in a server, as `{ name: figure }`. Linux only.
// usage: promises.mjs <small repository> <repository with a million refs> [<repository with about a thousand refs>]
import fs from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';
import * as sync from '../dist/index.mjs';
import * as promises from '../dist/promises.mjs';

const [small, forge, medium] = process.argv.slice(2);
const QUERIES = 50_000;
const SLOW_QUERIES = [{ sort: 'subject' }, { sort: '-v:refname' }, { contains: 'v5.0.0', sort: 'ahead:main' }];

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const descriptors = () => fs.readdirSync('/proc/self/fd');
const holdsFiles = () =>
  descriptors().some((fd) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(forge);
    } catch {
      return false; // it has just been closed
    }
  });

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function longestPause() {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await setTimeout(5);
  const repo = await promises.openRepository(forge);
  await repo.page({ sort: 'subject', pageSize: 20 });
  for await (const ref of repo.refs({ fields: ['refname', 'objectname'] })) void ref;
  return delay.max / 1e6;
}

async function slowestAbort() {
  const repo = await promises.openRepository(forge);
  const times = [];
  for (const query of SLOW_QUERIES)
    for (const wait of [20, 100, 250, 500]) {
      const page = repo.page({ ...query, pageSize: 1e6, signal: AbortSignal.timeout(wait) });
      const start = performance.now();
      await page.catch(() => undefined);
      while (holdsFiles()) await setTimeout(1);
      times.push(performance.now() - start - wait);
    }
  return Math.max(...times);
}

async function extraPerQuery() {
  const repos = [sync.openRepository(small), await promises.openRepository(small)];
  const times = [[], []];
  for (let i = 0; i < 4000; i++) times[i % 2].push(await timed(() => repos[i % 2].page({ pageSize: 100 })));
  return median(times[1].slice(1000)) - median(times[0].slice(1000));
}

/** Every tenth query is an iteration of the large repository that is left unfinished. */
async function levels(library) {
  const [repo, large] = await Promise.all([small, forge].map((path) => library.openRepository(path)));
  const peaks = [0, 1].map(() => ({ files: 0, megabytes: 0 }));
  for (let done = 0; done < QUERIES; done += 10) {
    const abandoned = large.refs({ patterns: 'refs/pull', fields: ['refname'] }).next();
    await Promise.all([abandoned, ...Array.from({ length: 9 }, () => repo.page({ pageSize: 2, fields: ['refname'] }))]);
    await setImmediate();
    if (done % 100) continue;
    const peak = peaks[Math.floor((2 * done) / QUERIES)];
    peak.files = Math.max(peak.files, descriptors().length);
    peak.megabytes = Math.max(peak.megabytes, Math.round(process.memoryUsage.rss() / 2 ** 20));
  }
  return peaks.map(({ files, megabytes }) => `${files}, ${megabytes} MB`).join('; then ');
}

async function memoryOfOpenIterators() {
  const repo = await promises.openRepository(medium);
  const iterators = Array.from({ length: 200 }, () => repo.refs({ sort: '-creatordate' }));
  for (const iterator of iterators) await iterator.next();
  const megabytes = Math.round(process.memoryUsage.rss() / 2 ** 20);
  await repo.close();
  return megabytes;
}

console.log(
  JSON.stringify({
    // First, while the process has used no memory for anything else.
    'Memory with 200 open sorted iterators, MB': medium && (await memoryOfOpenIterators()),
    'Longest pause of the event loop, ms': await longestPause(),
    'Slowest abort, until its files are free, ms': await slowestAbort(),
    'Added to a small query, ms': await extraPerQuery(),
    'Most descriptors and memory in each half, synchronous': await levels(sync),
    'The same, asynchronous': await levels(promises),
  }),
);
