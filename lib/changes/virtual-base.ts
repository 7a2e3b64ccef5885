// Where two commits have several merge bases, Git merges those first and takes the result as the base.
import type { Bytes } from '../base/bytes';
import type { Commit } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { treeOf } from './contents';
import { isDirectoryName, type Trees } from './trees';
import { ABSENT, Kind, type Version } from './version';

/** Each further level is a merge of merge bases of merge bases. */
const MOST_LEVELS = 8;

/** The tree to compare with, given the merge bases. Undefined is doubt. */
export function baseTreeOf(walks: Walks, trees: Trees, bases: Commit[], level = 0): Version | undefined {
  const [first, second] = bases.map((base) => treeOf(walks.commits, base));
  if (bases.length === 1) return first;
  // With three, the result could depend on their order.
  if (bases.length !== 2 || level === MOST_LEVELS) return undefined;
  const below = baseTreeOf(walks, trees, new MergeBases(walks, bases[0]).with(bases[1]) ?? [], level + 1);
  return below && mergeDirectories(trees, below, first, second);
}

/** A file that both sides change is left unknown. A name that becomes both file and directory is doubt. */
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
