// The steps that a commit's message names in the words of `git revert`.
import type { Bytes } from '../base/bytes';
import { memoized } from '../base/once';
import { pickedFrom } from '../branches/copied-work';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';

/** A commit and, for a merge, the parent to go back to. `--reference` shortens each id, and editors may wrap the lines. */
const CLAIM =
  /This reverts[ \n]+commit[ \n]+([\da-f]{7,})\b(?:(?: \(.*\))?, reversing[ \n]+changes made to ([\da-f]{7,})\b)?/g;

/** The change from an ancestor to a commit. */
export interface Step {
  parent: Commit;
  commit: Commit;
}

export function revertMessagesIn(repository: Repository, commits: Commits): (revert: Commit) => Step[] {
  const textOf = (commit: Commit): Bytes => repository.objects.readText(commits.idOf(commit)) ?? '';
  const originalsOf = memoized((commit: Commit) => pickedFrom(textOf(commit)));

  function parentsOf(commit: Commit): Commit[] {
    commits.load(commit);
    return commits.ancestry.parentsOf(commit);
  }

  /** A backported revert names a commit that a clone of one branch lacks. That commit's own backport stands in for it. */
  function findBackport(revert: Commit, digits: Bytes): Commit {
    const history = new Set(originalsOf(revert).length > 0 ? parentsOf(revert) : []);
    for (const commit of history) {
      if (originalsOf(commit).some((id) => id.startsWith(digits) || digits.startsWith(id))) return commit;
      for (const parent of parentsOf(commit)) history.add(parent);
    }
    return NO_COMMIT;
  }

  return memoized((revert: Commit) =>
    [...textOf(revert).matchAll(CLAIM)].flatMap((claim) => {
      const [named, kept] = [1, 2].map((group) => commitNamedBy(repository, commits, claim.at(group) ?? ''));
      const commit = named === NO_COMMIT ? findBackport(revert, claim[1]) : named;
      const parents = commit === NO_COMMIT ? [] : parentsOf(commit);
      return parents.length > 0 ? [{ commit, parent: parents.includes(kept) ? kept : parents[0] }] : [];
    }),
  );
}
