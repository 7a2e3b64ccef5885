import { quietly } from '../base/failures';
import { IdSet } from '../base/id-set';
import type { HashAlgorithm, ObjectId } from '../base/object-id';
import type { Forecast } from '../base/prefetcher';
import type { NameRange } from './name-range';
import { RangeReader } from './range-reader';
import { REFS_IN_A_LONG_LISTING } from './read-ahead';
import type { RefStore } from './ref-store';

/** Enough to repay preparing any index. */
const MOST_COUNTED = 2 ** 14;
/** Bounds the memory for ids. */
const MOST_PREVIEWED = 2 ** 19;

export interface ForecastOptions {
  hash: HashAlgorithm;
  /** How many refs the listing wants. */
  most: number;
  onRef: () => void;
}

/**
 * What a listing of the ranges will look up. It reads ahead in the packed refs or the reftables, which costs little
 * beside a lookup, and leaves out loose refs, which would not.
 */
export function forecastOf(refs: RefStore, ranges: NameRange[], { hash, most, onRef }: ForecastOptions): Forecast {
  const stored = Math.floor(refs.roughCount());
  const readsAll = ranges.some(({ from, to }) => from <= 'refs/' && to > 'refs/~');
  const preview = (limit: number, visit?: (id: ObjectId) => void): number => {
    let count = 0;
    quietly(() => {
      const reader = new RangeReader(refs.previewCursor(), ranges);
      for (let ref; count < Math.min(limit, most) && (ref = reader.next()); count++) {
        onRef();
        visit?.(ref.id);
      }
    });
    return count;
  };
  const bound = Math.min(most, stored);
  const count = readsAll || bound <= REFS_IN_A_LONG_LISTING ? bound : preview(MOST_COUNTED);
  const ids = (): IdSet => {
    const set = new IdSet(hash.words, Math.min(count, MOST_PREVIEWED));
    preview(MOST_PREVIEWED, (id) => set.add(id));
    return set;
  };
  return { count, ids };
}
