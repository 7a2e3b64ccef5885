// Recognizing a revert by what its commit says, which also works when it had conflicts to settle.
import { memoized } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { Repository } from '../repository/repository';
import { resolveShortId } from '../repository/revisions/short-id';

/** What `git revert` writes. With `--reference` it shortens the id, and editors may wrap the line. */
const CLAIM = /This reverts[ \n]commit[ \n]([\da-f]{7,})\b/g;

/** Returns a function that gives the commits which a commit's message says it reverts. */
export const claimedRevertsIn = (repository: Repository, commits: Commits): ((commit: Commit) => Commit[]) =>
  memoized((commit: Commit) =>
    Array.from((repository.objects.readText(commits.idOf(commit)) ?? '').matchAll(CLAIM), ([, digits]) => {
      const id = resolveShortId(repository, digits, 'commit', { quiet: true });
      return id ? commits.commitOf(id) : NO_COMMIT;
    }).filter((named) => named !== NO_COMMIT),
  );
