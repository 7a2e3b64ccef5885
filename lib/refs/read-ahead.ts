import { copyId, type HashAlgorithm } from '../base/object-id';
import { OutputBuffer } from '../base/output-buffer';
import type { Prefetcher } from '../base/prefetcher';
import type { RangeReader } from './range-reader';
import { PEELED, Ref } from './ref';

const BATCH_SIZE = 128;
/** A short listing reads no further than it must. */
const REFS_IN_A_LONG_LISTING = 4096;

/**
 * Shows each batch of ids to a `Prefetcher` before it hands out their refs. Looking up an id misses the processor's cache,
 * and misses overlap only when they are issued back to back, so touching a whole batch first is several times quicker.
 */
export class ReadAhead {
  private readonly batch: Ref[] = [];
  private readonly leadingWords = new Int32Array(BATCH_SIZE);
  private readonly names = new OutputBuffer();
  private filled = 0;
  private taken = 0;
  private handedOut = 0;
  private isLong = false;
  /** Thrown once the refs that were read before it have been handed out. */
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly reader: RangeReader,
    private readonly hash: HashAlgorithm,
    private readonly prefetcher: () => Prefetcher,
    private readonly roughCount: () => number,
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
    const count = ++this.handedOut === BATCH_SIZE ? this.roughCount() : this.handedOut;
    this.isLong = count > REFS_IN_A_LONG_LISTING;
    if (this.isLong) this.prefetcher().anticipate(count);
    return this.isLong;
  }

  private fill(): void {
    const { batch, names, reader, leadingWords } = this;
    this.filled = this.taken = names.length = 0;
    try {
      for (let ref; !this.failure && this.filled < BATCH_SIZE && (ref = reader.next()); this.filled++) {
        if (this.filled === batch.length) batch.push(new Ref(this.hash));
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
    this.prefetcher().prefetch(leadingWords);
  }
}
