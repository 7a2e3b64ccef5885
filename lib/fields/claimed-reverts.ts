// Recognizing a revert by what its commit says, which also works when it had conflicts to settle.
import { memoized } from '../base/once';
import { type Context, treeOf } from '../changes';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';

/**
 * What `git revert` writes: a commit and, for a merge, the parent to go back to. With `--reference` it shortens each id
 * and adds the subject, and editors may wrap the lines.
 */
const CLAIM = /This reverts\scommit\s([\da-f]{7,})\b(?:(?: \(.*\))?,\sreversing\schanges\smade\sto\s([\da-f]{7,})\b)?/g;

/** The step from a parent to a commit. */
interface Step {
  commit: Commit;
  parent: Commit;
}

/**
 * Returns a function that gives the steps which a commit claims to revert. Those are the steps that its message names,
 * and any merge whose commits have all been named by then.
 */
export function claimedRevertsIn(repository: Repository, walks: Walks): Context['revertedBy'] {
  const { commits } = walks;
  const between = (older: Commit, newer: Commit): Commit[] => new MergeBases(walks, older).ownCommitsOf(newer);
  const isPlain = (commit: Commit): boolean => parentsOf(commit).length === 1;

  function parentsOf(commit: Commit): Commit[] {
    commits.load(commit);
    return commits.ancestry.parentsOf(commit);
  }

  const stepsNamedBy = memoized((revert: Commit) =>
    [...(repository.objects.readText(commits.idOf(revert)) ?? '').matchAll(CLAIM)].flatMap((claim): Step[] => {
      const [commit, named] = [1, 2].map((group) => commitNamedBy(repository, commits, claim.at(group) ?? ''));
      const parents = commit === NO_COMMIT ? [] : parentsOf(commit);
      return parents.length > 0 ? [{ commit, parent: parents.includes(named) ? named : parents[0] }] : [];
    }),
  );
  const namedBy = (revert: Commit): Commit[] => stepsNamedBy(revert).map(({ commit }) => commit);

  function isNamedInParts({ commit: merge, parent }: Step, revert: Commit): boolean {
    const parts = between(parent, merge).filter(isPlain);
    // To name a merge's only commit is to name the same change already.
    const named = new Set(parts.length > 1 ? between(merge, revert).flatMap(namedBy) : []);
    return named.size > 0 && parts.every((part) => named.has(part));
  }

  function mergesCompletedBy(revert: Commit): Step[] {
    const named = namedBy(revert);
    if (!named.some(isPlain)) return [];
    const history = new MergeBases(walks, revert);
    const merges = new Set(named.filter((it) => history.isShared(it)).map((it) => history.mainline.mergeOf(it)));
    merges.delete(NO_COMMIT);
    return Array.from(merges, (commit) => ({ commit, parent: parentsOf(commit)[0] })).filter((step) =>
      isNamedInParts(step, revert),
    );
  }

  return memoized((revert: Commit) =>
    [...stepsNamedBy(revert), ...mergesCompletedBy(revert)].map((step) => ({
      ...step,
      before: treeOf(walks, step.parent),
      after: treeOf(walks, step.commit),
    })),
  );
}
