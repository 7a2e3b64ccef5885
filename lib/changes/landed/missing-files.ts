// Where our side has the files that are missing from their old paths, for a search that tries one change on many trees.
// Looking for renames reads every file that our side added, which is too slow to do for each commit of a history.
import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { isDirectory, type Path, ROOT } from '../../base/tree-path';
import { type NeedOf, Renames } from '../diff/renames';
import type { FileChange } from '../diff/trees';
import { ABSENT, identityOf, isRegularFile, type Version } from '../diff/version';
import { type Move, moveOf, type Mover, NO_MOVE, type Side } from '../merge/side';
import type { Context, LostFile, Obstacle } from './context';
import { type Past, Suspects, suspectTest } from './suspects';

/** What the trials of one change share. */
export interface Trials {
  base: Version;
  /** See `LostFile`. */
  amid: Version;
  theirs: Side;
  suspects: Map<string, Suspects>;
  /** How many of them have listed all the changes of our side. */
  listings: number;
}

/** Git stops finding renames at a limit, which shortcuts would miss. None is taken if this many new files reach it. */
const NEW_FILES_ALLOWED_FOR = 1000;
/** One search for renames is quicker than to find the suspects of many files, but only the suspects serve later trials. */
const MOST_LISTINGS = 2;

export class MissingFiles implements Mover {
  private readonly isNearLimit: boolean;
  private filesSought = 0;
  /** Our new files can pass for unmoved: wherever one came from, their file of that name must leave it as it is. */
  readonly moveTo = (): Move => NO_MOVE;
  readonly needOf: NeedOf = (path) =>
    this.before(path) === this.context.trees.versionAt(this.trials.theirs.tree, path) ? undefined : 'content';
  private readonly renamesAmong = (files: FileChange[]): Renames =>
    new Renames(this.context, files, this.context.settings.mergeRenames, this);
  private readonly renames = once(() => this.renamesAmong(this.files()));
  private readonly newsSince = memoized((other: Version) => {
    const files = this.context.trees.changedFiles(other, this.tree);
    if (other !== this.trials.base) for (const file of files) file.before = this.before(file.path);
    return new Map(files.map((file) => [file.path, file]));
  });

  readonly files = once(() => {
    this.trials.listings++;
    return [...this.newsSince(this.trials.base).values()];
  });

  /** Our tree must have every file that they added. */
  constructor(
    private readonly context: Context,
    private readonly trials: Trials,
    readonly tree: Version,
  ) {
    this.isNearLimit = trials.theirs.files().length * NEW_FILES_ALLOWED_FOR > context.settings.mergeRenames.limit ** 2;
  }

  readonly moveFrom = memoized((path: Path): Move => {
    const isPlain = !this.isNearLimit && (this.isFollowed(path) || this.filesSought++ === 0);
    return (isPlain ? this.plainMoveOf(path) : undefined) ?? moveOf(this.renames(), path);
  });

  /** If they edited a lost file, and none of our new files has that edit, it does not matter where the lost file went. */
  obstacleToEdit({ path, before, after: edited }: FileChange, past?: Past): Obstacle | undefined {
    const isEdit = isRegularFile(before) && isRegularFile(edited) && !this.context.settings.attributesOf(ROOT).converts;
    if (!isEdit) return undefined;
    const lost = { ...this.lostAt(path), edited };
    const start = past ? new MissingFiles(this.context, this.trials, past.tree) : this;
    const places = [...start.suspectsOf(path, edited).map((file) => file.path), ...(past?.pathsOf(lost) ?? [])];
    const isSuspect = suspectTest(this.context, lost);
    if (places.some((at) => isSuspect({ path: at, before: this.before(at), after: this.context.trees.versionAt(this.tree, at) }))) return undefined;
    const added = this.trials.theirs.files().flatMap((file) => (file.before ? [] : file.path));
    return { paths: [path, ...added], lost: [lost] };
  }

  /** Whether both sides lack a file, and Git sees the same candidates for it on each, so that it meets the same fate. */
  isMovedAsTheirs({ path, before }: FileChange): boolean {
    const { trees, similarity } = this.context;
    if (this.isNearLimit || this.isFollowed(path) || trees.has(this.tree, path)) return false;
    return !this.targetsUnlikeTheirs().some(similarity.likenessTo(before, path));
  }

  /** A lost file may turn up as any suspect, and any other file that they changed may take a suspect from it. */
  blame(paths: Path[]): Obstacle {
    if (this.isNearLimit) return { paths: [ROOT] };
    const isLost = (at: Path): boolean => !isDirectory(at) && !!this.before(at) && !this.context.trees.has(this.tree, at);
    const lost = paths.filter(isLost).map((path) => this.lostAt(path));
    const rivals = lost.length > 0 ? this.trials.theirs.files().map(({ path }) => path) : [];
    return { paths: [...paths, ...rivals], lost };
  }

  private isFollowed(path: Path): boolean {
    return this.trials.suspects.has(`${path}\0`) || this.trials.listings > MOST_LISTINGS;
  }

  private suspectsOf(path: Path, edited = ABSENT): FileChange[] {
    const [{ suspects, base }, key] = [this.trials, `${path}\0${edited}`];
    const known = suspects.get(key) ?? new Suspects(this.context, { ...this.lostAt(path), amid: base, edited });
    suspects.set(key, known);
    return known.in(this.tree, this.newsSince);
  }

  /** The move that needs no search for renames: to nowhere, or to the only suspect, if nothing else may claim that. */
  private plainMoveOf(path: Path): Move | undefined {
    const { trees, similarity } = this.context;
    const suspects = this.suspectsOf(path);
    if (suspects.every(({ after }) => after === ABSENT)) return NO_MOVE;
    const isAlike = similarity.likenessTo(suspects[0].after, suspects[0].path);
    const mayClaim = (file: FileChange): boolean =>
      file.path !== path && !!file.before && !trees.has(this.tree, file.path) && isAlike(file.before);
    if (suspects.length > 1 || this.trials.theirs.files().some(mayClaim)) return undefined;
    return moveOf(this.renamesAmong([{ path, before: this.before(path), after: ABSENT }, ...suspects]), path);
  }

  private readonly before = (path: Path): Version => this.context.trees.versionAt(this.trials.base, path);
  private readonly lostAt = (path: Path): LostFile => ({ path, version: this.before(path), amid: this.trials.amid });

  /** The added files that could make Git pair deleted files differently on our side than on theirs. */
  private readonly targetsUnlikeTheirs = once((): Version[] => {
    const { trees } = this.context;
    const theirVersionOf = ({ path }: FileChange): Version => trees.versionAt(this.trials.theirs.tree, path);
    const deletedByIdentity = groupBy(this.renames().deleted, ({ before }) => identityOf(before));
    return this.files().flatMap((file) => {
      if (file.before !== ABSENT) return [];
      const theirs = theirVersionOf(file);
      if (theirs !== file.after) return [file.after, theirs];
      return deletedByIdentity.get(identityOf(file.after))?.some(theirVersionOf) ? file.after : [];
    });
  });
}
