// What `git merge-tree` would make of three trees. The merge knows nothing of history, and writes nothing.
//
// It is a lazy series of steps, one for each file that they changed, so its cost follows their side. Our side's changes
// are listed, and renames looked for, only when one side lacks a file or a directory that the other side touched.
// No step depends on another having run. Where Git may go several ways, a step asks `choose`: see diff/doubt.ts.
import { memoized } from '../../base/once';
import { parentOf, type Path, ROOT } from '../../base/tree-path';
import type { Contents } from '../diff/contents';
import { type Choose, closeCall, type Ways } from '../diff/doubt';
import type { NeedOf } from '../diff/renames';
import type { FileChange } from '../diff/trees';
import { ABSENT, areOfOneKind, Kind, type Version } from '../diff/version';
import { DirectoryMoves } from './directory-moves';
import { anyResult, CONFLICT, fileMerger, unknownResult } from './file-merge';
import { type Mover, Side } from './side';

/**
 * The paths at which the result differs from our tree, each with its version or with `CONFLICT`. Two steps may name the
 * same path. A conflict at the root is about where a directory went: Git names no path for that.
 */
export type Outcome = Map<Path, Version>;

export interface Step {
  run: (choose: Choose) => Outcome;
  /** The paths that the runs so far have looked at. A search of history tries again where one of them changes. */
  paths: Set<Path>;
}

/** What may become of a new file whose directory has moved. A file that is blocked stays too, but with a conflict. */
const FATES = ['stays', 'blocked', 'follows'];

/** Every run of a step must pass `choose` the same object for the same merge of a file. */
export type FileMerges = Map<string, Ways<Version>>;

/** The steps that need no search for renames come first. With `keeps`, the merged files are kept, so they can be read. */
export function mergeTrees(contents: Contents, base: Version, ours: Version, theirs: Version, keeps = false): Step[] {
  const { trees } = contents;
  const sideOf = (tree: Version, other: Version): Side => {
    /** Whether the other side changed a file or a directory. */
    const isChanged = memoized(
      (path: Path): boolean =>
        path === ROOT || (isChanged(parentOf(path)) && trees.versionAt(other, path) !== trees.versionAt(base, path)),
    );
    const isSuspect = (directory: Path): boolean => merge.directoryMovesBy(side).suspectsAt(directory).length > 0;
    /** Whether the other side changed a directory, or added a file to a removed directory around it. */
    const isContested = memoized((at: Path): boolean => isChanged(at) || (isContested(parentOf(at)) && isSuspect(at)));
    const needOf: NeedOf = (path) =>
      isChanged(path) ? 'content' : isContested(parentOf(path)) && isSuspect(parentOf(path)) ? 'place' : undefined;
    const side: Side = new Side(contents, base, tree, needOf, isContested);
    return side;
  };
  const theirSide = sideOf(theirs, ours);
  const merge: TreeMerge = new TreeMerge(contents, base, sideOf(ours, theirs), theirSide, new Map(), keeps);
  const files = ours === theirs ? [] : theirSide.files();
  const inPlace = files.filter(({ path, before, after }) => before && after && trees.has(ours, path));
  return [...merge.steps(new Set([...inPlace, ...files]))];
}

