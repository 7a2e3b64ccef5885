// Whether merging their change to a file into our version of the file would be clean, and would leave ours as it is.
// Ids and modes settle most cases. Only a file that both sides edited, in different ways, is merged line by line.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import type { RecentCache } from '../base/recent-cache';
import { type Blobs, isBinary } from './blobs';
import { SeamSet, seamsOf } from './lines/seams';
import { mergeKeepsOurs } from './lines/text-merge';
import { ABSENT, contentOf, isRegularFile, Kind, kindOf, type Version } from './version';

const CACHED_SEAM_BYTES = 32 * 2 ** 20;

/**
 * How Git would merge a file that both sides edited.
 *
 * - `lines`: the ordinary way.
 * - `union`: the same, except that a conflict is settled by keeping the lines of both sides.
 * - `renormalized`: the same, after converting line endings.
 * - `other`: as a binary file, or with the user's own driver.
 * - `strict`: the ordinary way, except that files which cannot be merged by lines must be identical.
 */
export type MergeStyle = 'lines' | 'union' | 'renormalized' | 'other' | 'strict';

/** Whether our version already has their change. Returns undefined if that is in doubt. */
export type FileTest = (ours: Version) => boolean | undefined;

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
        return kindOf(ours) === kindOf(theirs) && kindOf(ours) !== Kind.Link && style() !== 'strict'
          ? undefined
          : false;
      if (kindOf(theirs) !== kindOf(ours) && kindOf(theirs) !== kindOf(base)) return false;
      if (contentOf(theirs) === contentOf(ours) || contentOf(theirs) === baseContent) return true;
      return contentOf(ours) !== baseContent && hasTheirLines(contentOf(ours));
    };
  }

  private textTestFor(base: Bytes, theirs: Bytes, style: () => MergeStyle): (ours: Bytes) => boolean | undefined {
    const { blobs, seams } = this;
    const newSeams = once(() => {
      const [old, blob] = [seams.get(base), blobs.read(theirs)];
      return old && blob && seamsOf(blob).filter((seam) => !old.mayHave(seam));
    });
    const mergeLines = (ours: Bytes): boolean | undefined => {
      const [needed, present] = [newSeams(), seams.get(ours)];
      if (!needed || !present) return undefined;
      if (!needed.every((seam) => present.mayHave(seam))) return false;
      const files = [base, ours, theirs].map((content) => blobs.read(content) ?? Buffer.alloc(0));
      if (files.some(isBinary)) return false;
      const [baseText, ourText, theirText] = files.map((blob) => blob.toString('latin1'));
      return mergeKeepsOurs(baseText, ourText, theirText);
    };
    return (ours) => {
      if (style() === 'other') return undefined;
      if (style() === 'renormalized' && [base, ours, theirs].some((content) => blobs.read(content)?.includes('\r\n')))
        return undefined;
      const isKept = mergeLines(ours);
      if (style() === 'strict') return isKept ?? false;
      return style() === 'union' && !isKept ? undefined : isKept;
    };
  }
}
