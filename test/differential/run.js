// Runs random commands in random repositories through Git and refsift, and reports each difference.
// usage: node test/differential/run.js [--git=<executable>] [--cases=300] [--seed=1] [--keep]
const { parseArgs, isDeepStrictEqual } = require('node:util');
const { runCli } = require('../support/in-process');
const { seeded } = require('../support/random');
const { essentials, isModernGit, Sandbox } = require('../support/sandbox');
const { makeCommand } = require('./commands');
const { makeRepository } = require('./repositories');

const CASES_PER_REPOSITORY = 50;
const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: { git: text('git'), cases: text('300'), seed: text('1'), keep: { type: 'boolean' } },
});

const sandbox = new Sandbox(values.git);
const isModern = isModernGit(values.git);
const totals = { same: 0, listings: 0, different: 0 };

/** An older Git names the object behind a tag in this message, and not the tag. */
const comparable = (result) =>
  essentials(isModern ? result : { ...result, stderr: result.stderr.replace(/^error: object \w+/m, 'error: object') });

for (let round = 0; round * CASES_PER_REPOSITORY < Number(values.cases); round++) {
  const seed = Number(values.seed) + round;
  const random = seeded(seed);
  const { repo, ...facts } = makeRepository(sandbox, `seed-${seed}`, random, isModern);
  const env = {
    ...sandbox.env,
    TZ: random.pick(['UTC', 'America/St_Johns', 'Asia/Kolkata', 'EST5EDT', 'XYZ-3:30']),
    REFSIFT_CACHE_MIN_COMMITS: random.pick(['1', '1000']),
  };
  for (let i = 0; i < CASES_PER_REPOSITORY; i++) {
    const { args, input } = makeCommand(random, facts, isModern);
    const theirs = comparable(repo.tryGit(args, { env, input }));
    const ours = comparable(runCli(['-C', repo.dir, ...args], { env, input }));
    if (theirs.status === 0 && theirs.stdout) totals.listings++;
    if (isDeepStrictEqual(ours, theirs)) totals.same++;
    else if (totals.different++ < 20)
      console.log(
        `${repo.dir}, TZ=${env.TZ}: ${JSON.stringify(args)} ${JSON.stringify(input ?? '')}\n${firstDifference(theirs, ours)}`,
      );
  }
}

function firstDifference(theirs, ours) {
  const [expected, actual] = [theirs, ours].map(({ status, messages, stdout }) => [
    `${status} ${messages.join(' | ')}`,
    ...stdout.split('\n'),
  ]);
  const at = [...expected, ''].findIndex((line, i) => line !== actual[i]);
  return `  git:     ${JSON.stringify(expected[at])}\n  refsift: ${JSON.stringify(actual[at])}`;
}

if (!values.keep) sandbox.remove();
console.log(`${totals.same} the same (${totals.listings} of them listings), ${totals.different} different`);
process.exitCode = totals.different ? 1 : 0;
