// Searching the sorted ids of a pack index, a multi-pack index or a commit-graph.
//
// A few searches interpolate within the file's own fan-out, and read a page or two each. Once they are many, the ids are
// loaded and dealt into buckets of two or three. Either way a search ends, even in a table that is out of order.
import { BreakEven, COST } from '../base/break-even';
import { damaged } from '../base/failures';
import type { IdSet } from '../base/id-set';
import { type ObjectId, readId } from '../base/object-id';
import type { Batch } from '../base/prefetcher';
import { withRoomFor } from '../base/typed-arrays';
import type { FileTable } from '../system/file-table';

export const FANOUT_SIZE = 256 * 4;
/** A bucket is fuller only if ids were mined to share a prefix. It is then searched instead of scanned. */
const LONGEST_SCAN = 32;
/** An index's offset and CRC for each id, which are loaded when the ids are. */
const BYTES_BESIDE_ID = 8;
const IDS_PER_PIECE = 4096;
const GUESSES_BEFORE_BISECTING = 6;

export class SortedIds {
  readonly count: number;
  private readonly untilBucketed: BreakEven;
  /** A finer fan-out, built when lookups are many: a search then starts within a few entries of its id. */
  private buckets: Int32Array | undefined;
  private bucketShift = 0;
  /** Positions that `resolve` has found, plus one. */
  private resolved: { ids: IdSet; positions: Int32Array } | undefined;
  private prefetched = new Int32Array(0);

  /** `stride` is the distance from one id to the next. */
  constructor(
    private readonly fanout: DataView,
    private readonly table: FileTable,
    private readonly idSize: number,
    private readonly stride = idSize,
  ) {
    this.count = countIds(fanout);
    this.untilBucketed = new BreakEven(this.count * COST.idBucketed);
    for (let at = 4; at < FANOUT_SIZE; at += 4)
      if (fanout.getUint32(at - 4) > fanout.getUint32(at))
        throw damaged(table.file.path, 'its fan-out is out of order');
  }

  /** The position of `id`; if it is absent, the complement (`~`) of the position where it would stand. */
  search(id: ObjectId): number {
    const { buckets, stride } = this;
    const view = this.table.whole;
    if (!buckets || !view) return this.searchUnprepared(id);
    const bucket = id[0] >>> this.bucketShift;
    const end = buckets[bucket + 1];
    let position = buckets[bucket];
    if (end - position > LONGEST_SCAN) return this.searchByGuessing(id);
    let order = 1;
    for (; position < end; position++) {
      order = compareWithStored(id, view, position * stride);
      if (order <= 0) break;
    }
    return order === 0 ? position : ~position;
  }

  anticipate(lookups: number): void {
    this.table.anticipate(lookups);
    this.countLookups(lookups);
  }

  /** Whether `resolve` would cost less for this many ids than their searches, and than loading all ids. */
  isWorthResolving(count: number): boolean {
    const cost = this.table.size * COST.byteStreamed + count * COST.idResolved;
    const loading = (this.table.size + this.count * BYTES_BESIDE_ID) * COST.byteLoaded + this.count * COST.idBucketed;
    return !this.table.whole && cost < Math.min(count * COST.objectFound, loading);
  }

  /** Finds many ids in one pass over the file, for later searches. Returns the positions, ascending, of those present. */
  resolve(ids: IdSet): Int32Array {
    const { stride } = this;
    const id = new Int32Array(this.idSize / 4);
    const [positions, ascending] = [new Int32Array(ids.size), new Int32Array(ids.size)];
    let found = 0;
    ids.filter().scan(this.table.views(IDS_PER_PIECE * stride), stride, (position, view, at) => {
      const index = ids.indexOf(readId(view, at, id));
      if (index < 0 || positions[index] !== 0) return;
      positions[index] = position + 1;
      ascending[found++] = position;
    });
    this.resolved = { ids, positions };
    return ascending.subarray(0, found);
  }

  /** Touches the memory that the searches will read, so that their cache misses overlap. */
  prefetch({ leadingWords, count: length }: Batch): void {
    const { buckets, bucketShift, stride } = this;
    const view = this.table.whole;
    if (!buckets || !view || this.count === 0) return;
    const starts = (this.prefetched = withRoomFor(this.prefetched, length));
    const last = this.count - 1;
    // The shorter each loop, the more of its misses overlap.
    for (let i = 0; i < length; i++) starts[i] = buckets[leadingWords[i] >>> bucketShift];
    let sum = 0;
    for (let i = 0; i < length; i++) sum ^= view.getInt32(Math.min(starts[i], last) * stride);
    for (let i = 0; i < length; i++) sum ^= view.getInt32(Math.min(starts[i] + 2, last) * stride + 16);
    starts[0] = sum; // so that the reads are not optimised away
  }

  /** Sets `marks[position]` for each id that `other` also has, in one pass. `other` is not loaded for it. */
  markShared(other: SortedIds, marks: Uint8Array, mark: number): void {
    const mine = this.table.load();
    const { count, stride, idSize } = this;
    let i = 0;
    for (const theirs of other.table.views(IDS_PER_PIECE * other.stride))
      for (let b = 0, end = theirs.byteLength; i < count && b < end;) {
        const a = i * stride;
        let same = 0;
        while (same < idSize && mine.getInt32(a + same) === theirs.getInt32(b + same)) same += 4;
        if (same === idSize) marks[i++] = mark;
        if (same === idSize || theirs.getUint32(b + same) < mine.getUint32(a + same)) b += other.stride;
        else i++;
      }
  }

  idAt(position: number, into: ObjectId): ObjectId {
    for (let i = 0; i < into.length; i++) into[i] = this.table.int32(position * this.stride + i * 4);
    return into;
  }

  private searchUnprepared(id: ObjectId): number {
    const { resolved } = this;
    const index = resolved?.ids.indexOf(id) ?? -1;
    return resolved && index >= 0 && resolved.positions[index]
      ? resolved.positions[index] - 1
      : this.searchByGuessing(id);
  }

  /** Ids are spread evenly, so interpolation reaches the right page at once. */
  private searchByGuessing(id: ObjectId): number {
    this.countLookups(1);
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

  private countLookups(lookups: number): void {
    const view = this.table.whole;
    if (view && this.untilBucketed.spend(lookups * COST.idSearched)) this.buildBuckets(view);
  }

  private buildBuckets(view: DataView): void {
    const { count, stride } = this;
    const shift = (this.bucketShift = Math.min(31, Math.clz32(count) + 1));
    const buckets = new Int32Array((-1 >>> shift) + 2);
    for (let position = 0; position < count; position++) buckets[(view.getInt32(position * stride) >>> shift) + 1]++;
    for (let bucket = 1; bucket < buckets.length; bucket++) buckets[bucket] += buckets[bucket - 1];
    this.buckets = buckets;
  }
}

function compareWithStored(id: ObjectId, view: DataView, at: number): number {
  for (let word = 0; word < id.length; word++) {
    const stored = view.getInt32(at + word * 4);
    if (stored !== id[word]) return id[word] >>> 0 < stored >>> 0 ? -1 : 1;
  }
  return 0;
}

export const countIds = (fanout: DataView): number => fanout.getUint32(FANOUT_SIZE - 4);
