// Compares the refs with a saved list. The refs are read once, for the comparison and for the next saved list alike. So a
// ref that moves meanwhile is either reported and saved with its new id, or neither.
import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import { copyId, sameId } from '../base/object-id';
import { partitionPoint } from '../base/typed-arrays';
import { intersect, withPrefix } from '../refs/name-range';
import { RangeReader } from '../refs/range-reader';
import { compareNames, DELETED, ONLY_PEELED, type Ref, SAVED } from '../refs/ref';
import { RefList } from '../refs/ref-list';
import type { SavedList } from '../refs/saved/saved-list';
import type { Snapshot } from '../refs/saved/snapshot';
import type { Repository } from '../repository/repository';
import { progressCounter } from '../system/host';
import { nameMatcher } from './name-matcher';
import { rangesToRead } from './ranges';
import type { Selection } from './selection';

const REFS_BETWEEN_PROGRESS_REPORTS = 4096;

/** The refs within the patterns that were created, moved or deleted, in name order. Filters play no part here. */
export function findChanges(
  selection: Selection,
  repository: Repository,
  saved: SavedList,
  snapshot: Snapshot | undefined,
): RefList {
  const { refs, allRefs, host, isOnlyList } = repository;
  if (isOnlyList && allRefs.roughCount() === 0 && !saved.isEmpty)
    throw fatal(
      'BAD_OPTION',
      'the list for --refs-from is empty, as after a git ls-remote that failed, but the saved list has refs',
    );
  const ranges = intersect(rangesToRead({ ...selection, filters: [] }, repository), [withPrefix('refs/')]);
  const matchesPatterns = selection.patterns.length > 0 ? nameMatcher(selection, selection.patterns) : undefined;
  const isInRanges = (ref: Ref): boolean => {
    const range = ranges.at(partitionPoint(ranges.length, (i) => ref.compareName(ranges[i].to) >= 0));
    return range !== undefined && ref.compareName(range.from) >= 0;
  };

  const unreadable = new Set<Bytes>();
  const onBroken = (message: Bytes, name: Bytes): void => {
    host.report('warning', message);
    unreadable.add(name);
  };
  const changes = new RefList();
  // A ref that cannot be read has not been deleted. It keeps its saved id until it can be compared again.
  const noteMissing = (old: Ref): void => {
    if (!isInRanges(old) || matchesPatterns?.(old.name) === false) return;
    if (unreadable.size > 0 && unreadable.has(old.name)) snapshot?.add(old);
    else {
      copyId(old.id, old.oldId);
      old.id.fill(0);
      old.flags = DELETED | SAVED;
      changes.push(old);
    }
  };

  const reader = new RangeReader(refs.cursor(onBroken), ranges);
  const countRef = progressCounter(host, 'Comparing refs', REFS_BETWEEN_PROGRESS_REPORTS);
  let old = saved.next();
  for (let ref; (ref = reader.next());) {
    countRef();
    if (matchesPatterns?.(ref.name) === false) continue;
    if (ref.flags & ONLY_PEELED) {
      unreadable.add(ref.name);
      continue;
    }
    let order = 1;
    for (; old && (order = compareNames(old, ref)) < 0; old = saved.next()) noteMissing(old);
    snapshot?.add(ref);
    if (!old || order !== 0) changes.push(ref);
    else {
      if (!sameId(old.id, ref.id)) {
        copyId(old.id, ref.oldId);
        ref.flags |= SAVED;
        changes.push(ref);
      }
      old = saved.next();
    }
  }
  for (; old; old = saved.next()) noteMissing(old);
  snapshot?.flush();
  return changes;
}
