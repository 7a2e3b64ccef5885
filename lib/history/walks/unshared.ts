// How many commits of a history lie outside some shared part, as from `git rev-list --count <commit> --not <others>`.
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { Marks } from './marks';
import type { CommitTest } from './walks';

/** Every ancestor of a shared commit must be shared too. The counts are kept, so refs with common commits share the work. */
export function unsharedCounter(commits: Commits, isShared: CommitTest): (commit: Commit) => number {
  const { ancestry } = commits;
  const [counts, lastVisits] = [new Marks(), new Marks()];
  const isOwn = (commit: Commit): boolean => lastVisits.get(commit) !== 0 || !isShared(commit);
  const ownParents = (commit: Commit): Commit[] => {
    commits.load(commit);
    return ancestry.parentsOf(commit).filter(isOwn);
  };

  let visit = 0;
  const countByWalking = (tip: Commit): number => {
    visit++;
    let count = 0;
    for (let pending = [tip], commit; (commit = pending.pop()) !== undefined; count++) {
      commits.load(commit);
      for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) {
        if (lastVisits.get(parent) === visit || !isOwn(parent)) continue;
        lastVisits.set(parent, visit);
        pending.push(parent);
      }
    }
    return count;
  };

  return (tip) => {
    if (counts.get(tip) === 0 && isShared(tip)) return 0;
    // A commit with one such parent has exactly one commit more than that parent.
    const line: Commit[] = [];
    let commit = tip;
    for (let parents; counts.get(commit) === 0 && (parents = ownParents(commit)).length === 1; commit = parents[0])
      if (line.push(commit) > commits.count) throw commits.cycleAt(commit);
    let count = counts.get(commit) || countByWalking(commit);
    counts.set(commit, count);
    for (const above of line.reverse()) counts.set(above, ++count);
    return count;
  };
}
