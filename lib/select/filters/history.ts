// --contains, --merged, --landed, --contains-change and their opposites.
import type { Bytes } from '../../base/bytes';
import { fatal, usageError } from '../../base/failures';
import { type ObjectId, toHex } from '../../base/object-id';
import { landingsIn, pickedChangeIn } from '../../fields/landings';
import type { Scope } from '../../fields/scope';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { containsAny } from '../../history/walks/contains';
import { mergedIntoAny } from '../../history/walks/merged';
import type { CommitTest, Walks } from '../../history/walks/walks';
import type { Repository } from '../../repository/repository';
import { peelToCommit, resolveRevision } from '../../repository/revisions/revision';
import type { Filter } from '../selection';

type Search = (walks: Walks, targets: Commit[], scope: Scope) => CommitTest;

const HINTED_DIGITS = 12;

const anyOf =
  (tests: CommitTest[]): CommitTest =>
  (commit) =>
    tests.some((test) => test(commit));

export const MERGED = withOpposite({
  name: 'merged',
  helps: ['Only refs merged into the commit.', 'Only refs that are not merged into the commit.'],
  reads: 'history',
  search: mergedIntoAny,
  resolve: resolveTip,
});
export const CONTAINS = withOpposite({
  name: 'contains',
  helps: ['Only refs that contain the commit.', 'Only refs that do not contain the commit.'],
  reads: 'history',
  search: containsAny,
  resolve: resolveAncestor,
});
export const LANDED = withOpposite({
  name: 'landed',
  helps: [
    'Only refs merged, squashed or rebased into the commit.',
    'Only refs whose work is not known to be in the commit.',
  ],
  reads: 'contents',
  search: (walks, tips, scope) => anyOf(tips.map((tip) => landingsIn(scope, walks, tip).hasLanded)),
  resolve: resolveTip,
});
export const CONTAINS_CHANGE = withOpposite({
  name: 'contains-change',
  helps: [
    'Only refs that contain the commit, or a cherry-pick of it, unless it was reverted.',
    'Only refs that contain neither the commit nor a cherry-pick of it, or that reverted it.',
  ],
  reads: 'contents',
  search: (walks, originals, scope) => anyOf(originals.map((original) => hasChange(walks, original, scope))),
  resolve: resolveAncestor,
});

interface Question {
  name: string;
  helps: [yes: string, no: string];
  /** Git asks only about history. */
  reads: 'history' | 'contents';
  search: Search;
  resolve: (repository: Repository, revision: Bytes, flag: string) => ObjectId;
}

/** The filter and its `--no-` form. A ref that leads to no commit passes neither. */
function withOpposite({ name: positive, helps, reads, search, resolve }: Question): Filter<Bytes, ObjectId>[] {
  return [positive, `no-${positive}`].map((name, i) => ({
    name,
    help: helps[i],
    argument: { placeholder: '<commit>', presence: 'last' },
    reads,
    isGits: reads === 'history',
    repeats: name === positive ? 'any' : 'all',
    resolve: (revision, { repository, pin }) => pin(`${name} ${revision}`, () => resolve(repository, revision, name)),
    compile: (ids, { scope }) =>
      scope.question((walks) => {
        const { commits } = walks;
        const test = search(
          walks,
          ids.map((id) => commits.number(id)),
          scope,
        );
        const wanted = name === positive;
        return (row) => {
          const commit = row.commitIn(commits);
          return commit !== NO_COMMIT && test(commit) === wanted;
        };
      }),
  }));
}

// Git words the same errors differently for --merged and for --contains, and exits with different statuses.
function resolveTip(repository: Repository, revision: Bytes, flag: string): ObjectId {
  const id = resolveRevision(repository, revision);
  if (!id) throw fatal('BAD_REVISION', `malformed object name ${revision}`);
  const commit = peelToCommit(repository, id);
  if (commit) return commit;
  throw usageError(`option \`${flag}' must point to a commit`, 'BAD_REVISION');
}

function resolveAncestor(repository: Repository, revision: Bytes): ObjectId {
  const id = resolveRevision(repository, revision);
  const commit = id && peelToCommit(repository, id);
  if (commit) return commit;
  throw usageError(`${id ? 'no such commit' : 'malformed object name'} ${revision}`, 'BAD_REVISION');
}

/** An edited backport never counts. It may still be the same fix, so a person at a terminal gets one hint. */
function hasChange(walks: Walks, original: Commit, scope: Scope): CommitTest {
  const { host } = scope.repository;
  const change = pickedChangeIn(scope, walks, original);
  if (!host.isTerminal()) return change.isIn;
  const id = toHex(walks.commits.idOf(original)).slice(0, HINTED_DIGITS);
  const hint = scope.memoize(`edited backports of ${id}`, () => ({ isGiven: false }));
  return (commit) => {
    if (change.isIn(commit)) return true;
    if (hint.isGiven || change.presenceIn(commit) !== 'edited') return false;
    hint.isGiven = true;
    host.report(
      'hint',
      `some refs have an edited backport of ${id}, which does not count as the same change; ` +
        `to see which, list them with --format='%(refname:short) %(change:${id})'`,
    );
    return false;
  };
}
