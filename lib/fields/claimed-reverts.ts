// Recognizing a revert by what its commit says, which also works when it had conflicts to settle.
import { memoized } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';

/** What `git revert` writes. With `--reference` it shortens the id, and editors may wrap the line. */
const CLAIM = /This reverts[ \n]commit[ \n]([\da-f]{7,})\b/g;

/**
 * Returns a function that gives the commits which a commit claims to revert. Those are the commits that its message
 * names, and any merge whose commits have all been named by then.
 */
export function claimedRevertsIn(repository: Repository, walks: Walks): (commit: Commit) => Commit[] {
  const { commits } = walks;
  const namedBy = memoized((commit: Commit) => {
    const claims = (repository.objects.readText(commits.idOf(commit)) ?? '').matchAll(CLAIM);
    const named = Array.from(claims, ([, digits]) => commitNamedBy(repository, commits, digits));
    return named.filter((each) => each !== NO_COMMIT);
  });
  const between = (older: Commit, newer: Commit): Commit[] => new MergeBases(walks, older).ownCommitsOf(newer);

  function isPlain(commit: Commit): boolean {
    commits.load(commit);
    return commits.ancestry.parentsOf(commit).length === 1;
  }

  function isNamedInParts(merge: Commit, revert: Commit): boolean {
    const parts = between(commits.ancestry.firstParent(merge), merge).filter(isPlain);
    // To name a merge's only commit is to name the same change already.
    const named = new Set(parts.length > 1 ? between(merge, revert).flatMap(namedBy) : []);
    return named.size > 0 && parts.every((part) => named.has(part));
  }

  return memoized((commit: Commit) => {
    const named = namedBy(commit);
    if (!named.some(isPlain)) return named;
    const history = new MergeBases(walks, commit);
    const merges = new Set(named.filter((it) => history.isShared(it)).map((it) => history.mainline.mergeOf(it)));
    return [...named, ...[...merges].filter((merge) => merge !== NO_COMMIT && isNamedInParts(merge, commit))];
  });
}
