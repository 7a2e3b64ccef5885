import { copyId, type HashAlgorithm, type ObjectId } from '../base/object-id';
import { OutputBuffer } from '../base/output-buffer';
import type { Forecast, Prefetcher } from '../base/prefetcher';
import type { RangeReader } from './range-reader';
import { PEELED, Ref } from './ref';

const BATCH_SIZE = 1024;
/** A short listing reads no further than it must. */
export const REFS_IN_A_LONG_LISTING = 2048;

/** After how many refs a listing is foretold, and after how many it goes by batches. */
export interface Pace {
  forecast: number;
  batches: number;
}

/**
 * Shows each batch of ids to a `Prefetcher` before it hands out their refs. A whole batch can be read in the order of
 * its pack, and its lookups can miss the processor's cache together instead of one after another.
 */
export class ReadAhead {
  private readonly batch: Ref[] = [];
  private readonly ids: ObjectId[] = [];
  private readonly leadingWords = new Int32Array(BATCH_SIZE);
  private readonly names = new OutputBuffer();
  private filled = 0;
  private taken = 0;
  private handedOut = 0;
  private isForetold = false;
  private isLong = false;
  /** Thrown once the refs that were read before it have been handed out. */
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly reader: RangeReader,
    private readonly hash: HashAlgorithm,
    private readonly prefetcher: () => Prefetcher,
    private readonly forecast: () => Forecast,
    private readonly pace: Pace,
  ) {}

  next(): Ref | undefined {
    if (this.taken === this.filled) {
      if (!this.isLong && !this.provesLong()) return this.reader.next();
      this.fill();
      if (this.filled === 0 && this.failure) throw this.failure.error;
      if (this.filled === 0) return undefined;
    }
    return this.batch[this.taken++];
  }

  private provesLong(): boolean {
    const count = ++this.handedOut;
    if (count === this.pace.forecast) this.consider(this.forecast());
    else if (count > REFS_IN_A_LONG_LISTING) this.consider({ count });
    this.isLong = this.isForetold && count >= this.pace.batches;
    return this.isLong;
  }

  private consider(forecast: Forecast): void {
    if (this.isForetold || forecast.count <= REFS_IN_A_LONG_LISTING) return;
    this.isForetold = true;
    this.prefetcher().anticipate(forecast);
  }

  private fill(): void {
    const { batch, ids, names, reader, leadingWords } = this;
    this.filled = this.taken = names.length = 0;
    try {
      for (let ref; !this.failure && this.filled < BATCH_SIZE && (ref = reader.next()); this.filled++) {
        if (this.filled === batch.length) ids.push(batch[batch.push(new Ref(this.hash)) - 1].id);
        const copy = batch[this.filled];
        const start = names.length;
        names.copy(ref.view, ref.start, ref.end);
        copy.placeName(names.bytes, names.view, start, names.length);
        copy.flags = ref.flags;
        copy.target = ref.target;
        copyId(ref.id, copy.id);
        if (ref.flags & PEELED) copyId(ref.peeled, copy.peeled);
        leadingWords[this.filled] = ref.id[0];
      }
    } catch (error) {
      this.failure = { error };
    }
    this.prefetcher().prefetch({ count: this.filled, ids, leadingWords });
  }
}
