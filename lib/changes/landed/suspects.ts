// Which files have a bearing on where Git takes a lost file to have gone. Git pairs deleted files with new ones, so a
// suspect is a new file that is like the lost one, or a deleted file that is, since that may claim the same new file.
import { keepingLast, memoized } from '../../base/once';
import type { Path } from '../../base/tree-path';
import { RENAME_SCORE } from '../diff/similarity';
import type { FileChange } from '../diff/trees';
import { contentOf, isRegularFile, type Version } from '../diff/version';
import type { Context, LostFile } from './context';
import { type Seams, seamsFor, seamTest } from './seams';

/** What is read of a changed file is noted here, because a history's changes are tested for many lost files. */
type Sighting = FileChange & { oldSize?: number; size?: number; seams?: Seams };

type SuspectTest = (file: Sighting) => boolean;

/** Returns a test of whether a change may make or unmake a suspect. Git scores a deleted file as the base had it. */
export function suspectTest(context: Context, lost: LostFile): SuspectTest {
  const { trees, blobs, similarity } = context;
  const isAlike = similarity.likenessTo(lost.version, lost.path);
  if (!lost.edited)
    return ({ path, before, after }) => {
      const old = trees.versionAt(lost.amid, path);
      return path !== lost.path && (old ? !(before && after) && isAlike(old) : isAlike(after) || isAlike(before));
    };

  // The cheapest tests come first. A squash may edit a file out of its likeness, so the version before counts too.
  const sizeOf = (version: Version): number => (isRegularFile(version) ? blobs.sizeOf(contentOf(version)) : 0);
  const [size, hasSeams] = [sizeOf(lost.version), seamTest(context, lost.version, lost.edited)];
  const isNear = (other: number): boolean => other >= size * RENAME_SCORE && size >= other * RENAME_SCORE;
  const isOld = memoized((path: Path) => trees.has(lost.amid, path));
  const isNew = ({ path, before, after }: Sighting): boolean => isRegularFile(after) && !(before && isOld(path));
  return (file) =>
    (isNear((file.size ??= sizeOf(file.after))) || isNear((file.oldSize ??= file.size && sizeOf(file.before)))) &&
    (file.seams !== undefined || isNew(file)) &&
    hasSeams((file.seams ??= seamsFor(context, file.path, file.after))) &&
    isNew(file) &&
    (isAlike(file.after) || isAlike(file.before));
}

/** Finds suspects for the trials of one change. Their trees are much alike, so only the differences are tested. */
export class Suspects {
  private readonly known = new Map<Path, { test: SuspectTest; tree: Version; files: FileChange[] }>();
  /** The paths at which a tree differs from an older one, each with its change since the base. */
  readonly newsIn = keepingLast((tree: Version, older: Version) => {
    const { trees } = this.context;
    const files = trees.changedFiles(older, tree);
    if (older !== this.base) for (const file of files) file.before = trees.versionAt(this.base, file.path);
    return new Map(files.map((file) => [file.path, file]));
  });

  constructor(
    private readonly context: Context,
    readonly base: Version,
    private readonly amid: Version,
  ) {}

  lostAt(path: Path): LostFile {
    return { path, version: this.context.trees.versionAt(this.base, path), amid: this.amid };
  }

  in(tree: Version, lost: Required<LostFile>): FileChange[] {
    const [{ context, base }, { path }] = [this, lost];
    const last = this.known.get(path) ?? { test: suspectTest(context, { ...lost, amid: base }), tree: base, files: [] };
    const news = this.newsIn(tree, last.tree);
    const files = last.files.filter((file) => !news.has(file.path));
    for (const file of news.values()) if (!file.before !== !file.after && last.test(file)) files.push(file);
    this.known.set(path, { ...last, tree, files });
    return files;
  }
}
