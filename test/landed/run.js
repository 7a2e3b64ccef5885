// Holds every answer about contents against Git, in random histories under random settings. An answer must equal Git's
// or be in doubt. A seed always gives the same case, so a long run can be split by its first seed.
// usage: node test/landed/run.js [--git=<executable>] [--cases=<n>] [--seed=<first>] [--defaults] [--copies]
// --defaults keeps Git's default settings. --copies takes copies.js and reshuffles.js for stories.js and tangles.js.
const fs = require('node:fs');
const { isDeepStrictEqual, parseArgs } = require('node:util');
const { openRepository } = require('../../dist');
const { Sandbox } = require('../support/sandbox');
const { makeStoryOfCopies } = require('./copies');
const { contains, definitions, mergeBasesOf } = require('./definition');
const { diffAll, importAll, withMerges } = require('./merges');
const { makeReshuffle } = require('./reshuffles');
const { drawSettings } = require('./settings');
const { makeStory } = require('./stories');
const { makeTangle } = require('./tangles');

/** These share a repository, its settings and its Git processes. */
const SEEDS_PER_REPOSITORY = 50;

function makeCase(seed, copies) {
  const { commits, original, tips } = (copies ? makeStoryOfCopies : makeStory)(seed);
  // A branch that is younger than its landing counts as a copy from the base, which is no matter of contents.
  for (const commit of commits) if (!contains(tips.main, commit)) commit.date -= 1000;
  const [root, left, right] = (copies ? makeReshuffle : makeTangle)(seed);
  const pairs = Object.values(tips).flatMap((base) => Object.values(tips).map((branch) => [base, branch]));
  return {
    seed,
    original,
    tips,
    commits: [...commits, root, left, right],
    branches: { ...tips, left, right },
    merges: [...pairs.filter(([base, branch]) => base !== branch), [left, right], [right, left]],
    diffs: [
      [tips.main, tips.topic],
      [left, right],
      [right, left],
    ].filter((pair) => mergeBasesOf(...pair).length === 1),
  };
}

/** Returns a function that gives the product's record for one branch, if it is listed, and whether there was a warning. */
function asker(repo, env) {
  let hasWarned;
  const repository = openRepository(repo.dir, { env, cache: false, onWarning: () => (hasWarned = true) });
  return ({ id }, query) => {
    hasWarned = false;
    const [record] = repository.refs({ patterns: `refs/heads/at-${id}`, fields: ['refname'], ...query });
    return { ...record, isListed: record !== undefined, hasWarned };
  };
}

/** What the product says of one case. */
function answersOf({ tips, original, merges, diffs }, repo, ask) {
  const { main, topic } = tips;
  return {
    landing: ask(topic, { fields: [`at=landed:${main.id}`, `verdict=verdict:${main.id}`] }),
    filters: [{ landed: main.id }, { noLanded: main.id }].map((filter) => ask(topic, filter).isListed),
    presences: Object.values(tips).map((tip) => ({
      ...ask(tip, { fields: [`presence=change:${original.id}`] }),
      isKept: ask(tip, { containsChange: original.id }).isListed,
    })),
    merges: merges.map(([base, branch]) => ({
      ...ask(branch, { fields: [`paths=conflicts:${base.id}`] }),
      filter: ask(branch, { conflicts: base.id }),
    })),
    diffs: diffs.map(([base, branch]) => {
      repo.write('refs/heads/main', `${base.id}\n`);
      return { ...ask(branch, { fields: ['diffstat'] }), touches: ask(branch, { touches: 'src' }).isListed };
    }),
  };
}

const check = (question, isTrue, isExact, isInDoubt) => ({
  question,
  isTrue,
  isInDoubt,
  isRight: isExact || isInDoubt,
});

function* checkHistory({ tips, original, answers }, { landingsOf, presenceOf, fateOf }) {
  const { at, verdict } = answers.landing;
  const landings = landingsOf(tips.topic, tips.main);
  const landing = landings.find(({ id }) => id === at);
  const isExact = at === null ? landings.length === 0 : landing !== undefined;
  const filtersAgree = isDeepStrictEqual(answers.filters, [at !== null, at === null]);
  yield check(
    'landed',
    landings.length > 0,
    isExact && filtersAgree,
    filtersAgree && at === null && verdict === 'unknown',
  );

  const fate = landing && fateOf(tips.topic, tips.main, landing);
  if (fate) yield check('reverted', fate === 'reverted', verdict === fate, verdict === 'unknown');

  for (const [i, { presence, isKept, hasWarned }] of answers.presences.entries()) {
    const truth = presenceOf(original, Object.values(tips)[i]);
    const filterAgrees = isKept === (presence === 'original' || presence === 'picked');
    yield check(
      'has the change',
      truth !== null,
      filterAgrees && presence === truth,
      filterAgrees && presence === null && hasWarned,
    );
  }
}

