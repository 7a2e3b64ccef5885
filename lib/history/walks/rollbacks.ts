import { emptyId, sameId } from '../../base/object-id';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { Marks } from './marks';

const FARTHEST_ROLLBACK = 100;

/**
 * Returns a function that gives the nearest commit on a commit's first-parent line with the same tree, as after
 * `git restore --source=v1 .`, or NO_COMMIT. A commit that changes nothing is no rollback.
 */
export function rollbacksIn(commits: Commits): (commit: Commit) => Commit {
  const [tree, other, starts] = [emptyId(commits.hash), emptyId(commits.hash), new Marks()];
  /** The first bits of a commit's tree, which tell nearly all trees apart. Never 0. */
  const startOf = (commit: Commit): number => {
    if (starts.get(commit) === 0) {
      commits.load(commit);
      starts.set(commit, commits.treeOf(commit, tree)[0] | 1);
    }
    return starts.get(commit);
  };

  return (commit) => {
    const start = startOf(commit);
    let earlier = commits.ancestry.firstParent(commit);
    for (let distance = 0; distance <= FARTHEST_ROLLBACK && earlier !== NO_COMMIT; distance++) {
      if (startOf(earlier) === start && sameId(commits.treeOf(commit, tree), commits.treeOf(earlier, other)))
        return distance > 0 ? earlier : NO_COMMIT;
      earlier = commits.ancestry.firstParent(earlier);
    }
    return NO_COMMIT;
  };
}
