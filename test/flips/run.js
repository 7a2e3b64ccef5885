// Flips one bit at a time in a repository's objects. A query must then give the right answer or an error, and a healthy
// clone that shares the cache must still get the right answer.
// One flip in four is of a commit-graph that has a receipt, and keeps the file's size and modification time.
// usage: node test/flips/run.js [--flips=300] [--seed=1]
const fs = require('node:fs');
const { parseArgs } = require('node:util');
const { runCli } = require('../support/in-process');
const { seeded } = require('../support/random');
const { Sandbox } = require('../support/sandbox');
const { LAYOUTS, makeRepository } = require('./repositories');

const { values } = parseArgs({
  options: { flips: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } },
});

const HISTORY_QUERY = 'list --format=%(refname)%(describe)%(ahead-behind:b3) --no-contains=b1 refs/heads';
const queriesFor = ({ shortId }) => [
  HISTORY_QUERY,
  'list',
  'list --format=%(objectsize)%(*objecttype)%(*objectname)',
  'list --format=%(objectsize:disk)%(deltabase)',
  'list --format=%(raw)%(*subject) --sort=creatordate',
  'list --format=%(objectname:short=4)',
  'list --format=%(refname) --merged=b4',
  `list --format=%(refname) --contains=${shortId}`,
  'list --format=%(refname) --points-at=b2',
  'list --format=%(refname) --skip-broken --since=@1500000900',
  'list --format=%(refname) --points-at=main:file',
];

const sandbox = new Sandbox();
const env = { ...sandbox.env, REFSIFT_CACHE_MIN_COMMITS: '1' };
const ask = (repo, query) => runCli(['-C', repo.dir, ...query.split(' ')], { env, timeout: 20_000 });
const emptyCache = () => fs.rmSync(env.REFSIFT_CACHE_DIR, { recursive: true, force: true });

const subjects = Object.keys(LAYOUTS).map((layout) => {
  const { repo, ...facts } = makeRepository(sandbox, layout);
  const healthy = sandbox.at(`${layout}-healthy`);
  fs.cpSync(repo.dir, healthy.dir, { recursive: true });
  const answers = new Map(queriesFor(facts).map((query) => [query, ask(healthy, query)]));
  for (const [query, { status, stdout }] of answers)
    if (status !== 0 || !stdout) throw new Error(`${query} lists nothing`);
  const files = fs
    .readdirSync(repo.path('objects'), { recursive: true })
    .map((name) => repo.path(`objects/${name}`))
    .filter((file) => fs.statSync(file).isFile() && !file.endsWith('/packs'))
    .sort();
  for (const file of files) fs.chmodSync(file, 0o644);
  return { layout, repo, healthy, answers, files };
});

function flip(file, bit) {
  const [descriptor, byte] = [fs.openSync(file, 'r+'), Buffer.alloc(1)];
  fs.readSync(descriptor, byte, 0, 1, bit >> 3);
  byte[0] ^= 1 << (bit & 7);
  fs.writeSync(descriptor, byte, 0, 1, bit >> 3);
  fs.closeSync(descriptor);
}

const LONG_AGO = 1500000000;
const graphsAmong = (files) => files.filter((file) => /(commit-graph|\.graph)$/.test(file));
const filesIn = (directory) => fs.readdirSync(directory, { recursive: true }).map((name) => `${directory}/${name}`);

/** Picks a file of the repository's graph, or else of the cache's, and has refsift verify it. */
function verifiedGraph({ repo, files }, pick) {
  if (graphsAmong(files).length === 0) ask(repo, 'cache build');
  const graphs = graphsAmong(graphsAmong(files).length > 0 ? files : filesIn(env.REFSIFT_CACHE_DIR));
  for (const file of graphs) fs.utimesSync(file, LONG_AGO, LONG_AGO);
  // A file that has only just changed gets no receipt.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  ask(repo, HISTORY_QUERY);
  const receipts = filesIn(`${env.REFSIFT_CACHE_DIR}/receipts-v1`).map((file) => fs.readFileSync(file, 'latin1'));
  if (receipts.filter((text) => text.endsWith('verified\n')).length !== graphs.length)
    throw new Error('a receipt is missing');
  return pick(graphs);
}

function judge({ repo, healthy, answers }, query, buildsCache) {
  const { status, stdout, stderr } = ask(repo, query);
  const expected = answers.get(query).stdout;
  if (/internal error/.test(stderr)) return stderr;
  // What was printed before an error must be right as far as it goes.
  if (status === 0 ? stdout !== expected : !expected.startsWith(stdout)) return `a different answer, after: ${stderr}`;
  if (status !== 0 && !/^(fatal|error): /m.test(stderr)) return `status ${status} in silence`;
  if (buildsCache) ask(repo, 'cache build');
  if (fs.existsSync(env.REFSIFT_CACHE_DIR) && ask(healthy, HISTORY_QUERY).stdout !== answers.get(HISTORY_QUERY).stdout)
    return 'a different answer from the cache';
  return status === 0 ? 'right' : 'refused';
}

const counts = { right: 0, refused: 0, wrong: 0 };
for (let i = 0; i < Number(values.flips); i++) {
  const seed = Number(values.seed) + i;
  const { below, chance, pick } = seeded(seed);
  const subject = pick(subjects);
  const isVerified = seed % 4 === 0;
  emptyCache();
  const file = isVerified ? verifiedGraph(subject, pick) : pick(subject.files);
  const query = isVerified ? HISTORY_QUERY : pick([...subject.answers.keys()]);
  const bit = below(fs.statSync(file).size * 8);
  flip(file, bit);
  if (isVerified) fs.utimesSync(file, LONG_AGO, LONG_AGO);
  const verdict = judge(subject, query, chance(0.3));
  if (subject.files.includes(file)) flip(file, bit);
  if (verdict === 'right' || verdict === 'refused') counts[verdict]++;
  else if (counts.wrong++ < 10) console.log(`--seed=${seed}: bit ${bit} of ${file}, ${query}: ${verdict}`);
}
sandbox.remove();
console.log(`${counts.right} right, ${counts.refused} refused, ${counts.wrong} wrong`);
process.exitCode = counts.wrong ? 1 : 0;
