import type { int32 } from 'bun';
import { BreakEven, COST } from '../base/break-even';
import { IdBatch } from '../base/id-batch';
import type { HashAlgorithm } from '../base/object-id';
import { OutputBuffer } from '../base/output-buffer';
import type { NameRange } from './name-range';
import { Ref, type RefCursor } from './ref';

const REFS_IN_A_BATCH = 64;

/**
 * Gives the same refs as another cursor. In a long listing it reads them a batch at a time, and first shows the batch's
 * ids to `prefetch`. A failure to read is thrown only after the refs before it have been given.
 */
export class ReadAheadCursor implements RefCursor {
  private readonly untilBatched = new BreakEven(COST.readingAhead);
  private batch: RefBatch | undefined;
  /** Whether `stored` gave no more after the refs of the batch, and why if it failed. */
  private isAtEnd = false;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly stored: RefCursor,
    private readonly hash: HashAlgorithm,
    private readonly prefetch: (batch: IdBatch) => void,
  ) {}

  seek(range: NameRange): void {
    this.batch?.clear();
    this.isAtEnd = false;
    this.failure = undefined;
    this.stored.seek(range);
  }

  next(): Ref | undefined {
    const { batch } = this;
    if (batch) return batch.take() ?? this.refill(batch);
    if (this.untilBatched.spend(COST.rowAwaited)) this.batch = new RefBatch(this.hash);
    return this.stored.next();
  }

  private refill(batch: RefBatch): Ref | undefined {
    if (this.failure) throw this.failure.error;
    if (this.isAtEnd) return undefined;
    try {
      batch.fillFrom(this.stored);
    } catch (error) {
      this.failure = { error };
    }
    if (batch.isFull) this.prefetch(batch.ids);
    else this.isAtEnd = true;
    return this.next();
  }
}

/** Copies of the refs that a cursor gave last. */
class RefBatch {
  readonly ids: IdBatch;
  private readonly refs: Ref[];
  private readonly names = new OutputBuffer();
  private count: int32 = 0;
  private taken: int32 = 0;

  constructor(hash: HashAlgorithm) {
    this.refs = Array.from({ length: REFS_IN_A_BATCH }, () => new Ref(hash));
    this.ids = new IdBatch(this.refs.map(({ id }) => id));
  }

  get isFull(): boolean {
    return this.count === REFS_IN_A_BATCH;
  }

  clear(): void {
    this.count = this.taken = this.names.length = 0;
  }

  /** If the cursor fails, the batch keeps the refs that came before. */
  fillFrom(cursor: RefCursor): void {
    const { refs, names } = this;
    this.clear();
    for (let i: int32 = 0; i < REFS_IN_A_BATCH; this.count = i = (i + 1) | 0) {
      const ref = cursor.next();
      if (!ref) return;
      refs[i].copyFrom(ref, names);
    }
  }

  take(): Ref | undefined {
    const { taken } = this;
    if (taken === this.count) return undefined;
    this.taken = (taken + 1) | 0;
    return this.refs[taken];
  }
}
