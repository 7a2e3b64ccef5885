// Whether a branch has no commit of its own yet. Its work would look finished, but it has not begun.
import { afterPrefix, type Bytes } from '../base/bytes';
import { sameId, toHex } from '../base/object-id';
import { once } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { onFirstParentLines } from '../history/walks/first-parent-lines';
import type { CommitTest } from '../history/walks/walks';
import type { ReflogEntry } from '../refs/ref';
import { branchLabel, isValidName } from '../refs/ref-name';
import { expandName } from '../repository/name-rules';
import type { Repository } from '../repository/repository';
import { ownCommitsIn, sinceReset } from '../repository/revisions/reflog';
import type { Branch, KeptBranches } from './kept-branches';

/**
 * A branch is new if no commit was made on it, and it stands where the base or a long-lived branch has stood. The
 * first-parent lines of those branches show that. For a commit that the base has, so do reflogs: `develop` may have
 * been fast-forwarded to the merge of itself, or a release branch merged and deleted. A branch that was made from a
 * topic has that topic's work.
 */
export function newBranchTest(
  repository: Repository,
  kept: KeptBranches,
  commits: Commits,
  base: { tip: Commit; contains: CommitTest },
): (branch: Branch, commit: Commit) => boolean {
  const { refs, remotes } = repository;
  const longLived = once(() => kept.all().filter(({ name }) => kept.isLongLived(name)));
  const isOnBaseLine = onFirstParentLines(commits, [base.tip]);
  const isOnOtherLine = once(() => {
    const tips = longLived().map(({ id }) => commits.commitOf(id));
    return onFirstParentLines(
      commits,
      tips.filter((tip) => tip !== NO_COMMIT),
    );
  });
  const formerTips = once(() => {
    const entries = longLived().flatMap(({ name }) => sinceReset(refs.reflog(name) ?? []));
    return new Set(entries.map(({ newId }) => toHex(newId)));
  });
  const isLongLivedName = (start: Bytes): boolean => {
    const isRemote = remotes.names.some((remote) => start.startsWith(`${remote}/`));
    return kept.isLongLived(`refs/${isRemote ? 'remotes' : 'heads'}/${start}`);
  };

  return (branch, commit) => {
    const log = refs.reflog(branch.name) ?? [];
    if (ownCommitsIn(log).length > 0) return false;
    if (isOnBaseLine(commit)) return true;
    const start = madeFrom(branch, log);
    if (start !== undefined && !isLongLivedName(start)) return false;
    const isStartDeleted = start !== undefined && expandName(repository, start).length === 0;
    return ((isStartDeleted || formerTips().has(toHex(branch.id))) && base.contains(commit)) || isOnOtherLine()(commit);
  };
}

/** The short name of the branch that this one was made from, if its log names a branch and it has not moved since. */
function madeFrom({ id }: Branch, log: ReflogEntry[]): Bytes | undefined {
  const first = log.at(-1);
  const start = first && sameId(first.newId, id) ? afterPrefix(first.message, 'branch: Created from ') : undefined;
  const isBranchName = start !== undefined && isValidName(start) && !/^([A-Z_]*HEAD|[\da-f]{7,})$/.test(start);
  return isBranchName ? branchLabel(start) : undefined;
}
