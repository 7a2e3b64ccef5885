// How alike two files are, by the measure that Git uses to detect renames. Each file is cut into pieces, at line ends
// and after 64 bytes. The score is the size of the pieces that both files have, divided by the size of the larger file.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import { RecentCache } from '../base/recent-cache';
import { type Blobs, isBinary, LARGEST_BLOB } from './blobs';

const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5 | 0, 0x01000193];
const LONGEST_PIECE = 64;
/** A piece is held as one number: its hash times this, plus its length. */
const LENGTHS = 2 * LONGEST_PIECE;
const SLOTS_IN_GITS_TABLE = 107_927;
/** With the greatest margin, any two files of about one size may be a rename. */
const [LEAST_MARGIN, GREATEST_MARGIN] = [0.04, 0.5];
const CACHED_BYTES = 24 * 2 ** 20;
const CACHED_PAIRS = 10_000;
const [NEWLINE, RETURN] = [10, 13];

export class Similarity {
  private readonly pieces: RecentCache<Bytes, Float64Array | null>;
  /** The key is the two ids, joined. */
  private readonly sharedBytes = new RecentCache<Bytes, number>(
    CACHED_PAIRS,
    () => 1,
    (pair) => sharedSize(this.pieces.get(pair.slice(0, pair.length / 2)), this.pieces.get(pair.slice(pair.length / 2))),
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
    const larger = largerIfClose(this.blobs.sizeOf(first), this.blobs.sizeOf(second), least);
    return larger && (larger > LARGEST_BLOB ? 0 : this.sharedBytes.get(first + second) / larger);
  }

  /** Like `between`, for comparing each of some files with all of many. */
  against(targets: Bytes[], least: number): (source: Bytes) => (number | undefined)[] {
    const sizes = once(() => targets.map((target) => this.blobs.sizeOf(target)));
    const pieces = new Array<Float64Array | null | undefined>(targets.length);
    return (source) => {
      const [size, own] = [this.blobs.sizeOf(source), once(() => this.pieces.get(source))];
      return sizes().map((otherSize, i) => {
        const larger = largerIfClose(size, otherSize, least);
        return (
          larger &&
          (larger > LARGEST_BLOB ? 0 : sharedSize(own(), (pieces[i] ??= this.pieces.get(targets[i]))) / larger)
        );
      });
    };
  }
}

function largerIfClose(size: number, otherSize: number, least: number): number | undefined {
  const larger = Math.max(size, otherSize);
  return larger === 0 || Math.min(size, otherSize) < least * larger ? undefined : larger;
}

function sharedSize(left: Float64Array | null, right: Float64Array | null): number {
  let shared = 0;
  for (let i = 0, j = 0; left && right && i < left.length && j < right.length;) {
    const gap = left[i] - right[j];
    if (gap === 0) shared += left[i] % LENGTHS;
    if (gap <= 0) i++;
    if (gap >= 0) j++;
  }
  return shared;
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
