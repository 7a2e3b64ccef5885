import type { IdSet } from './id-set';
import type { ObjectId } from './object-id';

/** The lookups that are to come. */
export interface Forecast {
  count: number;
  /** Most of their ids, where those can be had cheaply. */
  ids?: () => IdSet;
}

/** The ids that are next. Only the first `count` of each list are. */
export interface Batch {
  count: number;
  ids: ObjectId[];
  /** The first word of each id, side by side. */
  leadingWords: Int32Array;
}

/** Whoever will look up the ids of a long listing, and can do it quicker if told ahead. No answer depends on it. */
export interface Prefetcher {
  /** Told once. The lookups count towards each `BreakEven` on the way. */
  anticipate(forecast: Forecast): void;
  prefetch(batch: Batch): void;
}
