// --points-at, --contains, --merged, --landed, --contains-change and their opposites.
import type { Bytes } from '../../base/bytes';
import { fatal, usageError } from '../../base/failures';
import { type ObjectId, toHex } from '../../base/object-id';
import { landingsIn, pickedChangeIn } from '../../fields/landings';
import type { Row } from '../../fields/row';
import type { Scope } from '../../fields/scope';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { containsAny } from '../../history/walks/contains';
import { mergedIntoAny } from '../../history/walks/merged';
import type { CommitTest, Walks } from '../../history/walks/walks';
import { Need } from '../../objects/needs';
import type { Repository } from '../../repository/repository';
import { peelToCommit, resolveRevision } from '../../repository/revisions/revision';
import { PointsAt } from './points-at';
import type { HistoryFilter, RevisionFilter, Selection } from '../selection';

export type RowTest = (row: Row) => boolean;

type Search = (walks: Walks, targets: Commit[], scope: Scope) => CommitTest;

const HINTED_DIGITS = 12;

const anyOf =
  (tests: CommitTest[]): CommitTest =>
  (commit) =>
    tests.some((test) => test(commit));

/** Cheapest first. */
const SEARCHES: Record<HistoryFilter, Search> = {
  merged: mergedIntoAny,
  contains: containsAny,
  landed: (walks, tips, scope) => anyOf(tips.map((tip) => landingsIn(scope, walks, tip).hasLanded)),
  'contains-change': (walks, originals, scope) => anyOf(originals.map((original) => hasChange(walks, original, scope))),
};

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

const HISTORY_FILTERS = Object.entries(SEARCHES).flatMap(([filter, search]) => [
  { filter, search, wanted: true },
  { filter: `no-${filter}`, search, wanted: false },
]);

export function compileRevisionFilters({ revisions }: Selection, scope: Scope): RowTest[] {
  if (revisions.length === 0) return [];
  const { repository, options } = scope;
  const resolved = revisions.map(({ filter, revision }) => ({
    filter,
    id: options.pin(`${filter} ${revision}`, () => resolveArgument(repository, filter, revision)),
  }));
  const idsFor = (kind: string): ObjectId[] => resolved.filter(({ filter }) => filter === kind).map(({ id }) => id);

  const tests = idsFor('points-at').length > 0 ? [pointsAt(scope, idsFor('points-at'))] : [];
  for (const { filter, search, wanted } of HISTORY_FILTERS) {
    const ids = idsFor(filter);
    const prepare = (walks: Walks): RowTest => {
      const { commits } = walks;
      const test = search(
        walks,
        ids.map((id) => commits.number(id)),
        scope,
      );
      return (row) => {
        const commit = row.commitIn(commits);
        return commit !== NO_COMMIT && test(commit) === wanted;
      };
    };
    if (ids.length > 0) tests.push(scope.question(prepare));
  }
  return tests;
}

/** Git words the same error differently for each option, and exits with a different status. */
export function resolveArgument(repository: Repository, filter: RevisionFilter, revision: Bytes): ObjectId {
  const id = resolveRevision(repository, revision);
  const isMerged = /merged|landed/.test(filter);
  if (!id && isMerged) throw fatal('BAD_REVISION', `malformed object name ${revision}`);
  if (!id)
    throw usageError(`malformed object name ${filter === 'points-at' ? `'${revision}'` : revision}`, 'BAD_REVISION');
  const target = filter === 'points-at' ? id : peelToCommit(repository, id);
  if (target) return target;
  throw usageError(
    isMerged ? `option \`${filter}' must point to a commit` : `no such commit ${revision}`,
    'BAD_REVISION',
  );
}

function pointsAt(scope: Scope, ids: ObjectId[]): RowTest {
  scope.need(Need.Type | Need.Target);
  const test = new PointsAt(scope.repository.objects, ids);
  return (row: Row) => test.admits(row);
}
