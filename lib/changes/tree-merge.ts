// What `git merge-tree` would make of three trees. The merge knows nothing of history, and writes nothing.
//
// It goes through the files that they changed, so its cost follows their side. Our side's changes are listed, and renames
// looked for, only when one side lacks a file or a directory that the other side touched.
import { type Bytes, compareBytes } from '../base/bytes';
import { groupBy } from '../base/group-by';
import type { Contents } from './contents';
import { type FileMerge, fileMerger } from './file-merge';
import { likelyConflicts } from './likely-conflicts';
import { CONFLICT } from './lines/text-merge';
import { type Obstacle, obstacleAt } from './obstacle';
import type { Move } from './renames';
import { Side } from './side';
import type { FileChange } from './trees';
import { ABSENT, isRegularFile, Kind, kindOf, type Path, textOf, type Version } from './version';

export type Merge =
  | { kind: 'unchanged' }
  /** Each edit is a step from our tree. */
  | { kind: 'clean'; edits: FileChange[] }
  /** With `why`, the paths are only the likeliest. Finding all of them can take far longer than finding the first. */
  | { kind: 'conflict'; findAll: () => { paths: Bytes[]; why: Bytes | undefined } }
  | { kind: 'unknown'; why: Bytes };

type Mover = Pick<Side, 'tree' | 'moveOf'>;

export function mergeTrees(contents: Contents, base: Version, ours: Version, theirs: Version): Merge {
  if (ours === theirs) return { kind: 'unchanged' };
  const { trees, blobs, mergeStyleOf } = contents;
  const sideOf = (tree: Version, other: Version): Side =>
    new Side(contents, base, tree, (path) => trees.versionAt(other, path) !== trees.versionAt(base, path));
  const mergeFile: FileMerge = (path, before, ourFile, theirFile) =>
    fileMerger(blobs, before, theirFile, () => mergeStyleOf(textOf(path)))(ourFile);
  const sides: [Side, Side] = [sideOf(ours, theirs), sideOf(theirs, ours)];
  const merge = new TreeMerge(contents, base, ...sides, mergeFile);
  if (!merge.runToFirstConflict()) return merge.withoutConflict();
  return {
    kind: 'conflict',
    findAll() {
      const { paths, why } = merge.allConflicts();
      const likely = why === undefined ? [] : likelyConflicts(contents, base, sides, mergeFile);
      return { paths: likely.length > 0 ? likely : paths, why };
    },
  };
}

