import type { Bytes } from '../base/bytes';
import { pathBelow, type Trees } from './trees';
import { isDirectoryPath, type Path, textOf, type Version } from './version';

/** Leaves files out of the step from `before` to `after`. The result is `before`, with those files as `after` has them. */
export function startIgnoring(
  trees: Trees,
  isIgnored: (path: Bytes) => boolean,
  { before, after }: { before: Version; after: Version },
  path: Path = [],
): Version {
  if (!isDirectoryPath(path)) return isIgnored(textOf(path)) ? after : before;
  const entries = trees
    .differences(before, after)
    .map((entry) => ({ ...entry, start: startIgnoring(trees, isIgnored, entry, pathBelow(path, entry.name)) }));
  if (entries.every((entry) => entry.start === entry.before)) return before;
  if (entries.every((entry) => entry.start === entry.after)) return after;
  return trees.replacing(before, new Map(entries.map(({ name, start }) => [name, start])));
}
