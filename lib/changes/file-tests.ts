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

/**
 * A style of merging, or one of the searches' own tests, which never end in doubt:
 *
 * - `strict`: the ordinary merge, except that files which cannot be merged by lines must be identical.
 * - `rough`: the same, but it is enough that ours has the seams that they made and lacks a seam that they broke.
 */
export type TestStyle = MergeStyle | 'strict' | 'rough';

/**
 * - `held`: merging their change into our version would change nothing.
 * - `absent`: our version cannot even be the result of a clean merge with their change.
 * - `differs`: the merge would conflict or change something.
 */
export type Holding = 'held' | 'absent' | 'differs' | 'doubt';
export type FileTest = (ours: Version) => Holding;

const isOfGit = (style: TestStyle): style is MergeStyle => style !== 'strict' && style !== 'rough';

export class FileTests {
  private readonly seams: RecentCache<Bytes, SeamSet | null>;

  constructor(private readonly blobs: Blobs) {
    this.seams = blobs.summaries(CACHED_SEAM_BYTES, (blob) => new SeamSet(seamsOf(blob)));
  }

  /** `base` and `theirs` must differ. `findStyle` is called only if ids and modes leave the answer open. */
  testFor(base: Version, theirs: Version, findStyle: () => TestStyle): FileTest {
    const style = once(findStyle);
    const merge = fileMerger(this.blobs, base, theirs, () => {
      const own = style();
      return isOfGit(own) ? own : 'lines';
    });
    const [baseContent, theirContent] = [isRegularFile(base) ? contentOf(base) : ABSENT, contentOf(theirs)];
    const judgeBySeams = this.seamTestFor(baseContent, theirContent, style);
    return (ours) => {
      if (ours === theirs || ours === base) return ours === theirs ? 'held' : 'absent';
      const areThreeTexts =
        isRegularFile(ours) &&
        isRegularFile(theirs) &&
        new Set([baseContent, contentOf(ours), theirContent]).size === 3;
      const bySeams = areThreeTexts && kindOf(base) !== Kind.Unknown ? judgeBySeams(contentOf(ours)) : undefined;
      if (bySeams === false) return 'absent';
      if (bySeams && (kindOf(theirs) === kindOf(ours) || kindOf(theirs) === kindOf(base))) return 'held';
      const merged = merge(ours);
      if (merged === ours) return 'held';
      const isInDoubt = merged === undefined && (isOfGit(style()) || [base, theirs].map(kindOf).includes(Kind.Unknown));
      return isInDoubt ? 'doubt' : 'differs';
    };
  }

  /** The test gives undefined if only a merge can tell. */
  private seamTestFor(base: Bytes, theirs: Bytes, style: () => TestStyle): (ours: Bytes) => boolean | undefined {
    const { blobs, seams } = this;
    const seamsOnlyIn = (content: Bytes, other: Bytes): number[] | null => {
      const [blob, known] = [blobs.read(content), seams.get(other)];
      return blob && known && seamsOf(blob).filter((seam) => !known.mayHave(seam));
    };
    const [newSeams, brokenSeams] = [once(() => seamsOnlyIn(theirs, base)), once(() => seamsOnlyIn(base, theirs))];
    return (ours) => {
      if (isOfGit(style()) && style() !== 'lines') return undefined;
      const [needed, present] = [newSeams(), seams.get(ours)];
      if (!needed || !present) return undefined;
      if (!needed.every((seam) => present.mayHave(seam))) return false;
      return style() === 'rough' && brokenSeams()?.some((seam) => !present.mayHave(seam)) ? true : undefined;
    };
  }
}
