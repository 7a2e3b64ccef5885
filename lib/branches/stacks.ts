// Which local branches are built on which, going by their commits.
import { leadsToMatch } from '../base/leads-to';
import { groupBy } from '../base/group-by';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { CommitTest } from '../history/walks/walks';
import type { Branch } from './kept-branches';

/**
 * Makes a test of whether a commit that the base lacks is a proper ancestor of one of the `branches` that `counts`.
 * `counts` may be slow, and is asked only about branches that are built on a commit in question.
 */
export function underliesAny(
  commits: Commits,
  isInBase: CommitTest,
  branches: Branch[],
  counts: (branch: Branch) => boolean,
): CommitTest {
  const branchesAt = groupBy(branches, ({ id }) => commits.commitOf(id));
  const own = new Set([...branchesAt.keys()].filter((tip) => tip !== NO_COMMIT && !isInBase(tip)));
  const steps: { child: Commit; parent: Commit }[] = [];
  for (const child of own) {
    commits.load(child);
    for (const parent of commits.ancestry.parentsOf(child)) {
      if (!own.has(parent) && isInBase(parent)) continue;
      own.add(parent);
      steps.push({ child, parent });
    }
  }
  const stepsFrom = groupBy(steps, ({ parent }) => parent);
  return leadsToMatch(
    (commit) => stepsFrom.get(commit)?.map(({ child }) => child) ?? [],
    (commit) => branchesAt.get(commit)?.some(counts) ?? false,
  );
}
