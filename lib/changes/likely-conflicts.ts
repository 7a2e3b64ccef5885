// The paths that Git most likely names for a merge that is sure to conflict, but in which some moves are in doubt.
import { type Bytes, compareBytes } from '../base/bytes';
import { memoized, once } from '../base/once';
import type { Contents } from './contents';
import type { FileMerge } from './file-merge';
import { CONFLICT } from './lines/text-merge';
import { mergeOrder } from './merge-order';
import { commonest, directoryOf, likeliestPairs } from './pairing';
import type { Side } from './side';
import type { FileChange } from './trees';
import { ABSENT, contentOf, isRegularFile, type Path, textOf, type Version } from './version';

const RENAME_LIMIT = 7000;

export function likelyConflicts(
  contents: Contents,
  base: Version,
  sides: [ours: Side, theirs: Side],
  merge: FileMerge,
): Bytes[] {
  const [ours, theirs] = sides.map((side, i) => new LikelyMoves(contents, base, side, sides[1 - i]));
  const conflicts = new Set<Bytes>();
  const conflictAt = (path: Path): unknown => conflicts.add(textOf(path));
  /** The versions that arrive at each path. Two can, if a file was moved onto a name that the other side took too. */
  const arrivals = new Map<Bytes, Version>();
  const arrive = (path: Path, version: ReturnType<FileMerge>): void => {
    // If both sides have the same file here, Git takes that, whatever else was moved to this path.
    if (ours.versionAt(path) !== ABSENT && ours.versionAt(path) === theirs.versionAt(path)) return;
    const other = arrivals.get(textOf(path));
    if (version === CONFLICT || (other !== undefined && other !== version)) conflictAt(path);
    else if (version !== undefined) arrivals.set(textOf(path), version);
  };
  /** Where a file that one side put at a path ends up. Git asks before it moves a file along with its directory. */
  const finalPlace = (path: Path, other: LikelyMoves, own: LikelyMoves): Path => {
    const moved = other.placeOfNewFile(path);
    const target = moved && !own.placeOfNewFile(moved) && own.versionAt(moved) === ABSENT ? moved : undefined;
    if (target) conflictAt(target);
    return target ?? path;
  };

  const settled = new Set<FileChange>();
  for (const { path, before } of sides[1].files().values()) {
    if (before === ABSENT || ours.versionAt(path) === before) continue;
    const [ourFile, theirFile] = [ours, theirs].map((side) => side.successorOf(path));
    for (const file of [ourFile, theirFile]) if (file) settled.add(file);
    const [ourPath, theirPath] = [
      ourFile && (ourFile.before === ABSENT ? finalPlace(ourFile.path, theirs, ours) : path),
      theirFile && (theirFile.before === ABSENT ? finalPlace(theirFile.path, ours, theirs) : path),
    ];
    if (!ourFile || !theirFile || !ourPath || !theirPath) {
      const survivor = ourPath ?? theirPath;
      if (survivor) conflictAt(survivor);
    } else if (ourPath !== path && theirPath !== path && textOf(ourPath) !== textOf(theirPath))
      [path, ourPath, theirPath].forEach(conflictAt);
    else arrive(ourPath === path ? theirPath : ourPath, merge(path, before, ourFile.after, theirFile.after));
  }
  for (const file of sides[1].renames().added) {
    const twin = sides[0].files().get(textOf(file.path));
    if (settled.has(file)) continue;
    const isAddedByBoth = twin !== undefined && !settled.has(twin);
    if (isAddedByBoth) settled.add(twin);
    arrive(
      finalPlace(file.path, ours, theirs),
      isAddedByBoth ? merge(file.path, ABSENT, twin.after, file.after) : file.after,
    );
  }
  for (const file of sides[0].renames().added)
    if (!settled.has(file)) arrive(finalPlace(file.path, theirs, ours), file.after);
  return [...conflicts].sort(compareBytes);
}

/** Where one side most likely moved files and directories. */
class LikelyMoves {
  /** The directories that this side removed, and in which the other side has new files. */
  private readonly vacated = once(() => {
    const directories = this.other.renames().added.map(({ path }) => directoryOf(path));
    return new Set(directories.filter(this.isRemoved).map(textOf));
  });

  private readonly pairs = once(() =>
    likeliestPairs(this.side.renames(), {
      inOrder: mergeOrder(this.side, this.other, (directory) => this.isBelowVacated(directory)),
      mayMove: ({ before }) => !isRegularFile(before) || !this.contents.similarity.isEmpty(contentOf(before)),
      matters: ({ path }) => this.other.files().has(textOf(path)) || this.isBelowVacated(path),
      isRemoved: this.isRemoved,
      renameLimit: RENAME_LIMIT,
    }),
  );

  /** Where most files of a removed directory went. A file in a subdirectory counts if it kept the rest of its path. */
  private readonly newPlaceOf = memoized((directory: Bytes): Path | undefined => {
    const places = [...this.pairs()].flatMap(([{ path: from }, { path: to }]) => {
      if (!textOf(from).startsWith(directory)) return [];
      const below = from.slice(directory.split('/').length - 1, -1);
      const isKept = textOf(directoryOf(to).slice(to.length - 1 - below.length)) === textOf(below);
      return isKept && (below.length === 0 || this.vacated().has(directory)) ? [to.slice(0, -1 - below.length)] : [];
    });
    const [place, rival] = commonest(places) as (Path | undefined)[];
    return rival ? undefined : place;
  });

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly side: Side,
    private readonly other: Side,
  ) {}

  versionAt(path: Path): Version {
    return this.contents.trees.versionAt(this.side.tree, path);
  }

  /** What became of a file of the base that this side changed: the edited file, the added file that it moved to, or nothing. */
  successorOf(path: Path): FileChange | undefined {
    const file = this.side.files().get(textOf(path));
    return file?.after === ABSENT ? this.pairs().get(file) : file;
  }

  /** Where the other side's new file belongs, if this side has moved a directory that it is in. */
  placeOfNewFile(path: Path): Path | undefined {
    for (let depth = path.length - 1; depth > 0 && this.isBelowVacated(path.slice(0, depth + 1)); depth--) {
      const directory = path.slice(0, depth);
      const place = this.isRemoved(directory) ? this.newPlaceOf(textOf(directory)) : undefined;
      if (place) return [...place, ...path.slice(depth)];
    }
    return undefined;
  }

  private isBelowVacated(path: Path): boolean {
    const vacated = this.vacated();
    return vacated.size > 0 && path.some((_, depth) => vacated.has(textOf(path.slice(0, depth))));
  }

  private readonly isRemoved = (directory: Path): boolean =>
    directory.length > 0 &&
    this.versionAt(directory) === ABSENT &&
    this.contents.trees.versionAt(this.base, directory) !== ABSENT;
}
