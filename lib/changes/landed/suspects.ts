// Which files have a bearing on where Git takes a lost file to have gone. Git pairs deleted files with new ones, so a
// suspect is a new file that is like the lost one, or a deleted file that is, since that may claim the same new file.
import type { Path } from '../../base/tree-path';
import type { Contents } from '../diff/contents';
import type { FileChange } from '../diff/trees';
import type { Version } from '../diff/version';

/** A file of a merge's base that our tree has moved or deleted. */
export interface LostFile {
  path: Path;
  version: Version;
  /** The base, but for the files of the change. A kept fact names this tree, so it should not be one made in memory. */
  amid: Version;
  /** The paths that have had a suspect. Undefined if they are too many to follow. */
  suspects?: Path[] | undefined;
}

/** Returns a test of whether a change may make a suspect. Git scores a deleted file as the base had it. */
export function suspectTest({ trees, similarity }: Contents, lost: LostFile): (file: FileChange) => boolean {
  const isAlike = similarity.likenessTo(lost.version, lost.path);
  return ({ path, after }) => path !== lost.path && isAlike(after || trees.versionAt(lost.amid, path));
}
