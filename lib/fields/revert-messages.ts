// The steps that a commit's message says it reverts.
import type { Bytes } from '../base/bytes';
import { memoized } from '../base/once';
import { keepingRecent } from '../base/recent-cache';
import { pickedFrom } from '../branches/copied-work';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { recentAncestorsOf } from '../history/walks/recent-ancestors';
import type { Step } from '../history/walks/steps';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';
import { labelsOf, revertsMentionedIn } from './revert-wording';

/** Many a message names what no commit here matches, and to read all history for each would take seconds. */
const FARTHEST_MATCH = 2000;

export function revertMessagesIn(repository: Repository, commits: Commits): (revert: Commit) => Step[] {
  const textOf = (commit: Commit): Bytes => repository.objects.readText(commits.idOf(commit)) ?? '';
  const commitOf = (digits: Bytes): Commit => commitNamedBy(repository, commits, digits);
  const namesOf = keepingRecent(FARTHEST_MATCH, (commit: Commit) => {
    const text = textOf(commit);
    return { labels: labelsOf(text), originals: pickedFrom(text) };
  });

  /**
   * For each label, the nearest ancestor that has it. A revert that was rebased or backported may also name an id that
   * the clone lacks, and then the nearest commit that is marked as a pick of that id stands in.
   */
  function findMatches(revert: Commit, labels: Bytes[], lostIds: Bytes[]): Commit[] {
    const found: Commit[] = [];
    for (const commit of recentAncestorsOf(commits, revert, FARTHEST_MATCH)) {
      const [own, sought] = [namesOf(commit), labels.length + lostIds.length];
      labels = labels.filter((label) => !own.labels.includes(label));
      lostIds = lostIds.filter((lost) => !own.originals.some((id) => id.startsWith(lost) || lost.startsWith(id)));
      if (labels.length + lostIds.length < sought) found.push(commit);
      if (labels.length + lostIds.length === 0) break;
    }
    return found;
  }

  function stepTo(commit: Commit, kept = NO_COMMIT): Step[] {
    commits.load(commit);
    const parents = commits.ancestry.parentsOf(commit);
    return parents.length > 0 ? [{ commit, parent: parents.includes(kept) ? kept : parents[0] }] : [];
  }

  return memoized((revert: Commit) => {
    const { ids, labels } = revertsMentionedIn(textOf(revert));
    const resolved = ids.map((id) => ({ ...id, commit: commitOf(id.named) }));
    const known = resolved.filter(({ commit }) => commit !== NO_COMMIT);
    const lostIds = resolved.filter(({ commit }) => commit === NO_COMMIT).map(({ named }) => named);
    // An id is surer than a label, which several commits may share.
    const sought = known.length > 0 ? [] : labels;
    const matches = sought.length + lostIds.length > 0 ? findMatches(revert, sought, lostIds) : [];
    return [
      ...known.flatMap(({ commit, kept }) => stepTo(commit, commitOf(kept))),
      ...matches.flatMap((commit) => stepTo(commit)),
    ];
  });
}
