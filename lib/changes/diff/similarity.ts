// How alike two files are, as runs of `git diff -M` show it. Each file is cut into pieces, at line ends and after 64
// bytes. The score is the size of the pieces that both files have, divided by the size of the larger file.
//
// Git's score can be higher, because now and then it takes two different pieces for the same. Runs cannot tell which
// pieces, so a score here is a range.
import { memoized } from '../../base/once';
import type { Path } from '../../base/tree-path';
import type { Blobs } from './blobs';
import { overlapOf, type Pieces, sortedPiecesOf } from './pieces';
import type { Settings } from './settings';
import { contentOf, identityOf, isRegularFile, isUnknown, type Version } from './version';

/** Git's score is in this range. Scores run from 0 to 1. */
export interface Score {
  least: number;
  most: number;
}

/** Below this, two files are never a rename. */
export const RENAME_SCORE = 0.5;
const UNLIKE: Score = { least: 0, most: 0 };
const IDENTICAL: Score = { least: 1, most: 1 };
const ANY_SCORE: Score = { least: 0, most: 1 };

/** The chance that Git confuses two given pieces, going by how far it overrates long files of random lines. */
const CHANCE_OF_CONFUSION = 1e-5;
/** If even one confusion between two files is less likely than this, their score counts as exact. */
const NEGLIGIBLE = 1 / 2000;
const CACHED_BYTES = 24 * 2 ** 20;

/** A file to compare. What is read of it is noted here, so pass the same sample to compare the file again. */
export interface Sample {
  version: Version;
  /** The `diff` attribute of the path decides whether the CR of a CRLF counts. */
  path: Path;
  size?: number;
  /** Null if the file is too large to read. */
  pieces?: Pieces | null;
}

export class Similarity {
  /** The pieces of files, in one cache for each value of the `diff` attribute. */
  private readonly caches = memoized((isBinary: boolean | undefined) =>
    this.blobs.summaries(CACHED_BYTES, (blob) => sortedPiecesOf(blob, isBinary)),
  );

  constructor(
    private readonly blobs: Blobs,
    private readonly settings: Settings,
  ) {}

  /** Returns a test of whether Git may take a version for this file, renamed. Both are read with this path's attributes. */
  likenessTo(source: Version, path: Path): (target: Version) => boolean {
    const [sample, identity] = [{ version: source, path }, identityOf(source)];
    return (version) =>
      identityOf(version) === identity || this.between(sample, { version, path }).most >= RENAME_SCORE;
  }

  /** Links and submodules score 1 or 0. Two files score 0, unread, if one is over twice as large as the other. */
  between(a: Sample, b: Sample): Score {
    if (a.size === undefined || b.size === undefined) {
      if (isUnknown(a.version) || isUnknown(b.version)) return ANY_SCORE;
      if (!isRegularFile(a.version) || !isRegularFile(b.version)) return a.version === b.version ? IDENTICAL : UNLIKE;
      a.size ??= this.blobs.sizeOf(contentOf(a.version));
      b.size ??= this.blobs.sizeOf(contentOf(b.version));
    }
    if (a.size === b.size && identityOf(a.version) === identityOf(b.version)) return IDENTICAL;
    const smaller = Math.min(a.size, b.size);
    const larger = Math.max(a.size, b.size);
    if (smaller < RENAME_SCORE * larger) return UNLIKE;
    a.pieces ??= this.piecesOf(a);
    b.pieces ??= this.piecesOf(b);
    return a.pieces && b.pieces ? scoreOf(a.pieces, b.pieces, smaller, larger) : ANY_SCORE;
  }

  private readonly piecesOf = ({ version, path }: Sample): Pieces | null =>
    this.caches(this.settings.attributesOf(path).isBinary).get(contentOf(version));
}

function scoreOf(left: Pieces, right: Pieces, smaller: number, larger: number): Score {
  const shared = overlapOf(left, right);
  // Only a confusion of unmatched pieces raises the score. The range allows for three standard deviations, and one more.
  const leftOnly = left.length - shared.pieces;
  const rightOnly = right.length - shared.pieces;
  const expected = leftOnly * rightOnly * CHANCE_OF_CONFUSION;
  const confusions = expected + 3 * Math.sqrt(expected) + 1;
  const confusedShare = expected < NEGLIGIBLE ? 0 : Math.min(confusions / Math.min(leftOnly, rightOnly), 1);
  return { least: shared.bytes / larger, most: (shared.bytes + confusedShare * (smaller - shared.bytes)) / larger };
}
