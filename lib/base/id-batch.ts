// Lets the processor fetch the table rows of many ids at once.
//
// Ids are random, so looking one up in a large table waits for main memory several times in turn: for the bucket, for
// the id, and for each fact. That wait is the largest cost of a long listing. The processor can wait for many reads at
// once, but only if no branch depends on them. So each table has a `prefetch` method, which reads the likely row of every
// id in a batch and decides nothing. The real lookups that follow then find those rows in the processor's cache.
//
// A `prefetch` reads only what is in memory already. It cannot fail, and no answer depends on it.
import type { ObjectId } from './object-id';

export class IdBatch {
  /** For each id, its likely row in the table that was last prefetched. */
  readonly rows: Int32Array;
  /** Nothing uses these values. Storing them keeps the compiler from dropping the reads. */
  readonly fetched: Int32Array;

  constructor(readonly ids: ObjectId[]) {
    this.rows = new Int32Array(ids.length);
    this.fetched = new Int32Array(ids.length);
  }
}
