// A finer fan-out for a table of sorted ids that is in memory, so that a search starts within a few entries of its id.
// A bucket holds two to four ids on average.
import type { int32 } from 'bun';
import type { IdBatch } from '../base/id-batch';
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
    const shift = Math.min(31, Math.clz32(count) + 2) | 0;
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
    const { table, starts } = this;
    const stride = this.stride | 0;
    const shift = this.shift | 0;
    const first = id[0] | 0;
    const bucket = (first >>> shift) | 0;
    const start = starts[bucket] | 0;
    const end = starts[(bucket + 1) | 0] | 0;
    if (start === end) return ~start;
    if (end - start > LONGEST_SCAN) return TOO_FULL;
    let position = likelyPosition(first, shift, start, end);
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

  /** The table must not be empty. Each of the batch's rows becomes the position at which `search` would start. */
  prefetch({ ids, rows, fetched }: IdBatch): void {
    const { table, starts } = this;
    const stride = this.stride | 0;
    const shift = this.shift | 0;
    const lastPosition = (starts[starts.length - 1] - 1) | 0;
    const lastWord = (table.byteLength - 4) | 0;
    for (let i = 0; i < rows.length; i++) {
      const first = ids[i][0] | 0;
      const bucket = (first >>> shift) | 0;
      const position = likelyPosition(first, shift, starts[bucket] | 0, starts[(bucket + 1) | 0] | 0);
      rows[i] = position < lastPosition ? position : lastPosition;
    }
    // An id can lie across two lines of the processor's cache, so both of its ends are read.
    for (let i = 0; i < rows.length; i++) {
      const at = Math.imul(rows[i], stride);
      const next = (at + stride) | 0;
      fetched[i] = table.getInt32(at) ^ table.getInt32(next < lastWord ? next : lastWord);
    }
  }
}

/** Ids are spread evenly, so the eight bits after the bucket's say roughly how far into the bucket an id lies. */
function likelyPosition(firstWord: int32, shift: int32, start: int32, end: int32): int32 {
  return (start + (Math.imul((firstWord >> (shift - 8)) & 0xff, (end - start) | 0) >> 8)) | 0;
}

function compareWithStored(id: ObjectId, table: DataView, at: int32): int32 {
  for (let word = 0; word < id.length; word++) {
    const stored = table.getInt32((at + (word << 2)) | 0);
    if (stored !== id[word]) return (id[word] ^ SIGN) < (stored ^ SIGN) ? -1 : 1;
  }
  return 0;
}
