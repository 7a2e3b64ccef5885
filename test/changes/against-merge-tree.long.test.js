const { holdAgainstGit } = require('../landed/run');
const { REFERENCE_GIT, testWithReferenceGit, useSandbox } = require('../support/sandbox');

// Git 2.39 finds conflicts in some tangles of renames that Git 2.56 merges cleanly.
const sandbox = useSandbox(REFERENCE_GIT);

testWithReferenceGit('random histories under random settings: no false answer, and few in doubt', () => {
  for (const { asked, truths, doubts, wrong } of Object.values(holdAgainstGit(sandbox, { cases: 150, seed: 1 }))) {
    expect(wrong).toEqual([]);
    expect(truths).toBeGreaterThan(asked / 10);
    expect(truths).toBeLessThan(asked * 0.9);
    expect(doubts.length).toBeLessThan(asked / 20);
  }
});

testWithReferenceGit('histories whose files are all near copies: no false answer', () => {
  const wrongIn = (options) =>
    Object.values(holdAgainstGit(sandbox, { copies: true, defaults: true, ...options })).flatMap(({ wrong }) => wrong);
  expect(wrongIn({ cases: 100, seed: 1 })).toEqual([]);
  // In these, a commit that never touches the change's file alters which file Git takes it to have become.
  expect([599, 1554, 1631, 1796, 1797].flatMap((seed) => wrongIn({ cases: 1, seed }))).toEqual([]);
  // A directory below the one with the new file that is split, or only seems so, and a file that Git overlooks.
  expect([47, 506, 3062, 9676, 11369, 952, 9902].flatMap((seed) => wrongIn({ cases: 1, seed }))).toEqual([]);
});

describe('rare histories get no false answer', () => {
  const SEEDS = {
    'a revert on a side branch whose merge leaves the file alone': [1644, 1698, 2863],
    'a file that moves to a path that the change knew, and that was free again': [3398],
    'a revert of a doubtful pick beside a sure one': [3573],
    'a move on both sides, where only ours is past the limit on renames': [6546],
    'a size that hangs on where a block rests among repeated lines': [3678, 9584],
    'a file that both sides made a link, one of them with the same bytes': [4448, 4707, 4714],
    'a namesake that only shows where its directory went, and has a rival': [6152, 6317],
    'a line that starts with a NUL': [6052],
    'a move onto a file of the side that gave the old path another kind': [3540, 4050, 5095, 5122, 6234, 6821],
    'a change of kind against a move, under merge.renormalize or into a directory': [3729, 3746, 3957, 5243, 6692],
    'a file that follows its directory to where something is in the way': [3946, 8105],
    'a move onto another file, which goes by the attributes of the old path': [8306],
    'a file that has only one place to go, where renames are turned off': [62],
    'other tangles': [6206, 6495, 7282, 7506, 8720],
  };
  for (const [kind, seeds] of Object.entries(SEEDS))
    testWithReferenceGit(kind, () => {
      const tallies = seeds.flatMap((seed) => Object.values(holdAgainstGit(sandbox, { cases: 1, seed })));
      expect(tallies.flatMap(({ wrong }) => wrong)).toEqual([]);
    });
});
