const { leadsToMatch } = require('../../lib/base/leads-to');
const { seeded } = require('../support/random');

test('each answer is that of a search from scratch, and no edge is followed twice', () => {
  for (let seed = 0; seed < 300; seed++) {
    const { below, chance, some } = seeded(seed);
    const nodes = Array.from({ length: 12 }, () => ({ next: some(0, 2, () => below(12)), matches: chance(0.1) }));
    const followed = [];
    const leads = leadsToMatch(
      (node) => followed.push(node) && nodes[node].next,
      (node) => nodes[node].matches,
    );
    for (const start of some(20, 20, () => below(12))) {
      const reached = new Set(nodes[start].next);
      for (const node of reached) for (const next of nodes[node].next) reached.add(next);
      expect([seed, leads(start)]).toEqual([seed, [...reached].some((node) => nodes[node].matches)]);
    }
    expect(followed).toEqual([...new Set(followed)]);
  }
});
