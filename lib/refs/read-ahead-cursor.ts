import type { int32 } from 'bun';
import { BreakEven, COST } from '../base/break-even';
import { IdBatch } from '../base/id-batch';
import type { HashAlgorithm } from '../base/object-id';
import { CopyingCursor } from './copying-cursor';
import type { NameRange } from './name-range';
import { hasRuns, Ref, type RefCursor, type RunCursor } from './ref';

const LONGEST_RUN = 64;

export type Prefetch = (batch: IdBatch) => void;

/**
 * Gives the same refs as `stored`. A long listing reads them a run at a time, and first shows each long run's ids to
 * `prefetch`. Copying refs to make runs is worth its cost only if there is something to prefetch.
 */
export function readingAhead(stored: RefCursor, hash: HashAlgorithm, prefetch: Prefetch | undefined): RefCursor {
  if (hasRuns(stored)) return new ReadAheadCursor(stored, hash, prefetch);
  return prefetch ? new ReadAheadCursor(new CopyingCursor(stored), hash, prefetch) : stored;
}

class ReadAheadCursor implements RefCursor {
  private readonly untilReadingAhead = new BreakEven(COST.readingAhead);
  private refs: Ref[] = [];
  /** The ids of `refs`. Undefined until the listing has proved long. */
  private ids: IdBatch | undefined;
  private count: int32 = 0;
  private taken: int32 = 0;

  constructor(
    private readonly stored: RunCursor,
    private readonly hash: HashAlgorithm,
    private readonly prefetch: Prefetch | undefined,
  ) {}

  seek(range: NameRange): void {
    this.count = this.taken = 0;
    this.stored.seek(range);
  }

  next(): Ref | undefined {
    if (this.taken === this.count && !this.readRun()) return this.stored.next();
    const { taken } = this;
    this.taken = (taken + 1) | 0;
    return this.refs[taken];
  }

  /** Tells whether it read any refs. */
  private readRun(): boolean {
    if (!this.ids) {
      if (!this.untilReadingAhead.spend(COST.rowAwaited)) return false;
      this.refs = Array.from({ length: LONGEST_RUN }, () => new Ref(this.hash));
      this.ids = new IdBatch(this.refs.map(({ id }) => id));
    }
    this.taken = 0;
    this.count = this.stored.nextRun(this.refs) | 0;
    // After a shorter run, the other ids are left from earlier runs, and prefetching those does no harm.
    if (this.count * 2 > LONGEST_RUN) this.prefetch?.(this.ids);
    return this.count > 0;
  }
}
