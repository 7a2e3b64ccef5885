// When two commits have two merge bases, Git first merges those bases with each other, and uses the result as the base.
// This file builds that "virtual base" from ids alone. A file that both bases changed is marked as unknown.
import type { Bytes } from '../base/bytes';
import type { Commit } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { treeOf } from './contents';
import type { Trees } from './trees';
import { ABSENT, isDirectoryName, Kind, type Version } from './version';

/** The two merge bases may have two merge bases themselves, and so on, to this depth. */
const MOST_LEVELS = 8;

/** The tree that Git would use as the base, given the merge bases. Returns undefined if that is in doubt. */
export function baseTreeOf(walks: Walks, trees: Trees, bases: Commit[], level = 0): Version | undefined {
  const [first, second] = bases.map((base) => treeOf(walks.commits, base));
  if (bases.length === 1) return first;
  // With three merge bases, the result could depend on the order in which Git merges them.
  if (bases.length !== 2 || level === MOST_LEVELS) return undefined;
  const below = baseTreeOf(walks, trees, new MergeBases(walks, bases[0]).with(bases[1]) ?? [], level + 1);
  if (!below || mayInvolveRename(trees, below, first, second) || mayInvolveRename(trees, below, second, first))
    return undefined;
  return mergeDirectories(trees, below, first, second);
}

/** Whether one side may have moved a file that the other side touched. Git's result then depends on where the file went. */
function mayInvolveRename(trees: Trees, base: Version, side: Version, other: Version): boolean {
  const files = trees.changedFiles(base, side);
  return (
    files.some(({ before }) => before === ABSENT) &&
    files.some(({ path, before, after }) => after === ABSENT && trees.versionAt(other, path) !== before)
  );
}

/** Returns undefined if a name is a file on one side and a directory on the other. */
function mergeDirectories(trees: Trees, base: Version, ours: Version, theirs: Version): Version | undefined {
  const replaced = new Map<Bytes, Version>();
  for (const { name, before, after } of trees.differences(base, theirs)) {
    const current = trees.versionIn(ours, name);
    if (current === after) continue;
    const isDirectory = isDirectoryName(name);
    const namesake = isDirectory ? name.slice(0, -1) : `${name}/`;
    if (trees.versionIn(ours, namesake) !== ABSENT || trees.versionIn(theirs, namesake) !== ABSENT) return undefined;
    const merged =
      current === before ? after : isDirectory ? mergeDirectories(trees, before, current, after) : Kind.Unknown;
    if (merged === undefined) return undefined;
    replaced.set(name, merged);
  }
  return trees.replacing(ours, replaced);
}
