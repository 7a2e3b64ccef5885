// Fails the first file operation of a query, then the second, and so on: once and from then on, with an error, a short
// read and an early end of file. Every line printed must be right, status 0 must mean that all were printed, no file
// may stay open, and the cache must be right afterwards.
// usage: node test/failed-reads/run.js [--most=<operations to fail in each query>] [--query=<part of it>] [<group>...]
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { faultsOf, withFault } = require('../support/faulty-fs');
const { runInProcess } = require('../support/in-process');
const { seeded } = require('../support/random');
const { lines, Sandbox } = require('../support/sandbox');
const { SCENARIOS } = require('./scenarios');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { most: { type: 'string', default: 'Infinity' }, query: { type: 'string', default: '' } },
});

const sandbox = new Sandbox();
const env = { ...sandbox.env, REFSIFT_CACHE_MIN_COMMITS: '1' };
const ask = (repo, query) => runInProcess(['-C', repo.dir, ...query.split(' ')], { env, timeout: 60_000 });
const [cache, savedCache] = [env.REFSIFT_CACHE_DIR, sandbox.path('saved-cache')];
const remove = (directory) => fs.rmSync(directory, { recursive: true, force: true });

function restoreCache() {
  remove(cache);
  if (fs.existsSync(savedCache)) fs.cpSync(savedCache, cache, { recursive: true });
}

function isSubsequence(some, all) {
  let at = 0;
  return some.every((line) => (at = all.indexOf(line, at) + 1) > 0);
}

function judge({ repo, query }, expected, { status, stdout, stderr, openFiles }) {
  if (/internal error/.test(stderr)) return stderr;
  if (status === 0 && stdout !== expected) return `status 0 with a different answer, after: ${stderr}`;
  // Among many repositories, the listing goes on after the one that failed.
  const isRight = status === 1 ? isSubsequence(lines(stdout), lines(expected)) : expected.startsWith(stdout);
  if (!isRight) return `a wrong line before: ${stderr}`;
  if (status !== 0 && !/^(fatal|error): /m.test(stderr)) return `status ${status} in silence`;
  if (openFiles !== 0) return `${openFiles} files left open`;
  if (fs.existsSync(cache) && ask(repo, query).stdout !== expected) return 'a different answer from the cache';
  return status === 0 ? 'right' : 'refused';
}

const counts = { operations: 0, right: 0, refused: 0, wrong: 0 };
const { chance } = seeded(1);

function failEachOperation(scenario) {
  const { repo, query, hasWarmCache } = scenario;
  [cache, savedCache].forEach(remove);
  if (hasWarmCache) {
    ask(repo, 'cache build');
    fs.renameSync(cache, savedCache);
  }
  restoreCache();
  const { status, stdout, stderr, operations } = withFault({}, () => ask(repo, query));
  if (status !== 0 || !stdout) throw new Error(`${query} lists nothing: ${stderr}`);

  for (const [at, operation] of operations.entries()) {
    if (!chance(Number(values.most) / operations.length)) continue;
    counts.operations++;
    for (const fault of faultsOf(operation))
      for (const lasts of [false, true]) {
        restoreCache();
        const verdict = judge(
          scenario,
          stdout,
          withFault({ fault, at, lasts }, () => ask(repo, query)),
        );
        if (verdict === 'right' || verdict === 'refused') counts[verdict]++;
        else if (counts.wrong++ < 10)
          console.log(
            `${path.basename(repo.dir)} ${query}: ${fault} ${lasts ? 'from' : 'at'} ${operation} ${at}: ${verdict}`,
          );
      }
  }
}

for (const group of positionals.length > 0 ? positionals : Object.keys(SCENARIOS))
  SCENARIOS[group](sandbox)
    .filter(({ query }) => query.includes(values.query))
    .forEach(failEachOperation);
sandbox.remove();
console.log(`${counts.operations} operations: ${counts.right} right, ${counts.refused} refused, ${counts.wrong} wrong`);
process.exitCode = counts.wrong ? 1 : 0;
