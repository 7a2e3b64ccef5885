import { quietly } from '../base/failures';
import { IdSet } from '../base/id-set';
import type { HashAlgorithm } from '../base/object-id';
import { once } from '../base/once';
import type { Forecast } from '../base/prefetcher';
import type { NameRange } from './name-range';
import { RangeReader } from './range-reader';
import type { RefStore } from './ref-store';

/** Beyond this, loading an index whole serves as well as knowing the ids. */
const MOST_PREVIEWED = 2 ** 17;

/**
 * What a listing of the ranges will look up, if it wants at most `most` refs. It reads ahead in the packed refs or the
 * reftables, which costs little beside a lookup, and leaves out loose refs, which would not.
 */
export function forecastOf(refs: RefStore, ranges: NameRange[], hash: HashAlgorithm, most: number): Forecast {
  const stored = Math.floor(refs.roughCount());
  const readsAll = ranges.some(({ from, to }) => from <= 'refs/' && to > 'refs/~');
  if (stored === 0 || (readsAll && Math.min(most, stored) > MOST_PREVIEWED)) return { count: Math.min(most, stored) };
  const limit = Math.min(most, MOST_PREVIEWED);
  const preview = once(() => {
    const ids = new IdSet(hash.words, Math.min(limit, readsAll ? stored : stored >> 4));
    let count = 0;
    quietly(() => {
      const reader = new RangeReader(refs.previewCursor(), ranges);
      for (let ref; count < limit && (ref = reader.next()); count++) ids.add(ref.id);
    });
    return { ids, count };
  });
  return { count: readsAll ? Math.min(most, stored) : preview().count, ids: () => preview().ids };
}
