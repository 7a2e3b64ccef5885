// How alike two files are, by the measure that Git uses to detect renames. Each file is cut into pieces, at line ends
// and after 64 bytes. The score is the size of the pieces that both files have, divided by the size of the larger file.
import type { Bytes } from '../base/bytes';
import { RecentCache } from '../base/recent-cache';
import { type Blobs, isBinary, LARGEST_BLOB } from './blobs';

const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5 | 0, 0x01000193];
const LONGEST_PIECE = 64;
/** A piece is held as one number: its hash times this, plus its length. */
const LENGTHS = 2 * LONGEST_PIECE;
const SLOTS_IN_GITS_TABLE = 107_927;
/** With the greatest margin, any two files of about one size may be a rename. */
const [LEAST_MARGIN, GREATEST_MARGIN] = [0.04, 0.5];
const CACHED_BYTES = 4 * 2 ** 20;
const CACHED_PAIRS = 10_000;
const [NEWLINE, RETURN] = [10, 13];

export class Similarity {
  private readonly pieces: RecentCache<Bytes, Float64Array | null>;
  /** The key is the two ids, joined. */
  private readonly sharedBytes = new RecentCache<Bytes, number>(
    CACHED_PAIRS,
    () => 1,
    (pair) => this.countSharedBytes(pair.slice(0, pair.length / 2), pair.slice(pair.length / 2)),
  );

  constructor(private readonly blobs: Blobs) {
    this.pieces = blobs.summaries(CACHED_BYTES, sortedPiecesOf);
  }

  isEmpty(content: Bytes): boolean {
    return this.blobs.sizeOf(content) === 0;
  }

  /** How far Git's score for this file may lie above ours. The more pieces, the more of them collide in Git's table. */
  marginOf(content: Bytes): number {
    const pieces = this.pieces.get(content)?.length ?? Infinity;
    return Math.min(LEAST_MARGIN + pieces / SLOTS_IN_GITS_TABLE, GREATEST_MARGIN);
  }

  /** From 0 to 1. Undefined if the sizes alone rule out a score of `least`. Files too large to read score 0. */
  between(first: Bytes, second: Bytes, least: number): number | undefined {
    const [size, otherSize] = [this.blobs.sizeOf(first), this.blobs.sizeOf(second)];
    const larger = Math.max(size, otherSize);
    if (larger === 0 || Math.min(size, otherSize) < least * larger) return undefined;
    if (larger > LARGEST_BLOB) return 0;
    return this.sharedBytes.get(first + second) / larger;
  }

  private countSharedBytes(first: Bytes, second: Bytes): number {
    const [left, right] = [this.pieces.get(first) ?? [], this.pieces.get(second) ?? []];
    let shared = 0;
    for (let i = 0, j = 0; i < left.length && j < right.length;) {
      const gap = left[i] - right[j];
      if (gap === 0) shared += left[i] % LENGTHS;
      if (gap <= 0) i++;
      if (gap >= 0) j++;
    }
    return shared;
  }
}

/** In a text file, the CR of a CRLF is left out. */
function sortedPiecesOf(blob: Buffer): Float64Array {
  const isText = !isBinary(blob);
  const pieces: number[] = [];
  for (let at = 0; at < blob.length;) {
    let [hash, length] = [FNV_BASIS, 0];
    for (let byte = 0; byte !== NEWLINE && length < LONGEST_PIECE && at < blob.length; length++) {
      byte = blob[at++];
      if (byte === RETURN && isText && blob[at] === NEWLINE) byte = blob[at++];
      hash = Math.imul(hash ^ byte, FNV_PRIME);
    }
    pieces.push((hash >>> 0) * LENGTHS + length);
  }
  return Float64Array.from(pieces).sort();
}
