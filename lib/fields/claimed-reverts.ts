// Recognizing a revert that need not undo a change exactly: by what its commit says, or by a return to an earlier tree.
import { memoized, once } from '../base/once';
import { type Context, treeOf } from '../changes';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import { rollbacksIn } from '../history/walks/rollbacks';
import { placed, type Step } from '../history/walks/steps';
import type { Walks } from '../history/walks/walks';
import type { Repository } from '../repository/repository';
import { revertMessagesIn } from './revert-messages';

/**
 * Returns a function that gives the steps which a commit claims to revert. Those are the steps that its message names,
 * any branch whose commits have all been named by then, and all that it rolls back. To revert a reapply is to make the
 * first revert's claims again.
 */
export function claimedRevertsIn(
  repository: Repository,
  walks: Walks,
  trees: () => Context['trees'],
): Context['revertedBy'] {
  const { ancestry } = walks.commits;
  const stepsNamedBy = revertMessagesIn(repository, walks.commits);
  const rollbackOf = rollbacksIn(walks.commits);
  const namedBy = (revert: Commit): Commit[] => stepsNamedBy(revert).map(({ commit }) => commit);
  const between = (older: Commit, newer: Commit): Commit[] => new MergeBases(walks, older).ownCommitsOf(newer);
  const isPlain = (commit: Commit): boolean => ancestry.parentsOf(commit).length === 1;
  /** The commits that a revert names, and those that a named merge brought in. */
  const undoneBy = memoized((revert: Commit) =>
    stepsNamedBy(revert).flatMap(({ commit, parent }) => (isPlain(commit) ? commit : between(parent, commit))),
  );

  /** The branches that a commit may be a part of. History shows a merged branch. Other reverts show a squashed one. */
  function branchesAround(part: Commit, history: MergeBases): Step[] {
    if (history.isShared(part)) {
      const merge = history.mainline.mergeOf(part);
      return merge === NO_COMMIT ? [] : [{ commit: merge, parent: ancestry.firstParent(merge) }];
    }
    const named = new Set(between(part, history.tip).flatMap(namedBy));
    const tips = [...named].filter((commit) => named.has(ancestry.firstParent(commit)) && !history.isShared(commit));
    return tips.flatMap((commit) => history.with(commit)?.map((parent) => ({ commit, parent })) ?? []);
  }

  function isCompletedBy(revert: Commit, { commit, parent }: Step): boolean {
    const parts = between(parent, commit).filter(isPlain);
    // To name a branch's only commit is to name the same change already.
    if (parts.length < 2 || !namedBy(revert).some((named) => parts.includes(named))) return false;
    const named = new Set(between(commit, revert).flatMap(namedBy));
    return parts.every((part) => named.has(part));
  }

  const ownClaimsOf = memoized((revert: Commit): Step[] => {
    const parts = namedBy(revert).filter(isPlain);
    if (parts.length === 0) return stepsNamedBy(revert);
    const history = new MergeBases(walks, revert);
    const branches = new Map(parts.flatMap((part) => branchesAround(part, history)).map((step) => [step.commit, step]));
    return [...stepsNamedBy(revert), ...[...branches.values()].filter((branch) => isCompletedBy(revert, branch))];
  });

  return memoized((commit: Commit) => {
    const reverts = new Set([commit]);
    for (const revert of reverts) for (const earlier of undoneBy(revert).flatMap(undoneBy)) reverts.add(earlier);
    const steps = [...reverts].flatMap(ownClaimsOf).map((step) => placed(walks, step, commit));
    const restored = rollbackOf(commit);
    if (restored !== NO_COMMIT)
      steps.push({ parent: restored, commit: ancestry.firstParent(commit), place: () => 'rolled-back' });
    return steps.map((step) => {
      const [before, after] = [treeOf(walks, step.parent), treeOf(walks, step.commit)];
      return { ...step, before, after, files: once(() => trees().changedFiles(before, after)) };
    });
  });
}
