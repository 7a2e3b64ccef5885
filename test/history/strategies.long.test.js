// Each way of answering a question about history, forced in turn, against the definition. The source is loaded here
// rather than the build, so that the costs which choose among the ways can be set.
const fs = require('node:fs');
const { COST } = require('../../lib/base/break-even');
const { GraphLoader } = require('../../lib/history/graph-loader');
const { GraphOpener } = require('../../lib/history/graph-opener');
const { Painter } = require('../../lib/history/walks/painter');
const { Trunk } = require('../../lib/history/walks/trunk');
const { openRepository } = require('../../lib/index');
const { seeded } = require('../support/random');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const USUAL = { ...COST };
const NO_GENERATIONS = { firstCredit: 0, walkStep: 0 };
const ROUNDS = Number(process.env.HISTORIES ?? 40);

/** Each gives its costs, and what must and must not have been used by the end. */
const STRATEGIES = {
  painting: [() => ({ ...NO_GENERATIONS, graphByte: Infinity }), { paints: true, opensGraph: false }],
  generations: [
    () => ({ firstCredit: Infinity, graphByte: Infinity, trunkCommit: Infinity }),
    { paints: false, trunk: false },
  ],
  trunks: [() => ({ firstCredit: Infinity, trunkCommit: 0 }), { paints: false, trunk: true }],
  'generations earned in mid-query': [
    ({ below }) => ({ firstCredit: 0, walkStep: 500 + below(4000), graphByte: Infinity }),
    { paints: true, trunk: true },
  ],
  'the graph at once, decoded whole': [
    () => ({ ...NO_GENERATIONS, graphByte: 0, rowDecoded: 0 }),
    { opensGraph: true, loadsWhole: true },
  ],
  'the graph at once, row by row': [
    () => ({ ...NO_GENERATIONS, graphByte: 0, rowDecoded: Infinity }),
    { opensGraph: true, loadsWhole: false },
  ],
  'the graph in mid-query, row by row': [
    ({ below }) => ({ ...NO_GENERATIONS, graphByte: 20 + below(300), rowDecoded: Infinity }),
    { paints: true, opensGraph: true, loadsWhole: false },
  ],
  'the graph in mid-query, after some generations, and decoded whole later': [
    ({ below }) => ({
      firstCredit: below(300_000),
      walkStep: below(4000),
      graphByte: 20 + below(300),
      rowDecoded: below(3000),
    }),
    { paints: true, opensGraph: true, loadsWhole: true, trunk: true },
  ],
};
const CLOCKS = [
  (i) => i * 60,
  (i, { below, chance }) => i * 60 - (chance(0.2) ? below(3000) : 0),
  (_, { below }) => below(5000),
  (i) => -i,
  () => 0,
];

function makeCase(seed) {
  const random = seeded(seed);
  const { below, chance, pick, some } = random;
  const [clock, reach, width] = [pick(CLOCKS), pick([3, 8, 40]), pick([2, 3, 5])];
  const history = some(10, 120, (i) => ({
    parents:
      i === 0 || chance(0.03)
        ? []
        : [...new Set(some(1, chance(0.4) ? width : 1, () => i - 1 - below(Math.min(i, reach))))],
    date: 1500000000 + clock(i, random),
  }));
  const repo = sandbox.init(`history-${seed}`, '--bare');
  const ids = repo.importCommits(history);
  const order = ids.map((_, i) => i).sort(() => below(3) - 1);
  const names = order.map((_, place) => `refs/heads/b${String(place).padStart(3, '0')}`);
  repo.git('commit-graph write --stdin-commits', {
    input: ids.slice(0, pick([ids.length, ids.length >> 1])).join('\n'),
  });
  repo.write('packed-refs', order.map((commit, place) => `${ids[commit]} ${names[place]}\n`).join(''));
  const upstreams = order.map(() => below(order.length));
  fs.appendFileSync(
    repo.path('config'),
    upstreams.map((place, own) => `[branch "${names[own].slice(11)}"]\nremote = .\nmerge = ${names[place]}\n`).join(''),
  );
  const ancestors = [];
  for (const [i, { parents }] of history.entries())
    ancestors.push(new Set([i, ...parents.flatMap((parent) => [...ancestors[parent]])]));
  return { seed, repo, history, ids, order, upstreams, ancestors };
}

function checkQuestions({ seed, repo, history, ids, order, upstreams, ancestors }, random) {
  const repository = openRepository(repo.dir, { env: sandbox.env, cache: false });
  const ask = (query, field = 'objectname') => [
    seed,
    field,
    query,
    Array.from(repository.refs({ ...query, fields: [`value=${field}`] }), ({ value }) => value),
  ];
  const expectAnswer = (answer, expected) => expect(answer).toEqual([...answer.slice(0, 3), expected]);
  const only = (a, b) => [...ancestors[a]].filter((commit) => !ancestors[b].has(commit)).length;
  const counts = (tip, base) => ({ ahead: only(tip, base), behind: only(base, tip) });
  const idsOf = (commits) => commits.map((commit) => ids[commit]);
  const firstParents = (commit) => (commit === undefined ? [] : [commit, ...firstParents(history[commit].parents[0])]);

  const given = random.some(1, 3, () => random.below(ids.length));
  const [base] = given;
  expectAnswer(
    ask({ contains: idsOf(given) }),
    idsOf(order.filter((tip) => given.some((commit) => ancestors[tip].has(commit)))),
  );
  expectAnswer(
    ask({ merged: idsOf(given) }),
    idsOf(order.filter((tip) => given.some((commit) => ancestors[commit].has(tip)))),
  );
  expectAnswer(
    ask({}, `ahead-behind:${ids[base]}`),
    order.map((tip) => counts(tip, base)),
  );
  expectAnswer(
    ask({}, 'upstream:track'),
    order.map((tip, place) => counts(tip, order[upstreams[place]])),
  );

  const line = firstParents(base);
  const forks = order.map((tip) => line.findIndex((commit) => firstParents(tip).includes(commit)));
  const others = order.flatMap((tip, place) => (tip === base ? [] : forks[place] + 1 || Infinity));
  const best = Math.min(...others) === Infinity ? -1 : others.indexOf(Math.min(...others));
  const exclude = `refs/heads/b${String(order.indexOf(base)).padStart(3, '0')}`;
  expectAnswer(
    ask({ exclude }, `is-base:${ids[base]}`),
    others.map((_, place) => place === best),
  );
}

const cases = Array.from({ length: ROUNDS }, (_, seed) => makeCase(seed));
afterEach(() => {
  Object.assign(COST, USUAL);
  jest.restoreAllMocks();
});

test.each(Object.entries(STRATEGIES))('%s', (_, [costs, uses]) => {
  const used = { paints: false, trunk: false, opensGraph: false, loadsWhole: false };
  for (const [name, type, method] of [
    ['paints', Painter, 'restart'],
    ['trunk', Trunk, 'compare'],
    ['opensGraph', GraphOpener, 'open'],
    ['loadsWhole', GraphLoader, 'enterPiece'],
  ]) {
    const original = type.prototype[method];
    jest.spyOn(type.prototype, method).mockImplementation(function (...args) {
      used[name] = true;
      return original.apply(this, args);
    });
  }
  for (const made of cases) {
    const random = seeded(made.seed);
    Object.assign(COST, costs(random));
    checkQuestions(made, random);
  }
  expect(used).toMatchObject(uses);
});
