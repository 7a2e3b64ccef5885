import type { ObjectId } from './object-id';

/** The ids that are next. Only the first `count` of each list are. */
export interface Batch {
  count: number;
  ids: ObjectId[];
  /** The first word of each id, side by side. */
  leadingWords: Int32Array;
}

/** Whoever will look up the ids of a long listing, and can do it quicker if told ahead. No answer depends on it. */
export interface Prefetcher {
  /** About this many lookups are to come. They count towards each `BreakEven` on the way. */
  anticipate(lookups: number): void;
  prefetch(batch: Batch): void;
}
