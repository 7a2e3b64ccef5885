// Holds --landed and --contains-change against `git merge-tree`, tried on every commit of random histories.
// usage: node test/landed/run.js [--git=<executable>] [--cases=<n>] [--seed=<n>]
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { parseArgs } = require('node:util');
const { openRepository } = require('../../dist');
const { lines, Sandbox } = require('../support/sandbox');
const { makeStory } = require('./stories');

const CASES_PER_REPOSITORY = 250;

function ancestorsOf(tip) {
  const found = new Set([tip]);
  for (const { parents } of found) for (const parent of parents) found.add(parent);
  return [...found];
}

/** Gives each commit its `id` and `tree`. */
function importAll(repo, commits) {
  const data = (text) => `data ${text.length}\n${text}\n`;
  const marks = new Map(commits.map((commit, i) => [commit, `:${i + 1}`]));
  const entry = ([path, { mode, text }]) =>
    mode === '160000'
      ? `M ${mode} ${createHash('sha1').update(text).digest('hex')} ${path}\n`
      : `M ${mode} inline ${path}\n${data(text)}`;
  const stream = commits.map(({ parents, files, date }, i) => {
    const links = parents.map((parent, n) => `${n ? 'merge' : 'from'} ${marks.get(parent)}\n`).join('');
    const head = `commit refs/import\nmark :${i + 1}\ncommitter C <c@example.com> ${date} +0000\n${data(String(i))}`;
    return `reset refs/import\n${head}${links}deleteall\n${Object.entries(files).map(entry).join('')}`;
  });
  repo.git(['fast-import', '--quiet', `--export-marks=${repo.path('marks')}`], { input: stream.join('') });
  const ids = lines(fs.readFileSync(repo.path('marks'), 'latin1')).map((line) => line.split(' ')[1]);
  const trees = repo.git('cat-file --batch-check=%(objectname)', { input: ids.map((id) => `${id}^{tree}\n`).join('') });
  trees.split('\n').forEach((tree, i) => Object.assign(commits[i], { id: ids[i], tree }));
}

/** The `ours` of those `[ours, theirs]` that merge cleanly into the tree of `ours`. */
function unchangedByMerge(repo, pairs, options) {
  const input = pairs.map(([ours, theirs]) => `${ours.id} ${theirs.id}\n`).join('');
  const output = repo.git(['merge-tree', '--stdin', '--no-messages', '--name-only', ...options], { input });
  const results = [...output.matchAll(/([01])\0([\da-f]{40})\0/g)];
  if (results.length !== pairs.length) throw new Error('merge-tree gave too few results');
  return new Set(pairs.flatMap(([ours], i) => (results[i][1] === '1' && results[i][2] === ours.tree ? ours : [])));
}

function changesNothing({ main, topic }) {
  const inMain = new Set(ancestorsOf(main));
  const shared = ancestorsOf(topic).filter((commit) => inMain.has(commit));
  const bases = shared.filter((commit) => !shared.some(({ parents }) => parents.includes(commit)));
  return bases.length === 1 && bases[0].tree === topic.tree;
}

/** Each check is `{ isTrue, isClaimed, isRight }`. */
function checkLanding({ tips: { main, topic }, patterns }, refs, absorbsTopic) {
  const query = { patterns: `${patterns}/topic`, fields: [`at=landed:${main.id}`] };
  const [{ at }] = refs(query);
  const history = ancestorsOf(main);
  const holds = (commit) => ancestorsOf(commit).includes(topic);
  let arrival = main;
  while (arrival.parents.length > 0 && holds(arrival.parents[0])) arrival = arrival.parents[0];
  const landings = holds(main) ? [arrival] : history.filter((commit) => absorbsTopic.has(commit));
  const isTrue = holds(main) || (landings.length > 0 && !changesNothing({ main, topic }));
  const filtersAgree =
    refs({ ...query, landed: main.id }).length === Number(at !== null) &&
    refs({ ...query, noLanded: main.id }).length === Number(at === null);
  const isRight = filtersAgree && (at === null || (isTrue && landings.some(({ id }) => id === at)));
  return { question: 'landed', isTrue, isClaimed: at !== null, isRight };
}

