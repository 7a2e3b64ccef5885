// Whether a tree already holds a change: would `git merge-tree --merge-base=<base> <ours> <theirs>` be clean, and give
// our tree back? The change is the step from `base` to `theirs`, and is tried on many versions of `ours`.
//
// `PathChange` compares the trees path by path, which nearly always finds an obstacle. Only when it finds none are
// renames looked for, and then only for the files that one side lacks.
import type { Bytes } from '../base/bytes';
import { memoized, once } from '../base/once';
import type { Contents } from './contents';
import type { FileTest } from './file-tests';
import { type Obstacle, obstacleAt } from './obstacle';
import { PathChange } from './path-change';
import { areAlike, type Move, Renames } from './renames';
import type { FileChange } from './trees';
import { ABSENT, isDirectoryPath, Kind, kindOf, type Path, textOf, type Version } from './version';

/** The result of trying a change on one tree. */
export interface Trial {
  /** Undefined if the tree holds the change. */
  obstacle: Obstacle | undefined;
  /** Where the tree has each file that is missing from its old path. */
  moves: ReadonlyMap<Bytes, Move> | undefined;
}

/**
 * Narrows the search for a missing file, given the path where it was last seen. If this returns a tree, only the files
 * that were added after that tree can be the missing file.
 */
type Since = (lastPath: Path) => Version | undefined;

/** For a file that both sides lack: Git sees the same candidates on each side, so it comes to the same result. */
const SAME_AS_THEIRS: Move = { to: undefined, isCertain: true };

