// Contents cannot tell a branch that was squashed into the base from a fix that was copied out of the base, onto an old
// tag or a release branch. The copy is not finished: it may be all that holds that build.
import { type Bytes, lowerCase } from '../base/bytes';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { MergeBases } from '../history/walks/merge-bases';
import type { Repository } from '../repository/repository';
import { commitNamedBy } from '../repository/revisions/short-id';

/** What `git cherry-pick -x` adds to a message. People sometimes shorten the id. */
const PICK_LINE = /^[ \t]*\(?cherry[ -]picked from (?:commit )?([\da-f]{7,})\b/gim;

/** The ids, or the starts of ids, that a commit's text says it was picked from. */
export const pickedFrom = (text: Bytes): Bytes[] => Array.from(text.matchAll(PICK_LINE), ([, id]) => lowerCase(id));

/**
 * Whether the base had the work before the commits of `tip` were made. `landing` is the commit of the base that has the
 * work. Merges are passed over, since a finished branch may well have merged the base afterwards.
 */
export function isCopiedFromBase(
  repository: Repository,
  commits: Commits,
  bases: MergeBases,
  tip: Commit,
  landing: Commit,
): boolean {
  const own = bases.ownCommitsOf(tip).filter((commit) => commits.ancestry.parentsOf(commit).length <= 1);
  const isInBase = (digits: Bytes): boolean => {
    const original = commitNamedBy(repository, commits, digits);
    return original !== NO_COMMIT && bases.isShared(original);
  };
  const isPick = (commit: Commit): boolean =>
    pickedFrom(repository.objects.readText(commits.idOf(commit)) ?? '').some(isInBase);
  commits.load(landing);
  const landed = commits.ancestry.date(landing);
  return own.some((commit) => commits.ancestry.date(commit) > landed) || (own.length > 0 && own.every(isPick));
}