export class TreeMerge {
  readonly directoryMovesBy = memoized((mover: Mover) => {
    const { trees, settings } = this.contents;
    return new DirectoryMoves(trees, settings.directoryRenames !== 'stay', this.base, mover, this.opposite(mover).tree);
  });
  /** These three are set anew for each run of a step. */
  private choose!: Choose;
  private outcome!: Outcome;
  private paths!: Set<Path>;

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly ours: Mover,
    private readonly theirs: Side,
    private readonly fileMerges: FileMerges,
    private readonly keeps = false,
  ) {}

  /** One step for each of `files`, which they changed, and one for each new file of ours in a directory that they removed. */
  *steps(files: Iterable<FileChange>): Generator<Step> {
    const { ours, theirs } = this;
    for (const { path, before } of files) yield this.step(path, before === ABSENT ? theirs : undefined);
    const [ourMoves, theirMoves] = [this.directoryMovesBy(ours), this.directoryMovesBy(theirs)];
    for (const path of theirMoves.strandedFiles()) yield this.step(path, ours);
    // Runs show that a split is a conflict even in a subdirectory that has no new file.
    const added = theirs.files().flatMap(({ path, before }) => (before === ABSENT ? path : []));
    for (const isSplit of [...ourMoves.splitTestsFor(added), ...theirMoves.splitTestsFor(theirMoves.strandedFiles())])
      yield { paths: new Set([ROOT]), run: (choose) => new Map(isSplit(choose) ? [[ROOT, CONFLICT]] : []) };
  }

  private step(path: Path, adder: Mover | undefined): Step {
    const paths = new Set([path]);
    const run = (choose: Choose): Outcome => {
      [this.choose, this.outcome, this.paths] = [choose, new Map<Path, Version>(), paths];
      if (!adder) this.mergeOldFile(path);
      // If the file was moved here and the other side changed it too, the step for its old path merges it.
      else if (!this.isShared(path) && !choose(adder.moveTo(path))) this.mergeNewFile(adder, path);
      return this.outcome;
    };
    return { run, paths };
  }

  /** They edited, moved or deleted a file of the base. */
  private mergeOldFile(path: Path): void {
    const { ours, theirs } = this;
    // If we left the file alone, their move can pass for a deletion and a new file, which spares a search for renames.
    const isChangedByUs = this.at(ours, path) !== this.before(path);
    const [ourPlace, theirPlace] = [ours, theirs].map((side) => (isChangedByUs ? this.placeOf(side, path) : path));
    if (!ourPlace && !theirPlace) return;
    const keeper = ourPlace ? ours : theirs;
    const movedTo = [ourPlace, theirPlace].find((place) => place !== undefined && place !== path);
    if (movedTo === undefined) {
      this.put(path, this.mergeFile(path, this.before(path), this.at(ours, path), this.at(theirs, path)));
      if (this.outcome.get(path) === CONFLICT) this.checkRoom(path, keeper);
    } else if (!ourPlace || !theirPlace) this.putAtEnd(keeper, movedTo, CONFLICT);
    else if (ourPlace === path) this.mergeNewFile(theirs, theirPlace, path);
    else if (theirPlace === path) this.mergeNewFile(ours, ourPlace, path);
    else this.mergeMoves(path, ourPlace, theirPlace);
  }

  /** Both sides moved a file. If they disagree, Git names both new paths, and the old path unless it is a directory now. */
  private mergeMoves(source: Path, ourPlace: Path, theirPlace: Path): void {
    const { ours, theirs } = this;
    const [end, theirEnd] = [this.endOf(ours, ourPlace), this.endOf(theirs, theirPlace)];
    // Runs show that a move may not count if its directory takes the file back to where it was.
    if (end === source || theirEnd === source) this.put(source, this.choose(this.anyResultAt(source)));
    else if (end === theirEnd)
      this.put(end, this.mergeFile(end, this.before(source), this.at(ours, ourPlace), this.at(theirs, theirPlace)));
    else {
      const ends = [this.putAtEnd(ours, ourPlace, CONFLICT), this.putAtEnd(theirs, theirPlace, CONFLICT)];
      const isDirectoryNow =
        ends.some((path) => path.startsWith(`${source}/`)) || this.hasFilesIn(`${source}/`, ours, theirs);
      if (!isDirectoryNow) this.put(source, CONFLICT);
    }
  }

  /** `side` added a file, or moved one from `source`. The other side may have put a file in the same place. */
  private mergeNewFile(side: Mover, path: Path, source?: Path): void {
    const other = this.opposite(side);
    const end = this.endOf(side, path);
    const arrival = source ? this.carry(side, source, path, end) : this.at(side, path);
    if (this.at(other, end) === ABSENT) this.putAtEnd(side, path, arrival ?? CONFLICT);
    else if (arrival === undefined) this.put(end, CONFLICT);
    // Runs show that where both sides have the very same file, Git reports nothing, and drops an edit of ours.
    else if (this.isShared(path)) this.put(path, side === this.ours ? withMarkers(arrival) : this.at(other, path));
    else {
      const otherSource = this.choose(other.moveTo(end));
      const occupant = otherSource ? this.carry(other, otherSource, end, end) : this.at(other, end);
      if (occupant === undefined) this.put(end, CONFLICT);
      else this.put(end, this.mergeBy(side, end, ABSENT, withMarkers(arrival), withMarkers(occupant)));
    }
  }

  /**
   * `mover` moved a file from `source` to `path`, and it ends at `end`. Returns that file with the other side's edit
   * merged in, or undefined if that side deleted the file or gave it another kind, which is a conflict.
   */
  private carry(mover: Mover, source: Path, path: Path, end: Path): Version | undefined {
    const other = this.opposite(mover);
    const [moved, left] = [this.at(mover, path), this.at(other, source)];
    const [isEdit, isOccupied] = [areOfOneKind(moved, left), this.at(other, end) !== ABSENT];
    this.put(source, isEdit ? ABSENT : left);
    // Runs show that the attributes are those of the old path if another file is in the new place.
    if (isEdit) return this.mergeBy(mover, isOccupied ? source : end, this.before(source), moved, left);
    if (left === ABSENT) return undefined;
    if (this.stays(other, source)) this.checkRoom(source, other);
    // A change of kind is sometimes clean if the new place is occupied, or under `merge.renormalize`.
    const mayBeClean = isOccupied || this.contents.settings.attributesOf(end).converts;
    return mayBeClean ? this.choose(this.anyResultAt(end)) : undefined;
  }

  /** Puts a new file of `side` where the moves of directories take it, and returns that path. */
  private putAtEnd(side: Mover, path: Path, version: Version): Path {
    const end = this.endOf(side, path);
    this.put(end, version);
    if (version !== ABSENT) this.checkRoom(end, side, end !== path);
    return end;
  }

  /** Where a new path of `side` ends, given the directories that the other side moved. */
  private endOf(side: Mover, path: Path): Path {
    const [moves, ownMoves] = [this.directoryMovesBy(this.opposite(side)), this.directoryMovesBy(side)];
    for (const directory of moves.suspectsAt(parentOf(path))) this.paths.add(directory);
    const { to = ROOT, place } = moves.follow(path, this.choose);
    if (place === undefined) return path;

    const isUsedIn = (tree: Version): boolean => [place, `${place}/`].some((it) => this.contents.trees.has(tree, it));
    // It is a tangle if the file's own side has cleared that place or its directory, or moves a directory onto the file.
    const isCleared = (isUsedIn(this.base) && !isUsedIn(side.tree)) || ownMoves.suspectsAt(to)[0] === to;
    const isTangled = isCleared || ownMoves.arrivalsAt(path, this.choose) > 0;
    const fates = isTangled ? this.anyFateOf(path) : isUsedIn(side.tree) && this.blockedFateOf(path);
    const fate = fates ? this.choose(fates) : moves.arrivalsAt(place, this.choose) > 1 ? 'blocked' : 'follows';
    if (fate === 'blocked') this.put(ROOT, CONFLICT);
    if (fate !== 'follows') return path;
    if (side === this.ours) this.put(path, ABSENT);
    if (this.contents.settings.directoryRenames === 'conflict') this.put(place, CONFLICT);
    return place;
  }

  /** A file of `side` conflicts if it has the name of a directory that stays, or lies below the name of a file that stays. */
  private checkRoom(path: Path, side: Mover, hasFollowed = false): void {
    const other = this.opposite(side);
    for (let directory = parentOf(path); directory !== ROOT; directory = parentOf(directory)) {
      const file = directory.slice(0, -1);
      if (this.at(other, file) !== ABSENT && this.stays(other, file))
        this.put(file, hasFollowed ? this.choose(this.anyResultAt(file)) : CONFLICT);
    }
    if (this.hasFilesIn(`${path}/`, other)) this.put(path, CONFLICT);
  }

  private hasFilesIn(directory: Path, ...sides: Mover[]): boolean {
    const filesOf = ({ tree }: Mover): FileChange[] => this.contents.trees.changedFiles(ABSENT, tree, directory);
    return sides.some((side) => filesOf(side).some(({ path }) => this.stays(side, path)));
  }

  /** Whether a file of `side` is still at its path in the result, if only as a conflict. */
  private stays(side: Mover, path: Path): boolean {
    const [before, other] = [this.before(path), this.opposite(side)];
    if (before === ABSENT) return this.endOf(side, path) === path;
    if (before === this.at(side, path)) return this.at(other, path) !== ABSENT;
    const place = this.placeOf(other, path);
    if (place === undefined || place === path) return true;
    const isEdit = areOfOneKind(this.at(other, place), this.at(side, path));
    return !isEdit && this.choose(this.anyResultAt(path)) === CONFLICT;
  }

  /** Where a side now has a file of the base. Undefined if that side deleted the file. */
  private placeOf(side: Mover, path: Path): Path | undefined {
    const place = this.at(side, path) === ABSENT ? this.choose(side.moveFrom(path)) : path;
    if (place) this.paths.add(place);
    return place;
  }

  /** Like `mergeFile`, with the versions of `side` and of the other side in place of ours and theirs. */
  private mergeBy(side: Mover, path: Path, base: Version, own: Version, others: Version): Version {
    return side === this.ours ? this.mergeFile(path, base, own, others) : this.mergeFile(path, base, others, own);
  }

  private mergeFile(path: Path, base: Version, ours: Version, theirs: Version): Version {
    const key = [path, base, ours, theirs].join('\0');
    const merged = this.fileMerges.get(key) ?? fileMerger(this.contents, path, base, theirs, this.keeps)(ours);
    this.fileMerges.set(key, merged);
    return this.choose(merged);
  }

  /** Notes a result that differs from our tree. Nothing replaces a conflict. */
  private put(path: Path, version: Version): void {
    if (version !== this.at(this.ours, path) && this.outcome.get(path) !== CONFLICT) this.outcome.set(path, version);
  }

  /** These three are for tangles in which Git's choice is not known. It overlooks some files that are in the way. */
  private readonly anyFateOf = memoized((path: Path) => ({ options: FATES, doubt: closeCall(path) }));
  private readonly blockedFateOf = memoized((path: Path) => ({ options: FATES.slice(1), doubt: closeCall(path) }));
  private readonly anyResultAt = memoized((path: Path) => anyResult(ABSENT, unknownResult(path)));
  private readonly isShared = (path: Path): boolean => this.at(this.ours, path) === this.at(this.theirs, path);
  private readonly opposite = (side: Mover): Mover => (side === this.ours ? this.theirs : this.ours);
  private readonly at = ({ tree }: Mover, path: Path): Version => this.contents.trees.versionAt(tree, path);
  private readonly before = (path: Path): Version => this.contents.trees.versionAt(this.base, path);
}

/** A moved file whose own merge conflicts is merged again in its new place, conflict markers and all. */
const withMarkers = (version: Version): Version => (version === CONFLICT ? Kind.Unknown : version);
