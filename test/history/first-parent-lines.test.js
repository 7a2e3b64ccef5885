const { onFirstParentLines } = require('../../lib/history/walks/first-parent-lines');
const { seeded } = require('../support/random');

test('the answer is that of following every line to its end, whatever the dates', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { below, chance, some } = seeded(seed);
    const parents = Array.from({ length: 40 }, (_, i) =>
      i === 0 || chance(0.05) ? -1 : Math.max(0, i - 1 - below(4)),
    );
    const dates = parents.map((_, i) => [i, 0, below(40)][seed % 3]);
    const ancestry = { firstParent: (commit) => parents[commit], date: (commit) => dates[commit] };
    const tips = some(1, 4, () => below(40));
    const expected = new Set();
    for (const tip of tips) for (let commit = tip; commit >= 0; commit = parents[commit]) expected.add(commit);
    const isOnLine = onFirstParentLines({ ancestry, count: 40, load() {} }, tips);
    const asked = some(30, 30, () => below(40));
    expect({ seed, on: asked.filter(isOnLine) }).toEqual({ seed, on: asked.filter((commit) => expected.has(commit)) });
  }
});
