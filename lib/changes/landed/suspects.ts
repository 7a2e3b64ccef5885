// Which files have a bearing on where Git takes a lost file to have gone. Git pairs deleted files with new ones, so a
// suspect is a new file that is like the lost one, or a deleted file that is, since that may claim the same new file.
import { memoized } from '../../base/once';
import type { Path } from '../../base/tree-path';
import { RENAME_SCORE } from '../diff/similarity';
import type { FileChange } from '../diff/trees';
import { contentOf, isRegularFile, type Version } from '../diff/version';
import type { Context, LostFile } from './context';
import { type Seams, seamsFor, seamTest } from './file-tests';

/** What is read of a changed file is noted here, because a history's changes are tested for many lost files. */
export interface Sighting extends FileChange {
  oldSize?: number;
  size?: number;
  seams?: Seams;
}

/**
 * An older tree, and the paths that have had a suspect since. With these, a tree far from the base need not be compared
 * with the base. All refs share the reading of the commits in between.
 */
export interface Past {
  tree: Version;
  pathsOf: (lost: LostFile) => Path[];
}

/** Returns a test of whether a change may make or unmake a suspect. Git scores a deleted file as the base had it. */
export function suspectTest(context: Context, lost: LostFile): (file: Sighting) => boolean {
  const { trees, blobs, similarity } = context;
  const isAlike = similarity.likenessTo(lost.version, lost.path);
  if (!lost.edited)
    return ({ path, before, after }) => {
      const old = trees.versionAt(lost.amid, path);
      return path !== lost.path && (old ? !(before && after) && isAlike(old) : isAlike(after) || isAlike(before));
    };

  // A squash may edit a file out of its likeness, so the version before counts too.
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

/** The suspects of one lost file. A search asks about trees that are much alike, so only their differences are tested. */
export class Suspects {
  private readonly test: (file: Sighting) => boolean;
  private last: { tree: Version; files: FileChange[] };

  constructor(context: Context, lost: LostFile) {
    this.test = suspectTest(context, lost);
    this.last = { tree: lost.amid, files: [] };
  }

  /** `newsSince` gives the paths at which the tree differs from another, each with its change since the base. */
  in(tree: Version, newsSince: (other: Version) => Map<Path, Sighting>): FileChange[] {
    const news = newsSince(this.last.tree);
    const files = this.last.files.filter(({ path }) => !news.has(path));
    for (const file of news.values()) if (!file.before !== !file.after && this.test(file)) files.push(file);
    this.last = { tree, files };
    return files;
  }
}