export class Change {
  private readonly root: PathChange;
  /** Every file that the change adds, deletes or edits, by path. */
  readonly files = once(() => {
    const files = this.contents.trees.changedFiles(this.base, this.theirs);
    return new Map(files.map((file) => [textOf(file.path), file]));
  });
  // Every file that they deleted is also missing from a tree that holds the change, and so counts as touched.
  private readonly theirRenames = once(
    () => new Renames(this.contents.similarity, [...this.files().values()], () => true),
  );
  /** For files that have moved. */
  private readonly fileTests = new Map<Bytes, FileTest>();
  private readonly theirMoveOf = memoized((file: FileChange) => this.theirRenames().moveOf(file));

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly theirs: Version,
  ) {
    this.root = new PathChange(contents, [], base, theirs);
  }

  /** Returns undefined if `ours` is sure to hold the change. */
  obstacleIn(ours: Version): Obstacle | undefined {
    return this.tryOn(ours).obstacle;
  }

  /** False if `ours` lacks the change, wherever files may have moved. This never looks for renames. */
  mayBeIn(ours: Version): boolean {
    return Array.isArray(this.root.compareWith(ours));
  }

  /** Whether `ours` has the change at the very same paths. This never looks for renames either. */
  isInPlaceIn(ours: Version): boolean {
    const finding = this.root.compareWith(ours);
    return Array.isArray(finding) && finding.length === 0;
  }

  /**
   * Looking for renames reads every file that `ours` added, which is too slow to do for each commit of a history. So a
   * search passes its trial of an earlier commit, and a missing file is taken to be where that trial found it.
   */
  tryOn(ours: Version, earlier?: Trial, since: Since = () => undefined): Trial {
    const finding = this.root.compareWith(ours);
    if (!Array.isArray(finding)) return { obstacle: finding, moves: earlier?.moves };
    if (ours === this.theirs) return { obstacle: undefined, moves: undefined };
    return (
      this.contents.lacks.attempt(() => this.followRenames(ours, finding, earlier?.moves, since)) ?? {
        obstacle: { paths: this.pathsOf(finding), grounds: 'missing-object' },
        moves: earlier?.moves,
      }
    );
  }

  /** With no paths to blame, any change to the tree may remove the obstacle. */
  private pathsOf(unsettled: FileChange[]): Path[] {
    return unsettled.length > 0 ? unsettled.map(({ path }) => path) : [[]];
  }

  private followRenames(ours: Version, unsettled: FileChange[], known: Trial['moves'], since: Since): Trial {
    const { trees, similarity } = this.contents;
    const moves = new Map(known);
    const lastPathOf = ({ path }: FileChange): Path => known?.get(textOf(path))?.to ?? path;
    const renamesSince = memoized((tree: Version | undefined) => this.renamesIn(ours, tree, known));
    const unlikeTheirs = memoized((renames: Renames) => this.targetsUnlikeTheirs(renames));
    const find = (file: FileChange): Move => {
      const renames = renamesSince(since(lastPathOf(file)));
      const isSameAsTheirs =
        file.after === ABSENT &&
        !unlikeTheirs(renames).some((target) => this.theirRenames().mightPair(file.before, target));
      return isSameAsTheirs ? SAME_AS_THEIRS : renames.moveOf(file);
    };
    const locate = (file: FileChange): Move => {
      const last = moves.get(textOf(file.path));
      const isStillThere = last && (!last.to || areAlike(similarity, file.before, trees.versionAt(ours, last.to)));
      const move = isStillThere ? last : find(file);
      moves.set(textOf(file.path), move);
      return move;
    };

    const check = (file: FileChange): Obstacle | undefined => {
      if (kindOf(file.before) === Kind.Unknown) return obstacleAt([file.path], false);
      if (isDirectoryPath(file.path)) return this.checkRemovedDirectory(file);
      if (file.before === ABSENT) return this.checkAddedByBoth(file, ours);
      const isDeleted = file.after === ABSENT;
      // If they moved a file that we turned into a link, Git may keep both.
      if (isDeleted && trees.versionAt(ours, file.path) !== ABSENT)
        return obstacleAt([file.path], !this.theirMoveOf(file).to);
      const move = locate(file);
      return isDeleted ? this.checkDeletedByBoth(file, move) : this.checkEditedByThem(file, move, ours);
    };
    const needsFullSearch = (file: FileChange): boolean =>
      file.before !== ABSENT && !moves.has(textOf(file.path)) && since(file.path) === undefined;
    const costly = new Set(unsettled.filter(needsFullSearch));
    const byCost = [...unsettled.filter((file) => !costly.has(file)), ...costly];
    return { obstacle: firstObstacle(byCost, check) ?? firstObstacle(this.theirRenames().deleted, check), moves };
  }

  private renamesIn(ours: Version, since: Version | undefined, known: Trial['moves']): Renames {
    const { trees, similarity } = this.contents;
    const isTouched = (path: Path): boolean => this.files().has(textOf(path));
    if (since === undefined) return new Renames(similarity, trees.changedFiles(this.base, ours), isTouched);
    const own = [...this.files().values()].map((file) => ({ ...file, after: trees.versionAt(ours, file.path) }));
    const lastPaths = new Set(Array.from(known?.values() ?? [], ({ to }) => textOf(to ?? [])));
    const others = trees
      .changedFiles(since, ours)
      .filter(({ path }) => !isTouched(path) && !lastPaths.has(textOf(path)));
    const changes = [...own.filter(({ before, after }) => before !== after), ...others];
    return new Renames(similarity, changes, isTouched);
  }

  /** They edited a file that we lack. Their edit must be in the file to which we moved it. */
  private checkEditedByThem(file: FileChange, { to, isCertain }: Move, ours: Version): Obstacle | undefined {
    if (!to) return obstacleAt([file.path], isCertain);
    const isTaken = this.files().has(textOf(to));
    const isHeld = isTaken ? undefined : this.testFile(file.before, file.after, ours, to);
    return isHeld && isCertain ? undefined : obstacleAt([file.path, to], isCertain && isHeld === false);
  }

  /** Both sides lack a file. That conflicts unless both deleted the file, or both moved it to the same place. */
  private checkDeletedByBoth(file: FileChange, ourMove: Move): Obstacle | undefined {
    if (ourMove === SAME_AS_THEIRS) return undefined;
    const moves = [ourMove, this.theirMoveOf(file)];
    const isCertain = moves.every((move) => move.isCertain);
    const [ourPath, theirPath] = moves.map(({ to }) => to && textOf(to));
    if (isCertain && ourPath === theirPath) return undefined;
    const isMovedAndDeleted = moves.some(({ isRename }) => isRename) && moves.some(({ to }) => !to);
    return obstacleAt([file.path, ...moves.flatMap(({ to }) => (to ? [to] : []))], isCertain || isMovedAndDeleted);
  }

  /** Both sides added a file, with different contents. If it is an old file that moved, the old content is the base. */
  private checkAddedByBoth(file: FileChange, ours: Version): Obstacle | undefined {
    const renames = this.theirRenames();
    const sources = renames.deleted.filter(({ before }) => renames.mightPair(before, file.after));
    const source = sources.find((deleted) => textOf(this.theirMoveOf(deleted).to ?? []) === textOf(file.path));
    const isCertain = (source ? [source] : sources).every((deleted) => this.theirMoveOf(deleted).isCertain);
    const base = source?.before ?? ABSENT;
    const isHeld = base === file.after || this.testFile(base, file.after, ours, file.path);
    return isHeld && isCertain ? undefined : obstacleAt([file.path], isCertain && isHeld === false);
  }

  /** If they moved a directory in which we have new files, Git may want to move our files too. */
  private checkRemovedDirectory({ path }: FileChange): Obstacle | undefined {
    const wasMoved = (file: FileChange): boolean =>
      textOf(file.path).startsWith(textOf(path)) && this.theirMoveOf(file).to !== undefined;
    return this.theirRenames().deleted.some(wasMoved) ? obstacleAt([path], false) : undefined;
  }

  /** The added files that could make Git pair deleted files differently on our side than on theirs. */
  private targetsUnlikeTheirs(ourRenames: Renames): Version[] {
    const theirFiles = this.files();
    return ourRenames.added.flatMap(({ path, after }) => {
      const theirs = theirFiles.get(textOf(path))?.after;
      if (theirs !== after) return theirs ? [after, theirs] : [after];
      const isWantedByOthers = ourRenames
        .deletedCopiesOf(after)
        .some((source) => theirFiles.get(textOf(source.path))?.after !== ABSENT);
      return isWantedByOthers ? [after] : [];
    });
  }

  private testFile(base: Version, theirs: Version, ours: Version, path: Path): boolean | undefined {
    const { files, trees, testStyleOf } = this.contents;
    const key = [textOf(path), base, theirs].join('\0');
    const test = this.fileTests.get(key) ?? memoized(files.testFor(base, theirs, () => testStyleOf(textOf(path))));
    this.fileTests.set(key, test);
    const holding = test(trees.versionAt(ours, path));
    return holding === 'doubt' ? undefined : holding === 'held';
  }
}

function firstObstacle(files: FileChange[], check: (file: FileChange) => Obstacle | undefined): Obstacle | undefined {
  for (const file of files) {
    const obstacle = check(file);
    if (obstacle) return obstacle;
  }
  return undefined;
}