function* checkMerges({ merges, answers }, { mergeInto }) {
  for (const [i, { paths, hasWarned, filter }] of answers.merges.entries()) {
    const truth = mergeInto(...merges[i]);
    if (!truth) continue;
    yield check('conflicts', !truth.isClean, filter.isListed !== truth.isClean, !filter.isListed && filter.hasWarned);
    // Even the likeliest paths must be right about whether the merge is clean.
    const isFair = paths === null || truth.isClean === (paths.length === 0);
    yield check(
      'paths that conflict',
      !truth.isClean,
      isFair && isDeepStrictEqual(paths, truth.paths),
      isFair && hasWarned,
    );
  }
}

function checkDiffs(repo, env, cases) {
  const asked = cases.flatMap(({ seed, diffs, answers }) =>
    diffs.map((pair, i) => ({ seed, pair, ...answers.diffs[i] })),
  );
  const steps = asked.map(({ pair }) => [...mergeBasesOf(...pair), pair[1]]);
  return diffAll(repo, env, steps).flatMap(({ size, paths }, i) => {
    const { seed, diffstat, hasWarned, touches } = asked[i];
    const isTouched = paths.some((path) => /^src\b/.test(path));
    return [
      { seed, ...check('diffstat', size.added > 0, isDeepStrictEqual(diffstat, size), hasWarned) },
      { seed, ...check('touches', isTouched, touches === isTouched, false) },
    ];
  });
}

function checkSeeds(sandbox, seeds, env, copies) {
  const repo = sandbox.init(`cases-${seeds[0]}`);
  const cases = seeds.map((seed) => makeCase(seed, copies));
  importAll(
    repo,
    cases.flatMap(({ commits }) => commits),
  );
  const ids = new Set(cases.flatMap(({ branches }) => Object.values(branches).map(({ id }) => id)));
  repo.write('packed-refs', Array.from(ids, (id) => `${id} refs/heads/at-${id}\n`).join(''));
  const ask = asker(repo, { ...sandbox.env, ...env });
  for (const each of cases) each.answers = answersOf(each, repo, ask);
  const checks = withMerges(repo, env, (merge) =>
    cases.flatMap((each) =>
      [checkHistory, checkMerges].flatMap((checksOf) =>
        Array.from(checksOf(each, definitions(merge)), (result) => ({ ...result, seed: each.seed })),
      ),
    ),
  );
  checks.push(...checkDiffs(repo, env, cases));
  fs.rmSync(repo.dir, { recursive: true });
  return checks;
}

/** For each question: how many answers are truly yes, and the seeds of those in doubt and of those that are false. */
function holdAgainstGit(sandbox, { cases, seed, defaults, copies }) {
  const tallies = {};
  for (let first = seed; first < seed + cases;) {
    const block = Math.floor(first / SEEDS_PER_REPOSITORY);
    const end = Math.min((block + 1) * SEEDS_PER_REPOSITORY, seed + cases);
    const seeds = Array.from({ length: end - first }, (_, i) => first + i);
    const env = defaults ? {} : drawSettings(sandbox, block);
    for (const result of checkSeeds(sandbox, seeds, env, copies)) {
      const tally = (tallies[result.question] ??= { asked: 0, truths: 0, doubts: [], wrong: [] });
      tally.asked++;
      tally.truths += Number(result.isTrue);
      if (result.isInDoubt) tally.doubts.push(result.seed);
      if (!result.isRight) tally.wrong.push(result.seed);
    }
    first = end;
  }
  return tallies;
}

if (require.main === module) {
  const option = (value) => ({ type: 'string', default: value });
  const flag = { type: 'boolean' };
  const { values } = parseArgs({
    options: { git: option('git'), cases: option('1000'), seed: option('1'), defaults: flag, copies: flag },
  });
  const sandbox = new Sandbox(values.git);
  const firstOf = (seeds) => [...new Set(seeds)].slice(0, 12).join(' ');
  try {
    const tallies = holdAgainstGit(sandbox, { ...values, cases: Number(values.cases), seed: Number(values.seed) });
    for (const [question, { asked, truths, doubts, wrong }] of Object.entries(tallies)) {
      const share = ((100 * doubts.length) / asked).toFixed(1);
      console.log(
        `${question}: ${asked} asked, ${truths} true, ${doubts.length} in doubt (${share}%), ${wrong.length} false`,
      );
      console.log(`  first seeds in doubt: ${firstOf(doubts)}; false: ${firstOf(wrong)}`);
      if (wrong.length > 0) process.exitCode = 1;
    }
  } finally {
    sandbox.remove();
  }
}

module.exports = { holdAgainstGit };