/** A search brings its own quicker ways to find our moves and to merge a file. */
export class TreeMerge {
  private readonly edits = new Map<Bytes, FileChange>();
  private readonly conflicts = new Set<Bytes>();
  /** The places to which they moved a file, where that move has been dealt with. */
  private readonly settledTargets = new Set<Bytes>();
  private doubt: Bytes | undefined;
  private isAnyPlaceInDoubt = false;
  /** The other paths that the file in hand has turned out to depend on. */
  private involved: Path[] = [];
  private readonly steps = this.mergeAll();

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly ours: Mover,
    private readonly theirs: Side,
    private readonly mergeVersions: FileMerge,
  ) {}

  /** Tells whether there is a conflict. */
  runToFirstConflict(): boolean {
    while (this.conflicts.size === 0 && !this.steps.next().done);
    return this.conflicts.size > 0;
  }

  allConflicts(): { paths: Bytes[]; why: Bytes | undefined } {
    while (!this.steps.next().done);
    return { paths: [...this.conflicts].sort(compareBytes), why: this.doubt };
  }

  /** The result, once `runToFirstConflict` has found none. */
  withoutConflict(): Merge {
    const { edits, doubt: why } = this;
    if (why !== undefined) return { kind: 'unknown', why };
    return edits.size > 0 ? { kind: 'clean', edits: [...edits.values()] } : { kind: 'unchanged' };
  }

  /**
   * Stops as soon as the result is sure to differ from our tree. Our tree must have every file that they added, and hold their
   * change to all but the given files. A file that they moved must come before its new place.
   */
  firstObstacle(files: Iterable<FileChange>): Obstacle | undefined {
    let doubt: Obstacle | undefined;
    for (const file of files) {
      this.involved = [file.path];
      if (file.before !== ABSENT) this.mergeOldFile(file);
      else if (!this.isAnyPlaceInDoubt) this.mergeNewFile(file);
      const obstacle = this.obstacleSoFar();
      if (obstacle?.grounds === 'certain') return obstacle;
      doubt ??= obstacle;
    }
    return doubt;
  }

  /** The last check of a merge in which `firstObstacle` has found none. */
  obstacleInRemovedDirectories(): Obstacle | undefined {
    this.involved = [];
    this.checkDirectoryMoves(this.ourFilesInRemovedDirectories(), this.ours, this.theirs);
    return this.obstacleSoFar();
  }

  private obstacleSoFar(): Obstacle | undefined {
    const isCertain = this.conflicts.size + this.edits.size > 0;
    return isCertain || this.doubt !== undefined ? obstacleAt(this.involved, isCertain) : undefined;
  }

  /** Pauses after each old file. Those that a side lacks come last, because they need a search for renames. */
  private *mergeAll(): Generator<undefined> {
    const files = [...this.theirs.files().values()];
    const isMissing = ({ path, after }: FileChange): boolean => after === ABSENT || this.at(this.ours, path) === ABSENT;
    for (const wanted of [false, true])
      for (const file of files) {
        if (file.before === ABSENT || isMissing(file) !== wanted) continue;
        this.mergeOldFile(file);
        yield;
      }
    // A new file may be an old one that moved, or may need its name. So all old files must have a known place first.
    if (!this.isAnyPlaceInDoubt) this.mergeNewFiles(files);
  }

  private mergeNewFiles(files: FileChange[]): void {
    const added = files.filter(({ before }) => before === ABSENT);
    for (const file of added) this.mergeNewFile(file);
    this.checkDirectoryMoves(added, this.theirs, this.ours);
    this.checkDirectoryMoves(this.ourFilesInRemovedDirectories(), this.ours, this.theirs);
    for (const edit of this.edits.values()) if (edit.before === ABSENT) this.checkRoomFor(edit.path);
  }

  private at({ tree }: Mover, path: Path): Version {
    return this.contents.trees.versionAt(tree, path);
  }

  /** They edited, moved or deleted a file of the base. */
  private mergeOldFile(file: FileChange): void {
    const { path, before, after } = file;
    const ours = this.at(this.ours, path);
    if (kindOf(before) === Kind.Unknown) {
      if (ours !== after || ours === ABSENT) this.doubtPlace(path, 'was changed by both merge bases');
    } else if (ours === before) this.put(path, after);
    else if (ours !== ABSENT && after !== ABSENT) this.mergeFile(path, before, ours, after);
    else this.mergeMissingFile(file, ours);
  }

  /** At least one side lacks a file that both sides changed. */
  private mergeMissingFile({ path, before, after }: FileChange, ours: Version): void {
    const stays: Move = { to: path, isCertain: true };
    const [ourMove, theirMove] = [
      ours === ABSENT ? this.ours.moveOf(path) : stays,
      after === ABSENT ? this.theirs.moveOf(path) : stays,
    ];
    const [ourPath, theirPath] = [ourMove.to, theirMove.to];
    if (theirPath) this.settledTargets.add(textOf(theirPath));
    for (const place of [ourPath, theirPath]) if (place && place !== path) this.involved.push(place);
    if (!ourMove.isCertain || !theirMove.isCertain) {
      this.doubtPlace(path, 'may have been moved');
      // Wherever one side moved the file, that conflicts with its deletion.
      if ((ourMove.isRename && !theirPath) || (theirMove.isRename && !ourPath)) this.conflictAt(ourPath ?? theirPath);
    } else if (!ourPath || !theirPath) this.conflictAt(ourPath ?? theirPath);
    else if (ours === ABSENT && after === ABSENT && textOf(ourPath) !== textOf(theirPath))
      for (const each of [path, ourPath, theirPath]) this.conflictAt(each);
    else this.mergeMovedFile(path, before, ourPath, theirPath);
  }

  private mergeMovedFile(path: Path, before: Version, ourPath: Path, theirPath: Path): void {
    const target = ourPath === path ? theirPath : ourPath;
    const [ours, theirs] = [this.at(this.ours, ourPath), this.at(this.theirs, theirPath)];
    const occupant =
      ourPath === path ? this.at(this.ours, target) : theirPath === path ? this.at(this.theirs, target) : ABSENT;
    if (occupant !== ABSENT || isRegularFile(ours) !== isRegularFile(theirs)) {
      this.doubtPlace(path, 'was moved onto another file, or changed its type');
      return;
    }
    this.put(path, ABSENT);
    this.mergeFile(target, before, ours, theirs);
  }

  private mergeNewFile({ path, after }: FileChange): void {
    if (this.settledTargets.has(textOf(path))) return;
    const ours = this.at(this.ours, path);
    if (ours === ABSENT) this.put(path, after);
    else this.mergeFile(path, ABSENT, ours, after);
  }

  private mergeFile(path: Path, base: Version, ours: Version, theirs: Version): void {
    const merged = this.mergeVersions(path, base, ours, theirs);
    if (merged === undefined) this.doubtAt(path, 'cannot be merged by lines as Git would');
    else if (merged === CONFLICT) this.conflictAt(path);
    else this.put(path, merged);
  }

  /** Our new files in the directories that they removed. */
  private ourFilesInRemovedDirectories(): FileChange[] {
    const { trees } = this.contents;
    const removed = new Map<Bytes, Path>();
    for (const { path } of this.theirs.renames().deleted) {
      const directory = this.outermostRemoved(path, this.theirs);
      if (directory && this.at(this.ours, directory) !== ABSENT) removed.set(textOf(directory), directory);
    }
    for (const directory of removed.values()) this.involved.push(directory);
    return [...removed.values()].flatMap((directory) =>
      trees
        .changedFiles(trees.versionAt(this.base, directory), this.at(this.ours, directory))
        .flatMap((file) => (file.before === ABSENT ? { ...file, path: [...directory, ...file.path] } : [])),
    );
  }

  private outermostRemoved(file: Path, side: Mover): Path | undefined {
    const depth = file.findIndex((_, length) => length > 0 && this.at(side, file.slice(0, length)) === ABSENT);
    const directory = file.slice(0, depth);
    return depth > 0 && this.contents.trees.versionAt(this.base, directory) !== ABSENT ? directory : undefined;
  }

  /** If one side moved a directory in which the other added files, Git moves those files too, and calls that a conflict. */
  private checkDirectoryMoves(added: FileChange[], adder: Mover, mover: Mover): void {
    const { trees } = this.contents;
    const stranded = added.filter(({ path }) => this.outermostRemoved(path, mover));
    for (const files of groupBy(stranded, ({ path }) => textOf(path.slice(0, -1))).values()) {
      const { path } = files[0];
      const [parent, outermost] = [path.slice(0, -1), this.outermostRemoved(path, mover) ?? []];
      const movesIn = (directory: Path): (Move & { from: Path })[] =>
        trees
          .changedFiles(trees.versionAt(this.base, directory), ABSENT)
          .map((file) => ({ ...mover.moveOf([...directory, ...file.path]), from: file.path }))
          .filter(({ to }) => to);
      const moves = movesIn(parent);
      if (moves.length === 0 && movesIn(outermost).length === 0) continue;
      const target = commonestTarget(
        moves.filter(({ from, isCertain }) => isCertain && from.length === 1),
        moves.length,
      );
      const isTargetInPlace =
        target && (trees.versionAt(this.base, target) === ABSENT || this.at(adder, target) !== ABSENT);
      if (isTargetInPlace) for (const file of files) this.conflictAt([...target, ...file.path.slice(-1)]);
      else this.doubtAt(path, 'is in a directory that may have been moved');
    }
  }

  /** A new file must not need the name of a directory that stays, nor lie below the name of a file that stays. */
  private checkRoomFor(path: Path): void {
    const { trees } = this.contents;
    const stays = (file: Path): boolean => this.edits.get(textOf(file))?.after !== ABSENT;
    const asDirectory = [...path.slice(0, -1), `${path[path.length - 1]}/`];
    const below = trees
      .changedFiles(ABSENT, this.at(this.ours, asDirectory))
      .map((file) => [...asDirectory, ...file.path]);
    if (below.some(stays)) this.conflictAt(path);
    for (let depth = 0; depth < path.length - 1; depth++) {
      const asFile = [...path.slice(0, depth), path[depth].slice(0, -1)];
      if (this.at(this.ours, asFile) !== ABSENT && stays(asFile)) this.conflictAt(asFile);
    }
  }

  private put(path: Path, after: Version): void {
    const before = this.at(this.ours, path);
    if (before !== after) this.edits.set(textOf(path), { path, before, after });
  }

  private conflictAt(path: Path | undefined): void {
    if (path) this.conflicts.add(textOf(path));
  }

  private doubtPlace(path: Path, problem: Bytes): void {
    this.isAnyPlaceInDoubt = true;
    this.doubtAt(path, problem);
  }

  private doubtAt(path: Path, problem: Bytes): void {
    this.doubt ??= `'${textOf(path)}' ${problem}`;
  }
}

/** The directory to which more than half of all `count` moved files went. */
function commonestTarget(moves: Move[], count: number): Path | undefined {
  const targets = groupBy(
    moves.flatMap(({ to }) => (to ? [to.slice(0, -1)] : [])),
    textOf,
  );
  return [...targets.values()].find(({ length }) => length * 2 > count)?.[0];
}
