// The tests behind --contains and --merged. Each visits a commit once, however many refs are asked about.
import { withRoomFor } from '../../base/typed-arrays';
import type { Commit } from '../ancestry';
import type { Commits } from '../commits';

export type CommitTest = (commit: Commit) => boolean;

const [UNKNOWN, NO, YES] = [0, 1, 2];

/** Whether a commit has any of `targets` among its ancestors, itself included. */
export function containsAny(commits: Commits, targets: Commit[]): CommitTest {
  let answers = new Uint8Array(0);
  let floor = Infinity;
  for (const target of targets) {
    commits.loadAncestors(target);
    floor = Math.min(floor, commits.ancestry.generation[target]);
    answers = withRoomFor(answers, commits.count);
    answers[target] = YES;
  }

  const path: Commit[] = [];
  const search = (tip: Commit): number => {
    commits.loadAncestors(tip);
    if (answers.length < commits.count) answers = withRoomFor(answers, commits.count);
    const known = answers;
    const { firstEdge, endEdge, parents, generation } = commits.ancestry;
    path.push(tip);
    while (path.length > 0) {
      const commit = path[path.length - 1];
      // A commit no higher than the lowest target cannot descend from one.
      const end = generation[commit] > floor ? endEdge[commit] : 0;
      let edge = firstEdge[commit];
      while (edge < end && known[parents[edge]] === NO) edge++;
      if (edge < end && known[parents[edge]] === UNKNOWN) path.push(parents[edge]);
      else {
        known[commit] = edge < end ? YES : NO;
        path.pop();
      }
    }
    return known[tip];
  };
  return (commit) => ((commit < answers.length && answers[commit]) || search(commit)) === YES;
}

/** Whether a commit is among the ancestors of any of `tips`, themselves included. */
export function mergedIntoAny(commits: Commits, tips: Commit[]): CommitTest {
  for (const tip of tips) commits.loadAncestors(tip);
  const reached = new Uint8Array(commits.count);
  for (const tip of tips) markAncestors(commits, tip, reached, 1);
  return (commit) => commit < reached.length && reached[commit] !== 0;
}

/** Gives `mark` to the ancestors of `tip` that have none yet, and counts them. They must all be loaded. */
export function markAncestors(commits: Commits, tip: Commit, marks: Int32Array | Uint8Array, mark: number): number {
  if (marks[tip] !== 0) return 0;
  const { firstEdge, endEdge, parents } = commits.ancestry;
  const pending = [tip];
  let count = 0;
  marks[tip] = mark;
  for (let commit = pending.pop(); commit !== undefined; commit = pending.pop(), count++)
    for (let edge = firstEdge[commit]; edge < endEdge[commit]; edge++)
      if (marks[parents[edge]] === 0) {
        marks[parents[edge]] = mark;
        pending.push(parents[edge]);
      }
  return count;
}
