// The heap against a list that is kept in order.
const { CommitQueue } = require('../../lib/history/walks/commit-queue');
const { seeded } = require('../support/random');

const ascending = (numbers) => [...numbers].sort((a, b) => a - b);

test('commits leave by priority, and in order of arrival among equals, whatever is asked in between', () => {
  const queue = new CommitQueue();
  for (let seed = 0; seed < 100; seed++) {
    const { below, chance, pick } = seeded(seed);
    const [spread, pushes, looks] = [pick([2, 20, 2 ** 40]), pick([0.4, 0.5, 0.7]), pick([0, 0.3])];
    const [list, answers, expected] = [[], [], []];
    const compare = (answer, right) => answers.push(answer) && expected.push(right);
    queue.clear();
    for (let commit = 0; commit < 300; commit++) {
      if (list.length === 0 || chance(pushes)) {
        const priority = below(spread);
        queue.push(commit, priority);
        list.splice(list.filter((entry) => entry.priority >= priority).length, 0, { commit, priority });
      } else compare(queue.pop(), list.shift().commit);
      compare(queue.size, list.length);
      if (chance(looks)) compare(queue.highestPriority, list[0]?.priority ?? -Infinity);
      if (chance(looks)) compare(ascending(queue.contents()), ascending(list.map((entry) => entry.commit)));
    }
    expect([seed, answers]).toEqual([seed, expected]);
  }
});