function checkPicks({ tips, original, patterns, shadows }, refs, absorbsOriginal) {
  const absorbs = (commit) => absorbsOriginal.has(shadows.get(commit));
  const brings = (commit) =>
    commit === original || (absorbs(commit) && commit.parents.length > 0 && !absorbs(commit.parents[0]));
  const claimed = refs({ patterns, containsChange: original.id, fields: ['name=refname:lstrip=-1'] });
  return Object.entries(tips).map(([name, tip]) => {
    const [isTrue, isClaimed] = [ancestorsOf(tip).some(brings), claimed.some((ref) => ref.name === name)];
    return { question: 'contains-change', isTrue, isClaimed, isRight: isTrue || !isClaimed };
  });
}

function checkSeeds(sandbox, seeds) {
  const repo = sandbox.init(`cases-${seeds[0]}`, '--bare');
  const [major, minor] = repo.git('version').match(/\d+/g).map(Number);
  const canIgnoreRenames = major > 2 || minor >= 50;
  const stories = seeds.map((seed) => {
    const story = makeStory(seed, { deletes: canIgnoreRenames });
    // Merging the original into a commit's shadow, which shares its parent, is cherry-picking it onto that commit.
    const shadows = new Map(story.commits.map((commit) => [commit, { ...commit, parents: story.original.parents }]));
    return { ...story, seed, shadows, patterns: `refs/heads/${seed}` };
  });
  importAll(
    repo,
    stories.flatMap(({ commits, shadows }) => [...commits, ...shadows.values()]),
  );
  const branches = stories.flatMap(({ tips, patterns }) =>
    Object.entries(tips).map(([name, { id }]) => [`${patterns}/${name}`, id]),
  );
  repo.setRefs(Object.fromEntries(branches));
  const [absorbsTopic, absorbsOriginal] = [
    ({ tips }) => ancestorsOf(tips.main).map((commit) => [commit, tips.topic]),
    ({ shadows, original }) => [...shadows.values()].map((shadow) => [shadow, original]),
  ].map((pairsOf) => unchangedByMerge(repo, stories.flatMap(pairsOf), canIgnoreRenames ? ['-Xno-renames'] : []));

  const repository = openRepository(repo.dir, { env: sandbox.env, cache: false });
  const refs = (query) => [...repository.refs(query)];
  const checks = stories.flatMap((story) =>
    [checkLanding(story, refs, absorbsTopic), ...checkPicks(story, refs, absorbsOriginal)].map((check) => ({
      ...check,
      seed: story.seed,
    })),
  );
  fs.rmSync(repo.dir, { recursive: true });
  return checks;
}

/** For each question: how many answers are truly yes, and the seeds of misses and of false claims. */
function holdAgainstGit(sandbox, { cases, seed }) {
  const tally = () => ({ asked: 0, truths: 0, misses: [], wrong: [] });
  const tallies = { landed: tally(), 'contains-change': tally() };
  for (let done = 0; done < cases; done += CASES_PER_REPOSITORY) {
    const seeds = Array.from({ length: Math.min(CASES_PER_REPOSITORY, cases - done) }, (_, i) => seed + done + i);
    for (const check of checkSeeds(sandbox, seeds)) {
      const counts = tallies[check.question];
      counts.asked++;
      counts.truths += Number(check.isTrue);
      if (check.isTrue && !check.isClaimed) counts.misses.push(check.seed);
      if (!check.isRight) counts.wrong.push(check.seed);
    }
  }
  return tallies;
}

if (require.main === module) {
  const option = (value) => ({ type: 'string', default: value });
  const { values } = parseArgs({ options: { git: option('git'), cases: option('1000'), seed: option('1') } });
  const sandbox = new Sandbox(values.git);
  try {
    const tallies = holdAgainstGit(sandbox, { cases: Number(values.cases), seed: Number(values.seed) });
    for (const [question, { asked, truths, misses, wrong }] of Object.entries(tallies)) {
      console.log(`${question}: ${asked} asked, ${truths} true, ${misses.length} missed, ${wrong.length} false`);
      console.log(`  first seeds missed: ${misses.slice(0, 12).join(' ')}; false: ${wrong.slice(0, 12).join(' ')}`);
      if (wrong.length > 0) process.exitCode = 1;
    }
  } finally {
    sandbox.remove();
  }
}

module.exports = { holdAgainstGit };
