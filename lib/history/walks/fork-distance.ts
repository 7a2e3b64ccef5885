// The measure behind %(is-base): how many first parents down from a tip does another branch's line join the tip's line?
//
// Once two lines of first parents meet, they stay together. So both are followed, always stepping the line that is at
// the newer commit, until one line reaches a commit that the other has passed.
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { Marks } from './marks';

const NEVER = 2 ** 31 - 1;

/** Returns a function that gives that distance for a commit, or Infinity if the two lines never join. */
export function forkDistances(commits: Commits, tip: Commit): (other: Commit) => number {
  const { ancestry } = commits;
  /** Set for the tip's line as far as `lineEnd`, and for every commit of an earlier answer's trail. */
  const distances = new Marks();
  let lineEnd = tip;
  distances.set(tip, 1);

  const dateOf = (commit: Commit): number => {
    if (commit === NO_COMMIT) return -Infinity;
    commits.load(commit);
    return ancestry.date(commit);
  };

  const extendLine = (): void => {
    const parent = ancestry.firstParent(lineEnd);
    if (parent !== NO_COMMIT && distances.get(parent) !== 0) throw commits.cycleAt(parent);
    if (parent !== NO_COMMIT) distances.set(parent, distances.get(lineEnd) + 1);
    lineEnd = parent;
  };

  return (other) => {
    if (other === tip) return 0;
    const trail = new Set<Commit>();
    let commit = other;
    while (commit === NO_COMMIT ? lineEnd !== NO_COMMIT : distances.get(commit) === 0) {
      if (dateOf(lineEnd) > dateOf(commit)) {
        extendLine();
        if (trail.has(lineEnd)) commit = lineEnd;
      } else {
        if (trail.has(commit)) throw commits.cycleAt(commit);
        trail.add(commit);
        commit = ancestry.firstParent(commit);
      }
    }
    const distance = commit === NO_COMMIT ? NEVER : distances.get(commit);
    for (const passed of trail) {
      if (passed === commit) break;
      distances.set(passed, distance);
    }
    return distance === NEVER ? Infinity : distance;
  };
}
