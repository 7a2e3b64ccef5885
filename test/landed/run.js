// Holds the answers about landed work and picked changes against `git merge-tree`, in random histories.
// usage: node test/landed/run.js [--git=<executable>] [--cases=<n>] [--seed=<n>]
const fs = require('node:fs');
const { isDeepStrictEqual, parseArgs } = require('node:util');
const { openRepository } = require('../../dist');
const { Sandbox } = require('../support/sandbox');
const { definitions, mergeBasesOf } = require('./definition');
const { diffAll, importAll, withMerges } = require('./merges');
const { makeStory } = require('./stories');

const CASES_PER_REPOSITORY = 250;

/** What the product says of one story. */
function ask({ tips, original, patterns }, refs) {
  const query = {
    patterns: `${patterns}/topic`,
    fields: [`at=landed:${tips.main.id}`, `verdict=verdict:${tips.main.id}`],
  };
  const [{ at, verdict }] = refs(query);
  const filtersAgree =
    refs({ ...query, landed: tips.main.id }).length === Number(at !== null) &&
    refs({ ...query, noLanded: tips.main.id }).length === Number(at === null);
  const fields = ['name=refname:lstrip=-1', `presence=change:${original.id}`];
  const kept = refs({ patterns, containsChange: original.id, fields }).map(({ name }) => name);
  const conflicts = Object.values(tips).flatMap((base) =>
    refs({ patterns, fields: ['name=refname:lstrip=-1', `paths=conflicts:${base.id}`] }).map((ref) => ({
      ...ref,
      base,
    })),
  );
  const [{ diffstat }] = refs({ ...query, fields: ['diffstat'] });
  const touches = refs({ ...query, touches: 'src' }).length > 0;
  return { at, verdict, filtersAgree, kept, conflicts, diffstat, touches, presences: refs({ patterns, fields }) };
}

/** Each check is `{ question, isTrue, isClaimed, isRight }`. To say nothing is a miss, but it is not wrong. */
function check({ seed, tips, original, answers }, { landingsOf, presenceOf, fateOf, mergeInto }) {
  const { at, verdict, filtersAgree, kept, presences, conflicts } = answers;
  const landings = landingsOf(tips.topic, tips.main);
  const landing = landings.find(({ id }) => id === at);
  const isRight = filtersAgree && (at === null || landing !== undefined);
  const checks = [{ question: 'landed', isTrue: landings.length > 0, isClaimed: at !== null, isRight }];

  const fate = landing && fateOf(tips.topic, tips.main, landing);
  if (fate)
    checks.push({
      question: 'reverted',
      isTrue: fate === 'reverted',
      isClaimed: verdict === 'reverted',
      isRight: verdict === fate || verdict === 'unknown',
    });

  for (const { name, presence } of presences) {
    const truth = presenceOf(original, tips[name]);
    if (truth === undefined) continue;
    const filterAgrees = kept.includes(name) === (presence === 'original' || presence === 'picked');
    checks.push({
      question: 'contains-change',
      isTrue: truth !== null,
      isClaimed: presence !== null,
      isRight: filterAgrees && (presence === null || presence === truth),
    });
  }
  for (const { name, paths, base } of conflicts) {
    const truth = mergeInto(base, tips[name]);
    if (!truth || base === tips[name]) continue;
    const isRight = paths === null || truth.isClean === (paths.length === 0);
    checks.push({ question: 'conflicts', isTrue: !truth.isClean, isClaimed: paths !== null, isRight });
    checks.push({ question: 'merges cleanly', isTrue: truth.isClean, isClaimed: paths !== null, isRight });
  }
  return checks.map((each) => ({ ...each, seed }));
}

/** Git's diff may match other lines than its merge does. That counts as a miss, if the file grows by as much. */
function checkDiffs(repo, allStories) {
  const stories = allStories.filter(({ tips }) => mergeBasesOf(tips.topic, tips.main).length === 1);
  const pairs = stories.map(({ tips }) => [...mergeBasesOf(tips.topic, tips.main), tips.topic]);
  return diffAll(repo, pairs).flatMap(({ size, paths }, i) => {
    const { seed, answers } = stories[i];
    const [isExact, touches] = [isDeepStrictEqual(answers.diffstat, size), paths.some((path) => /^src\b/.test(path))];
    const growthOf = ({ files, added, removed }) => `${files} ${added - removed}`;
    return [
      {
        seed,
        question: 'diffstat',
        isTrue: size.files > 0,
        isClaimed: isExact,
        isRight: answers.diffstat === null || growthOf(answers.diffstat) === growthOf(size),
      },
      { seed, question: 'touches', isTrue: touches, isClaimed: answers.touches, isRight: touches === answers.touches },
    ];
  });
}

function checkSeeds(sandbox, seeds) {
  const repo = sandbox.init(`cases-${seeds[0]}`, '--bare');
  const stories = seeds.map((seed) => ({ ...makeStory(seed), seed, patterns: `refs/heads/${seed}` }));
  importAll(
    repo,
    stories.flatMap(({ commits }) => commits),
  );
  const branches = stories.flatMap(({ tips, patterns }) =>
    Object.entries(tips).map(([name, { id }]) => `${id} ${patterns}/${name}\n`),
  );
  repo.write('packed-refs', branches.join(''));
  const repository = openRepository(repo.dir, { env: sandbox.env, cache: false, onWarning() {} });
  for (const story of stories) {
    repo.write('refs/heads/main', `${story.tips.main.id}\n`);
    story.answers = ask(story, (query) => [...repository.refs(query)]);
  }
  const checks = withMerges(repo, (merge) => stories.flatMap((story) => check(story, definitions(merge))));
  checks.push(...checkDiffs(repo, stories));
  fs.rmSync(repo.dir, { recursive: true });
  return checks;
}

/** For each question: how many answers are truly yes, and the seeds of misses and of false claims. */
function holdAgainstGit(sandbox, { cases, seed }) {
  const tally = () => ({ asked: 0, truths: 0, misses: [], wrong: [] });
  const tallies = {
    landed: tally(),
    reverted: tally(),
    'contains-change': tally(),
    conflicts: tally(),
    'merges cleanly': tally(),
    diffstat: tally(),
    touches: tally(),
  };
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
