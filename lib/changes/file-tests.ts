// Whether our version of a file already has their change. A search asks that of many versions, so most are ruled out by
// their seams (lines/seams.ts), without a merge.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import type { RecentCache } from '../base/recent-cache';
import type { Blobs } from './blobs';
import { fileMerger, type MergeStyle } from './file-merge';
import { SeamSet, seamsOf } from './lines/seams';
import { ABSENT, contentOf, isRegularFile, Kind, kindOf, type Version } from './version';

const CACHED_SEAM_BYTES = 32 * 2 ** 20;
const COST_OF_AN_EMPTY_FILE = 10_000;

/** `strict` is the ordinary merge, except that files which cannot be merged by lines must be identical. */
export type TestStyle = MergeStyle | 'strict';

/**
 * - `held`: merging their change into our version would change nothing.
 * - `absent`: our version cannot even be the result of a clean merge with their change.
 * - `differs`: the merge would conflict or change something.
 */
export type Holding = 'held' | 'absent' | 'differs' | 'doubt';
export type FileTest = (ours: Version) => Holding;

export class FileTests {
  private readonly seams: RecentCache<Bytes, SeamSet | null>;
  private readonly sizesByPath = new Map<Bytes, number>();

  constructor(private readonly blobs: Blobs) {
    this.seams = blobs.summaries(CACHED_SEAM_BYTES, (blob) => new SeamSet(seamsOf(blobs.linesOf(blob))));
  }

  /** Roughly what a test of a file costs, in bytes. To learn a size is costly too, so one version stands for all. */
  costAt(path: Bytes, version: Version): number {
    if (!isRegularFile(version)) return 0;
    const size = this.sizesByPath.get(path) ?? this.blobs.sizeOf(contentOf(version));
    this.sizesByPath.set(path, size);
    return size + COST_OF_AN_EMPTY_FILE;
  }

  /** `base` and `theirs` must differ. `findStyle` is called only if ids and modes leave the answer open. */
  testFor(base: Version, theirs: Version, findStyle: () => TestStyle): FileTest {
    const style = once(findStyle);
    const mergeStyle = (): MergeStyle => {
      const own = style();
      return own === 'strict' ? 'lines' : own;
    };
    const merge = fileMerger(this.blobs, base, theirs, mergeStyle);
    const [baseContent, theirContent] = [isRegularFile(base) ? contentOf(base) : ABSENT, contentOf(theirs)];
    const isBaseOrTheirsUnknown = kindOf(base) === Kind.Unknown || kindOf(theirs) === Kind.Unknown;
    const editsText = isRegularFile(theirs) && baseContent !== theirContent && !isBaseOrTheirsUnknown;
    const lacksNewSeam = this.seamTestFor(baseContent, theirContent);
    return (ours) => {
      if (ours === theirs || ours === base) return ours === theirs ? 'held' : 'absent';
      const content = contentOf(ours);
      const areThreeTexts = editsText && isRegularFile(ours) && content !== baseContent && content !== theirContent;
      if (areThreeTexts && mergeStyle() === 'lines' && lacksNewSeam(content)) return 'absent';
      const merged = merge(ours);
      if (merged === ours) return 'held';
      return merged === undefined && (style() !== 'strict' || isBaseOrTheirsUnknown) ? 'doubt' : 'differs';
    };
  }

  private seamTestFor(base: Bytes, theirs: Bytes): (ours: Bytes) => boolean {
    const { blobs, seams } = this;
    const newSeams = once(() => {
      const [blob, known] = [blobs.read(theirs), seams.get(base)];
      return blob && known ? seamsOf(blobs.linesOf(blob)).filter((seam) => !known.mayHave(seam)) : new Int32Array();
    });
    return (ours) => {
      const [needed, present] = [newSeams(), seams.get(ours)];
      return present !== null && needed.some((seam) => !present.mayHave(seam));
    };
  }
}
