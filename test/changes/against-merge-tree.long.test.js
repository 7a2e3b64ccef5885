const { holdAgainstGit } = require('../landed/run');
const { useSandbox } = require('../support/sandbox');

const sandbox = useSandbox();

test('random squashes, rebases, picks, renames, reverts and look-alikes: no false claim, and few misses', () => {
  for (const { asked, truths, misses, wrong } of Object.values(holdAgainstGit(sandbox, { cases: 150, seed: 1 }))) {
    expect(wrong).toEqual([]);
    expect(truths).toBeGreaterThan(asked / 10);
    expect(truths).toBeLessThan(asked * 0.9);
    expect(misses.length).toBeLessThan(truths / 8);
  }
});
