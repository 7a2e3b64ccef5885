// Whether merging their change to a file into our version of the file would be clean, and would leave ours as it is.
// Ids and modes settle most cases. Only a file that both sides edited, in different ways, is merged line by line.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import type { RecentCache } from '../base/recent-cache';
import { type Blobs, isBinary } from './blobs';
import { SeamSet, seamsOf } from './lines/seams';
import { textMergeTest } from './lines/text-merge';
import { ABSENT, contentOf, isRegularFile, Kind, kindOf, type Version } from './version';

const CACHED_SEAM_BYTES = 32 * 2 ** 20;

/**
 * How Git would merge a file that both sides edited.
 *
 * - `lines`: the ordinary way.
 * - `union`: the same, except that a conflict is settled by keeping the lines of both sides.
 * - `renormalized`: the same, after converting line endings.
 * - `other`: as a binary file, or with the user's own driver.
 *
 * The search for reverts has two styles of its own, which never end in doubt:
 *
 * - `strict`: the ordinary way, except that files which cannot be merged by lines must be identical.
 * - `rough`: the same, but it is enough that ours has the seams that they made and lacks a seam that they broke.
 */
export type MergeStyle = 'lines' | 'union' | 'renormalized' | 'other' | 'strict' | 'rough';

/** Whether our version already has their change. Returns undefined if that is in doubt. */
export type FileTest = (ours: Version) => boolean | undefined;

const allowsDoubt = (style: MergeStyle): boolean => style !== 'strict' && style !== 'rough';

export class FileMerges {
  private readonly seams: RecentCache<Bytes, SeamSet | null>;

  constructor(private readonly blobs: Blobs) {
    this.seams = blobs.summaries(CACHED_SEAM_BYTES, (blob) => new SeamSet(seamsOf(blob)));
  }

  /** `base` and `theirs` must differ. `findStyle` is called only if ids and modes leave the answer open. */
  testFor(base: Version, theirs: Version, findStyle: () => MergeStyle): FileTest {
    const baseContent = isRegularFile(base) ? contentOf(base) : ABSENT;
    const style = once(findStyle);
    const hasTheirLines = this.textTestFor(baseContent, contentOf(theirs), style);
    return (ours) => {
      if (ours === theirs || ours === base) return ours === theirs;
      if (kindOf(base) === Kind.Unknown || kindOf(theirs) === Kind.Unknown) return undefined;
      if (!isRegularFile(ours) || !isRegularFile(theirs))
        // A submodule may merge by fast-forward, if Git finds its repository.
        return kindOf(ours) === kindOf(theirs) && kindOf(ours) !== Kind.Link && allowsDoubt(style())
          ? undefined
          : false;
      if (kindOf(theirs) !== kindOf(ours) && kindOf(theirs) !== kindOf(base)) return false;
      if (contentOf(theirs) === contentOf(ours) || contentOf(theirs) === baseContent) return true;
      return contentOf(ours) !== baseContent && hasTheirLines(contentOf(ours));
    };
  }

  private textTestFor(base: Bytes, theirs: Bytes, style: () => MergeStyle): (ours: Bytes) => boolean | undefined {
    const { blobs, seams } = this;
    const seamsOnlyIn = (content: Bytes, other: Bytes): number[] | null => {
      const [blob, known] = [blobs.read(content), seams.get(other)];
      return blob && known && seamsOf(blob).filter((seam) => !known.mayHave(seam));
    };
    const [newSeams, brokenSeams] = [once(() => seamsOnlyIn(theirs, base)), once(() => seamsOnlyIn(base, theirs))];
    const blobOf = (content: Bytes): Buffer => blobs.read(content) ?? Buffer.alloc(0);
    const textOf = (content: Bytes): Bytes => blobOf(content).toString('latin1');
    const merge = once(() => textMergeTest(textOf(base), textOf(theirs)));
    const mergeLines = (ours: Bytes): boolean | undefined => {
      const [needed, present] = [newSeams(), seams.get(ours)];
      if (!needed || !present) return undefined;
      if (!needed.every((seam) => present.mayHave(seam))) return false;
      if (style() === 'rough' && brokenSeams()?.some((seam) => !present.mayHave(seam))) return true;
      return ![base, ours, theirs].some((content) => isBinary(blobOf(content))) && merge()(textOf(ours));
    };
    return (ours) => {
      if (style() === 'other') return undefined;
      if (style() === 'renormalized' && [base, ours, theirs].some((content) => blobs.read(content)?.includes('\r\n')))
        return undefined;
      const isKept = mergeLines(ours);
      if (!allowsDoubt(style())) return isKept ?? false;
      return style() === 'union' && !isKept ? undefined : isKept;
    };
  }
}
