/** Whoever will look up the ids of a long listing, and can do it quicker if told ahead. No answer depends on it. */
export interface Prefetcher {
  /** About this many lookups are to come. They count towards each `BreakEven` on the way. */
  anticipate(lookups: number): void;
  /** The ids with these first words are next. */
  prefetch(leadingWords: Int32Array): void;
}
