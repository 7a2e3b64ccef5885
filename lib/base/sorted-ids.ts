import { damaged } from './failures';
import type { FileTable } from './file-table';
import type { ObjectId } from './object-id';

export const FANOUT_SIZE = 256 * 4;
const GUESSES_BEFORE_BISECTING = 6;

/** The sorted object ids of a pack index, a multi-pack index or a commit-graph. */
export class SortedIds {
  readonly count: number;
  private lookups = 0;
  /** A finer fan-out, built when lookups are many: a search then starts within a few entries of its id. */
  private buckets: Uint32Array | undefined;
  private bucketShift = 0;
  /** Written only so that the reads in `expect` are not optimised away. */
  touched = 0;

  /** `stride` is the distance from one id to the next. */
  constructor(
    private readonly fanout: DataView,
    private readonly table: FileTable,
    private readonly stride: number,
  ) {
    this.count = countIds(fanout);
    for (let at = 4; at < FANOUT_SIZE; at += 4)
      if (fanout.getUint32(at - 4) > fanout.getUint32(at))
        throw damaged(table.file.path, 'its fan-out is out of order');
  }

  /** The position of `id`; if it is absent, the complement (`~`) of the position where it would stand. */
  search(id: ObjectId): number {
    const { buckets, stride } = this;
    const view = this.table.whole;
    if (!buckets || !view) return this.searchByGuessing(id);
    const first = id[0] >>> 0;
    const bucket = first >>> this.bucketShift;
    let low = buckets[bucket];
    let high = buckets[bucket + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      let at = middle * stride;
      let word = 0;
      while (word < id.length && view.getInt32(at) === id[word]) {
        word++;
        at += 4;
      }
      if (word === id.length) return middle;
      if (view.getUint32(at) < id[word] >>> 0) low = middle + 1;
      else high = middle;
    }
    return ~low;
  }

  /** Pulls into the processor's cache what searches for ids with these first words will read. */
  expect(leadingWords: Int32Array): void {
    const { buckets, bucketShift, stride } = this;
    const view = this.table.whole;
    if (!buckets || !view || this.count === 0) return;
    const last = this.count - 1;
    let sum = 0;
    for (let i = 0; i < leadingWords.length; i++) {
      const start = buckets[leadingWords[i] >>> bucketShift];
      sum ^= view.getInt32(Math.min(start, last) * stride) ^ view.getInt32(Math.min(start + 3, last) * stride);
    }
    this.touched = sum;
  }

  /** Sets `marks[offset + position]` for each id that `other` also has, in one pass over both. */
  markShared(other: SortedIds, words: number, marks: Uint8Array, offset: number): void {
    const [mine, theirs] = [this.table.load(), other.table.load()];
    for (let i = 0, j = 0; i < this.count && j < other.count; ) {
      let word = 0;
      let a = i * this.stride;
      let b = j * other.stride;
      for (; word < words && mine.getInt32(a) === theirs.getInt32(b); word++, a += 4) b += 4;
      if (word === words) marks[offset + i++] = 1;
      if (word === words || theirs.getUint32(b) < mine.getUint32(a)) j++;
      else i++;
    }
  }

  idAt(position: number, into: ObjectId): ObjectId {
    for (let i = 0; i < into.length; i++) into[i] = this.table.int32(position * this.stride + i * 4);
    return into;
  }

  /** Ids are spread evenly, so interpolation reaches the right page at once. */
  private searchByGuessing(id: ObjectId): number {
    if (this.table.whole && ++this.lookups > this.count / 64) this.buildBuckets(this.table.whole);
    const { table, stride } = this;
    const first = id[0] >>> 0;
    const byte = first >>> 24;
    let low = byte ? this.fanout.getUint32(byte * 4 - 4) : 0;
    let high = this.fanout.getUint32(byte * 4);
    let lowest = byte * 2 ** 24;
    let highest = lowest + 2 ** 24;
    for (let guesses = 0; low < high; guesses++) {
      const share = guesses < GUESSES_BEFORE_BISECTING ? (first - lowest) / (highest - lowest + 1) : 0.5;
      const guess = low + Math.floor((high - low) * (share >= 0 && share < 1 ? share : 0.5));
      const found = table.uint32(guess * stride);
      let order = found - first;
      for (let i = 1; order === 0 && i < id.length; i++) order = table.uint32(guess * stride + i * 4) - (id[i] >>> 0);
      if (order === 0) return guess;
      if (order < 0) {
        low = guess + 1;
        lowest = found;
      } else {
        high = guess;
        highest = found;
      }
    }
    return ~low;
  }

  private buildBuckets(view: DataView): void {
    const { count, stride } = this;
    const shift = (this.bucketShift = Math.min(31, Math.clz32(count) + 1));
    const buckets = new Uint32Array(2 ** (32 - shift) + 1);
    let filled = 0;
    for (let position = 0; position < count; position++)
      for (const bucket = view.getUint32(position * stride) >>> shift; filled <= bucket;) buckets[filled++] = position;
    this.buckets = buckets.fill(count, filled);
  }
}

export const countIds = (fanout: DataView): number => fanout.getUint32(FANOUT_SIZE - 4);
