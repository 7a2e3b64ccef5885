// A commit-graph still lists a commit that has been pruned. Whether the graph's commits are looked up one at a time or
// all together, a ref to such a commit passes no filter on history.
const fs = require('node:fs');
const { COST } = require('../../lib/base/break-even');
const { openRepository } = require('../../lib/index');
const { ObjectStore } = require('../../lib/objects/object-store');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();
const USUAL = { ...COST };

/** A branch for each commit of a line, and `side` on a child of the last. */
function makeRepository(isPruned) {
  const repo = sandbox.init(`pruned-${isPruned}`, '--bare');
  const ids = repo.importCommits(Array.from({ length: 30 }, (_, i) => ({ parents: i ? [i - 1] : [], date: 1e9 + i })));
  const line = Object.fromEntries(ids.map((id, i) => [`refs/heads/line/${i + 10}`, id]));
  repo.setRefs(line);
  const side = repo.git(`commit-tree -m side -p ${ids.at(-1)} ${ids[0]}^{tree}`).trim();
  repo.setRefs({ 'refs/heads/side': side });
  repo.git('commit-graph write --reachable');
  repo.git('pack-objects -q --revs objects/pack/pack', { input: `${isPruned ? ids.at(-1) : side}\n` });
  fs.rmSync(repo.path(`objects/${side.replace(/../, '$&/')}`), { force: true });
  return { repo, first: ids[0], names: [...Object.keys(line), ...(isPruned ? [] : ['refs/heads/side'])] };
}

afterEach(() => {
  Object.assign(COST, USUAL);
  jest.restoreAllMocks();
});

describe.each([true, false])('pruned: %s', (isPruned) => {
  const { repo, first, names } = makeRepository(isPruned);

  test.each([
    ['one at a time', 0],
    ['all together', 1e9],
  ])('%s', (_, objectFound) => {
    Object.assign(COST, { graphByte: 0, objectFound });
    const join = jest.spyOn(ObjectStore.prototype, 'markPacked');
    const repository = openRepository(repo.dir, { env: sandbox.env, cache: false });
    expect([...repository.format('%(refname)', { contains: first, patterns: 'refs/heads' })]).toEqual(names);
    expect(join.mock.calls.length > 0).toBe(objectFound > 0);
  });
});
