// A search asks of many versions of a file whether they have an edit. Seams rule out most, without a diff or a merge.
//
// A seam is a pair of neighbouring lines; the start and the end of the file count as lines. Inserting `x` between `a`
// and `b` makes the seams `a x` and `x b`. A clean merge keeps every seam that either side made, so a text that lacks
// one of those seams cannot be the result.
import { once } from '../../base/once';
import type { Path } from '../../base/tree-path';
import { GOLDEN_RATIO, type SplitText } from '../diff/lines/split-text';
import { contentOf, type Version } from '../diff/version';
import type { Context } from './context';

/** A file's seams are kept in a Bloom filter, which is small enough for every version of a file that changes often. */
const SEAMS_PER_WORD = 3;
const wordOf = (seam: number, { length }: Int32Array): number => (Math.imul(seam, GOLDEN_RATIO) >>> 1) % length;
const bitsOf = (seam: number): number => (1 << (seam >>> 27)) | (1 << (seam >>> 22)) | (1 << (seam >>> 17));
const lacks = (filter: Int32Array, seam: number): boolean => (~filter[wordOf(seam, filter)] & bitsOf(seam)) !== 0;

/** Null if the seams prove nothing: the file is too large, or is not merged as plain text. */
export type Seams = Int32Array | null;

/** Returns a test of whether a text may have all the seams that an edit made. */
export function seamTest({ blobs, seams }: Context, base: Version, theirs: Version): (filter: Seams) => boolean {
  const made = once(() => {
    const [blob, old] = [blobs.read(contentOf(theirs)), seams.get(contentOf(base))];
    return blob && old ? seamsOf(blobs.linesOf(blob)).filter((seam) => lacks(old, seam)) : new Int32Array();
  });
  return (filter) => !filter || !made().some((seam) => lacks(filter, seam));
}

export function seamsFor({ settings, seams }: Context, path: Path, version: Version): Seams {
  const { driver, converts } = settings.attributesOf(path);
  return driver === 'text' && !converts ? seams.get(contentOf(version)) : null;
}

export function seamFilterOf(text: SplitText): Int32Array {
  const [seams, filter] = [seamsOf(text), new Int32Array(Math.ceil(text.starts.length / SEAMS_PER_WORD))];
  for (let i = 0; i < seams.length; i++) filter[wordOf(seams[i], filter)] |= bitsOf(seams[i]);
  return filter;
}

function seamsOf({ hashes }: SplitText): Int32Array {
  const seams = new Int32Array(hashes.length + 1);
  seams.set(hashes);
  for (let line = 0; line < hashes.length; line++) seams[line + 1] ^= Math.imul(hashes[line], GOLDEN_RATIO);
  return seams;
}
