import type { Commit } from '../ancestry';
import { MergeBases } from './merge-bases';
import type { CommitTest, Walks } from './walks';

/**
 * The commits that a merge joins to a set from outside. The set must hold every descendant of its commits. Without a
 * parent in the set, the merge is where the set begins, and there are none. An unrelated history is left out: with no
 * merge base, its merge can only add files, and cannot take away what the set has.
 */
export function newcomersAt(walks: Walks, merge: Commit, isInSet: CommitTest): Commit[] {
  walks.commits.load(merge);
  const parents = walks.commits.ancestry.parentsOf(merge);
  const [inside, outside] = [parents.find(isInSet), parents.filter((parent) => !isInSet(parent))];
  if (inside === undefined) return [];
  return outside.flatMap((parent) => {
    const bases = new MergeBases(walks, inside);
    return bases.with(parent)?.length === 0 ? [] : bases.ownCommitsOf(parent);
  });
}
