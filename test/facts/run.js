// Plays fetches, rewinds, changes of settings and damage to the store, and holds every answer against one that is found
// with no cache. The histories have squashes, renames and reverts for the fetches to bring in.
// usage: node test/facts/run.js [--cases=<n>] [--seed=<first>]
const fs = require('node:fs');
const { isDeepStrictEqual, parseArgs } = require('node:util');
const { openRepository } = require('../../dist');
const { makeStoryOfCopies } = require('../landed/copies');
const { importAll } = require('../landed/merges');
const { drawSettings } = require('../landed/settings');
const { makeStory } = require('../landed/stories');
const { seeded } = require('../support/random');
const { Sandbox } = require('../support/sandbox');

const SEEDS_PER_REPOSITORY = 50;
const FIELDS = ['refname', 'landed:main', 'verdict:main', 'reason:main', 'restack:main', 'conflicts', 'diffstat'];
const ATTRIBUTES = ['', '* merge=union\n', '* binary\n', 'a -diff\n', '* merge=binary\n'];

const firstParentLine = (tip) => (tip ? [...firstParentLine(tip.parents[0]), tip] : []);

function look(repo, env, cache) {
  const warnings = [];
  const repository = openRepository(repo.dir, { env, cache, onWarning: (warning) => warnings.push(warning) });
  try {
    return { records: [...repository.refs({ fields: FIELDS })], warnings };
  } finally {
    repository.close();
  }
}

/** Returns the first step after which the cache changed an answer, if there is one. */
function play(sandbox, repo, seed, { commits, original, tips }) {
  const { below, chance, pick, some } = seeded(seed + 0.5e9);
  const branches = [tips.topic, tips.release, original, ...some(0, 2, () => pick(commits))];
  repo.write('packed-refs', branches.map(({ id }, i) => `${id} refs/heads/branch-${i}\n`).join(''));
  const store = sandbox.path('cache/facts-v1');
  fs.rmSync(store, { recursive: true, force: true });

  let [line, at, settings] = [firstParentLine(tips.main), below(4), {}];
  const damage = (change) => () => {
    for (const name of fs.existsSync(store) ? fs.readdirSync(store) : [])
      fs.writeFileSync(`${store}/${name}`, change(fs.readFileSync(`${store}/${name}`)));
  };
  const upsets = {
    rewind: () => (at = below(at + 1)),
    rewrite: () => (line = firstParentLine(pick(chance(0.5) ? commits : [tips.main]))),
    settings: () => (settings = drawSettings(sandbox, below(1000))),
    attributes: () => sandbox.write(`${repo.dir}/${pick(['', 'src/', 'lib/'])}.gitattributes`, pick(ATTRIBUTES)),
    'flipped bit': damage((file) => {
      if (file.length > 0) file[below(file.length)] ^= 1 << below(8);
      return file;
    }),
    'cut file': damage((file) => file.subarray(0, below(file.length))),
    'foreign file': damage(() => pick(['', '{}\n', '00000000\n', '\0\xff\n\n'])),
    nothing: () => undefined,
  };

  for (let step = 0, isLast = false; !isLast; step++) {
    const action = step > 0 && step < 30 && chance(0.3) ? pick(Object.keys(upsets)) : 'fetch';
    if (action === 'fetch') at += pick([1, 1, 2, 3, 8]);
    else upsets[action]();
    repo.write('refs/heads/main', `${(line[at] ?? line.at(-1)).id}\n`);
    const [cached, plain] = [true, false].map((cache) => look(repo, { ...sandbox.env, ...settings }, cache));
    if (!isDeepStrictEqual(cached, plain)) return { seed, step, action, cached, plain };
    isLast = at >= line.length && step > 3;
  }
  return undefined;
}

function differencesIn(sandbox, { cases, seed }) {
  const differences = [];
  for (let first = seed; first < seed + cases; first += SEEDS_PER_REPOSITORY) {
    const repo = sandbox.init(`cases-${first}`);
    const stories = Array.from({ length: Math.min(SEEDS_PER_REPOSITORY, seed + cases - first) }, (_, i) =>
      ((first + i) % 3 === 0 ? makeStoryOfCopies : makeStory)(first + i),
    );
    importAll(
      repo,
      stories.flatMap(({ commits }) => commits),
    );
    repo.git('update-ref -d refs/import');
    for (const [i, story] of stories.entries()) {
      for (const name of ['.gitattributes', 'src', 'lib'])
        fs.rmSync(`${repo.dir}/${name}`, { recursive: true, force: true });
      differences.push(play(sandbox, repo, first + i, story));
    }
    fs.rmSync(repo.dir, { recursive: true });
  }
  return differences.filter(Boolean);
}

if (require.main === module) {
  const option = (value) => ({ type: 'string', default: value });
  const { values } = parseArgs({ options: { cases: option('1000'), seed: option('1') } });
  const sandbox = new Sandbox();
  try {
    const differences = differencesIn(sandbox, { cases: Number(values.cases), seed: Number(values.seed) });
    if (differences.length > 0) console.dir(differences[0], { depth: null });
    console.log(
      `${values.cases} cases, ${differences.length} differ: ${differences.map(({ seed }) => seed).join(' ')}`,
    );
    process.exitCode = differences.length > 0 ? 1 : 0;
  } finally {
    sandbox.remove();
  }
}

module.exports = { differencesIn };
