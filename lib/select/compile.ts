import type { Bytes } from '../base/bytes';
import { toHex } from '../base/object-id';
import { timeOf, usualSeconds } from '../fields/date-fields';
import type { Scope } from '../fields/scope';
import { counterpartOf } from '../fields/tracking-fields';
import { Need } from '../objects/needs';
import { ObjectType } from '../objects/object-type';
import { intersect, withPrefix } from '../refs/name-range';
import { RangeReader } from '../refs/range-reader';
import { isRootRef } from '../refs/ref-name';
import { progressCounter } from '../system/host';
import { dateArgument } from './arguments';
import { hasAuthor } from './filters/author';
import { findCaseClones } from './filters/case-clones';
import { forksFrom } from './filters/forked';
import { nameMatcher } from './name-matcher';
import { isPrunable } from './filters/prunable';
import { unhiddenRanges } from './ranges';
import { isRelease } from './filters/releases';
import { compileRevisionFilters, type RowTest } from './filters/history';
import type { Selection } from './selection';

/** The tests that a ref must pass, cheapest first: by name, then by object, then by history. */
export function compileFilters(selection: Selection, scope: Scope, warn: (message: Bytes) => void): RowTest[] {
  const byRevision = compileRevisionFilters(selection, scope);
  const tests = [
    selection.includeRootRefs && isRefOrRootRef,
    selection.patterns.length > 0 && matchesName(selection, selection.patterns, true),
    selection.exclude.length > 0 && matchesName(selection, selection.exclude, false),
    selection.releases !== false && isRelease(selection, scope),
    selection.caseClones && isCaseClone(selection, scope),
    selection.gone && hasLostUpstream(scope),
    selection.forked.length > 0 && forksFrom(selection.forked, scope),
    selection.skipBroken && isIntact(scope, warn),
    selection.commitsOnly && leadsToCommit(scope),
    selection.authors.length > 0 && hasAuthor(selection, scope),
    ...byRevision,
    selection.prunable !== undefined && isPrunable(selection, selection.prunable, scope),
    (selection.since ?? selection.until) !== undefined && isWithinDates(selection, scope),
  ];
  return tests.filter((test) => test !== false);
}

const isRefOrRootRef: RowTest = ({ ref }) => ref.compareName('refs/') >= 0 || isRootRef(ref.name);

function leadsToCommit(scope: Scope): RowTest {
  const { repository } = scope;
  scope.need(Need.Type | Need.Target);
  return ({ peeledId }) => peeledId !== undefined && repository.objects.typeOf(peeledId) === ObjectType.Commit;
}

function matchesName(selection: Selection, patterns: Bytes[], wanted: boolean): RowTest {
  const matches = nameMatcher(selection, patterns);
  return ({ ref }) => matches(ref.name) === wanted;
}

/** `Fix` is a clone of `fix` even if the query does not select `fix`, so all names are compared. */
function isCaseClone(selection: Selection, { repository }: Scope): RowTest {
  const ranges = intersect(unhiddenRanges(selection, repository), [withPrefix('refs/')]);
  const onRef = progressCounter(repository.host, 'Comparing names', 4096);
  let isClone: ((name: Bytes) => boolean) | undefined;
  return ({ ref }) =>
    (isClone ??= findCaseClones(() => new RangeReader(repository.refs.cursor(), ranges), onRef))(ref.name);
}

function hasLostUpstream(scope: Scope): RowTest {
  return (row) => {
    const upstream = counterpartOf(row, 'upstream', scope);
    return upstream !== undefined && !scope.repository.refs.resolve(upstream).id;
  };
}

function isIntact(scope: Scope, warn: (message: Bytes) => void): RowTest {
  const { repository } = scope;
  scope.need(Need.Type | Need.Target);
  return ({ ref, peeledId }) => {
    const missing = [ref.id, peeledId].find((id) => !id || repository.objects.typeOf(id) === ObjectType.Missing);
    if (peeledId && !missing) return true;
    warn(`ignoring ${ref.name}: ${missing ? `missing object ${toHex(missing)}` : 'its tag cannot be read'}`);
    return false;
  };
}

/** A ref with no creator date, such as a tag of a blob, is left out. */
function isWithinDates({ since, until }: Selection, scope: Scope): RowTest {
  const { clock } = scope.repository;
  scope.need(Need.Type | Need.CreatorDate);
  const first = since === undefined ? -Infinity : dateArgument(since, 'start', clock, '--since');
  const last = until === undefined ? Infinity : dateArgument(until, 'end', clock, '--until');
  return ({ object }) => {
    const seconds = usualSeconds(object, 'creator') || timeOf(object, 'creator')?.seconds;
    return seconds !== undefined && seconds >= first && seconds <= last;
  };
}
