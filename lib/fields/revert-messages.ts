// The steps that a commit's message names in the words of `git revert`.
import type { Bytes } from '../base/bytes';
import { memoized } from '../base/once';
import { pickedFrom } from '../branches/copied-work';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { recentAncestorsOf } from '../history/walks/recent-ancestors';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';
import { Message } from './message';

const ID = /\b[\da-f]{7,}\b/gi;
/** People reword the line to name several commits, and editors wrap it. */
const NAMED = String.raw`this\s+reverts\s+(?:commits?:?\s+)?(${ID.source}(?:(?:[\s,]|and)+${ID.source})*)`;
/** For a merge, the parent to go back to. `--reference` puts a subject after each id. */
const KEPT = String.raw`(?: \(.*\))?, reversing\s+changes made to (${ID.source})`;
const CLAIM = new RegExp(`${NAMED}(?:${KEPT})?`, 'gi');
const QUOTED_SUBJECT = /^Revert "(.+)"/;
/** Many a squash names a commit that never had a copy, and to read all history for each would take seconds. */
const FARTHEST_COPY = 2000;

/** The change from an ancestor to a commit. */
export interface Step {
  parent: Commit;
  commit: Commit;
}

export function revertMessagesIn(repository: Repository, commits: Commits): (revert: Commit) => Step[] {
  const textOf = (commit: Commit): Bytes => repository.objects.readText(commits.idOf(commit)) ?? '';

  /**
   * A revert that was rebased or backported may name a commit that the clone lacks. That commit's copy stands in for it:
   * the nearest commit that is marked as its pick, or has the subject that the revert quotes.
   */
  function findCopy(revert: Commit, digits: Bytes): Commit {
    const quoted = QUOTED_SUBJECT.exec(new Message(textOf(revert)).subject)?.[1];
    const isCopy = (text: Bytes): boolean =>
      pickedFrom(text).some((id) => id.startsWith(digits) || digits.startsWith(id)) ||
      (quoted !== undefined && new Message(text).subject.startsWith(quoted));
    for (const commit of recentAncestorsOf(commits, revert, FARTHEST_COPY)) if (isCopy(textOf(commit))) return commit;
    return NO_COMMIT;
  }

  function stepNamedBy(revert: Commit, digits: Bytes, keptDigits: Bytes = ''): Step[] {
    const [named, kept] = [digits, keptDigits].map((each) => commitNamedBy(repository, commits, each));
    const commit = named === NO_COMMIT ? findCopy(revert, digits) : named;
    if (commit === NO_COMMIT) return [];
    commits.load(commit);
    const parents = commits.ancestry.parentsOf(commit);
    return parents.length > 0 ? [{ commit, parent: parents.includes(kept) ? kept : parents[0] }] : [];
  }

  return memoized((revert: Commit) =>
    [...textOf(revert).matchAll(CLAIM)].flatMap(([, named, kept]) =>
      [...named.matchAll(ID)].flatMap(([digits]) => stepNamedBy(revert, digits, kept)),
    ),
  );
}
