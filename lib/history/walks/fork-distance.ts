import { withRoomFor } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';

const NEVER = 2 ** 31 - 1;

/** How far down the first parents of `tip` the first parents of another commit join them; Infinity if they never do. */
export function forkDistances(commits: Commits, tip: Commit): (other: Commit) => number {
  const { ancestry } = commits;
  commits.loadAncestors(tip);
  let distances = new Int32Array(commits.count);
  for (let commit = tip, distance = 1; commit !== NO_COMMIT; commit = ancestry.firstParent(commit))
    distances[commit] = distance++;

  return (other) => {
    if (other === tip) return 0;
    commits.loadAncestors(other);
    distances = withRoomFor(distances, commits.count);
    let known = other;
    while (known !== NO_COMMIT && distances[known] === 0) known = ancestry.firstParent(known);
    const distance = known === NO_COMMIT ? NEVER : distances[known];
    for (let commit = other; commit !== known; commit = ancestry.firstParent(commit)) distances[commit] = distance;
    return distance === NEVER ? Infinity : distance;
  };
}
