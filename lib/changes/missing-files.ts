// Where our side has the files that are missing from their old paths, for a search that tries one change on many trees.
// Looking for renames reads every file that our side added, which is too slow to do for each commit of a history.
import type { Bytes } from '../base/bytes';
import { memoized } from '../base/once';
import type { Contents } from './contents';
import { areAlike, type Move, Renames } from './renames';
import type { Side } from './side';
import type { FileChange } from './trees';
import { ABSENT, type Path, textOf, type Version } from './version';

/** By the text of the old path. */
export type KnownMoves = ReadonlyMap<Bytes, Move>;

export interface Hints {
  /** Where an earlier trial found the files. */
  known?: KnownMoves | undefined;
  /** Given the path where a file was last seen, this may return a tree. The file can then only be one added since. */
  since?: (lastPath: Path) => Version | undefined;
  /** May return the last place that a file has had, which spares any search. */
  follow?: (path: Path) => Move | undefined;
}

/** For a file that both sides lack: Git sees the same candidates on each side, so it comes to the same result. */
const SAME_AS_THEIRS: Move = { to: undefined, isCertain: true };

export class MissingFiles {
  readonly moves: Map<Bytes, Move>;
  private readonly renamesSince = memoized((since: Version | undefined) => this.findRenames(since));
  private readonly targetsUnlikeTheirs = memoized((renames: Renames) => this.findTargetsUnlikeTheirs(renames));

  /** Our tree must have every file that they added. */
  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    readonly tree: Version,
    private readonly theirs: Side,
    private readonly hints: Hints,
  ) {
    this.moves = new Map(hints.known);
  }

  moveOf(path: Path): Move {
    const move = this.locate({ path, before: this.contents.trees.versionAt(this.base, path), after: ABSENT });
    return move === SAME_AS_THEIRS ? this.theirs.moveOf(path) : move;
  }

  /** Whether a file that they lack has met the same fate on our side, be that a deletion or a move. */
  isMovedAsTheirs(file: FileChange): boolean {
    return this.contents.trees.versionAt(this.tree, file.path) === ABSENT && this.locate(file) === SAME_AS_THEIRS;
  }

  needsFullSearch({ path }: FileChange): boolean {
    return !this.moves.has(textOf(path)) && !this.hints.follow && this.hints.since?.(path) === undefined;
  }

  /** A file that moved and was then deleted or replaced may come back in its last place. */
  withLastPlaces(paths: Path[]): Path[] {
    return paths.flatMap((path) => {
      const to = this.moves.get(textOf(path))?.to;
      return to ? [path, to] : [path];
    });
  }

  private locate(file: FileChange): Move {
    const { trees, similarity } = this.contents;
    const isAt = (place: Path): boolean => areAlike(similarity, file.before, trees.versionAt(this.tree, place));
    const last = this.moves.get(textOf(file.path));
    if (last && (!last.to || isAt(last.to))) return last;
    const isDeletedByThem = this.theirs.files().get(textOf(file.path))?.after === ABSENT;
    // If they moved the file, we have it in their place too, and Git may pair it with that whatever way it came there.
    const followed = isDeletedByThem && this.theirs.moveOf(file.path).to ? undefined : this.hints.follow?.(file.path);
    if (followed?.to) {
      this.moves.set(textOf(file.path), followed);
      return isAt(followed.to) ? followed : { to: undefined, isCertain: followed.isCertain };
    }
    const renames = this.renamesSince(this.hints.since?.(last?.to ?? file.path));
    const isSameAsTheirs =
      isDeletedByThem &&
      !this.targetsUnlikeTheirs(renames).some((target) => this.theirs.renames().mightPair(file.before, target));
    const move = isSameAsTheirs ? SAME_AS_THEIRS : renames.moveOf(file);
    this.moves.set(textOf(file.path), move);
    return move;
  }

  private findRenames(since: Version | undefined): Renames {
    const { trees, similarity } = this.contents;
    const theirFiles = this.theirs.files();
    const isTouched = (path: Path): boolean => theirFiles.has(textOf(path));
    if (since === undefined) return new Renames(similarity, trees.changedFiles(this.base, this.tree), isTouched);
    const own = Array.from(theirFiles.values(), (file) => ({ ...file, after: trees.versionAt(this.tree, file.path) }));
    const lastPaths = new Set(Array.from(this.hints.known?.values() ?? [], ({ to }) => textOf(to ?? [])));
    const others = trees
      .changedFiles(since, this.tree)
      .filter(({ path }) => !isTouched(path) && !lastPaths.has(textOf(path)));
    return new Renames(similarity, [...own.filter(({ before, after }) => before !== after), ...others], isTouched);
  }

  /** The added files that could make Git pair deleted files differently on our side than on theirs. */
  private findTargetsUnlikeTheirs(ourRenames: Renames): Version[] {
    const theirFiles = this.theirs.files();
    return ourRenames.added.flatMap(({ path, after }) => {
      const theirs = theirFiles.get(textOf(path))?.after;
      if (theirs !== after) return theirs ? [after, theirs] : [after];
      const isWantedByOthers = ourRenames
        .deletedCopiesOf(after)
        .some((source) => theirFiles.get(textOf(source.path))?.after !== ABSENT);
      return isWantedByOthers ? [after] : [];
    });
  }
}
