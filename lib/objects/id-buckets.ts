// A finer fan-out for a table of sorted ids that is in memory, so that a search starts within a few entries of its id.
// A bucket holds about a dozen ids. Smaller buckets would be slower, because their list would no longer fit the
// processor's cache.
import type { int32 } from 'bun';
import { type Sized, sizeOfArrays } from '../base/memory';
import type { ObjectId } from '../base/object-id';

/** A bucket is fuller only if ids were mined to share a prefix. Scanning it would be slow. */
const LONGEST_SCAN = 128;
/** What `search` returns for a bucket that it will not scan. No table has this many ids. */
export const TOO_FULL = 0x7fffffff;
/** With this bit flipped, signed words compare as unsigned words do. */
const SIGN = 1 << 31;

export class IdBuckets implements Sized {
  /** The position of each bucket's first id, and then the number of ids. */
  private readonly starts: Int32Array;
  /** Shifting an id's first word by this much gives its bucket. */
  private readonly shift: int32;

  /** `stride` is the distance from one id to the next. */
  constructor(
    readonly table: DataView,
    private readonly stride: int32,
    count: number,
  ) {
    const shift = Math.min(31, Math.clz32(count) + 4) | 0;
    const starts = new Int32Array((-1 >>> shift) + 2);
    for (let position = 0; position < count; position++) starts[(table.getInt32(position * stride) >>> shift) + 1]++;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    this.starts = starts;
    this.shift = shift;
  }

  get size(): number {
    return sizeOfArrays(this.table, this.starts);
  }

  /** The position of `id`, the complement (`~`) of the position where it would stand, or TOO_FULL. */
  search(id: ObjectId): int32 {
    return scanBucket(id, this.table, this.stride, this.starts, this.shift);
  }
}

function scanBucket(id: ObjectId, table: DataView, stride: int32, starts: Int32Array, shift: int32): int32 {
  const first = id[0] | 0;
  const bucket = (first >>> shift) | 0;
  const start = starts[bucket] | 0;
  const end = starts[(bucket + 1) | 0] | 0;
  if (start === end) return ~start;
  if (end - start > LONGEST_SCAN) return TOO_FULL;
  // Ids are spread evenly, so the eight bits after the bucket's say roughly how far into the bucket this id lies.
  let position = (start + (Math.imul((first >> (shift - 8)) & 0xff, (end - start) | 0) >> 8)) | 0;
  let order = compareWithStored(id, table, Math.imul(position, stride));
  while (order < 0 && position > start) {
    position = (position - 1) | 0;
    order = compareWithStored(id, table, Math.imul(position, stride));
  }
  while (order > 0) {
    position = (position + 1) | 0;
    if (position === end) break;
    order = compareWithStored(id, table, Math.imul(position, stride));
  }
  return order === 0 ? position : ~position;
}

function compareWithStored(id: ObjectId, table: DataView, at: int32): int32 {
  for (let word = 0; word < id.length; word++) {
    const stored = table.getInt32((at + (word << 2)) | 0);
    if (stored !== id[word]) return (id[word] ^ SIGN) < (stored ^ SIGN) ? -1 : 1;
  }
  return 0;
}
