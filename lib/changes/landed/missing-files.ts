// Where our side has the files that are missing from their old paths, for a search that tries one change on many trees.
// Looking for renames reads every file that our side added, which is too slow to do for each commit of a history.
import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { isDirectory, type Path, ROOT } from '../../base/tree-path';
import { type NeedOf, Renames } from '../diff/renames';
import { RENAME_SCORE, type Sample } from '../diff/similarity';
import type { FileChange } from '../diff/trees';
import { ABSENT, identityOf, isRegularFile, type Version } from '../diff/version';
import { type Move, moveOf, type Mover, NO_MOVE, type Side } from '../merge/side';
import type { Context, Obstacle, Past } from './context';
import { type Suspects, suspectTest } from './suspects';

/** Git stops finding renames at a limit, which shortcuts would miss. None is taken if this many new files reach it. */
const NEW_FILES_ALLOWED_FOR = 1000;

export class MissingFiles implements Mover {
  private readonly isNearLimit: boolean;
  /** Our new files can pass for unmoved: wherever one came from, their file of that name must leave it as it is. */
  readonly moveTo = (): Move => NO_MOVE;
  readonly needOf: NeedOf = (path) => (this.before(path) === this.theirsAt(path) ? undefined : 'content');
  readonly moveFrom = memoized((path: Path): Move => moveOf(this.renames(), path));
  readonly renames = once(() => new Renames(this.context, this.files(), this.context.settings.mergeRenames, this));
  readonly files = once(() => [...this.suspects.newsIn(this.tree, this.suspects.base).values()]);

  /** Our tree must have every file that they added. */
  constructor(
    private readonly context: Context,
    private readonly suspects: Suspects,
    private readonly theirs: Side,
    readonly tree: Version,
  ) {
    this.isNearLimit = theirs.files().length * NEW_FILES_ALLOWED_FOR > context.settings.mergeRenames.limit ** 2;
  }

  /** If they edited a lost file, and none of our new files has that edit, it does not matter where the lost file went. */
  obstacleToEdit({ path, before, after: edited }: FileChange, past?: Past): Obstacle | undefined {
    const isEdit = isRegularFile(before) && isRegularFile(edited) && !this.context.settings.attributesOf(ROOT).converts;
    if (!isEdit) return undefined;
    const lost = { ...this.suspects.lostAt(path), edited };
    const isSuspect = suspectTest(this.context, lost);
    const first = this.suspects.in(past?.firstTree ?? this.tree, lost).map((file) => file.path);
    const places = [...first, ...(past?.placesOf(isSuspect) ?? [])];
    if (places.some((at) => isSuspect({ path: at, before: this.before(at), after: this.now(at) }))) return undefined;
    const added = this.theirs.files().flatMap((file) => (file.before ? [] : file.path));
    return { paths: [path, ...added], lost: [lost], isAbsent: places.length === 0 };
  }

  /** Whether both sides lack a file, and Git sees the same candidates for it on each, so that it meets the same fate. */
  isMovedAsTheirs({ path, before }: FileChange): boolean {
    if (this.isNearLimit || this.now(path)) return false;
    const source = { version: before, path };
    return this.targetsUnlikeTheirs().every((it) => this.context.similarity.between(source, it).most < RENAME_SCORE);
  }

  /** A lost file may turn up as any suspect, and any other file that they changed may take a suspect from it. */
  blame(paths: Path[]): Obstacle {
    if (this.isNearLimit) return { paths: [ROOT] };
    const isLost = (at: Path): boolean => !isDirectory(at) && !!this.before(at) && !this.now(at);
    const lost = paths.filter(isLost).map((path) => this.suspects.lostAt(path));
    const rivals = lost.length > 0 ? this.theirs.paths() : [];
    return { paths: [...paths, ...rivals], lost };
  }

  private readonly before = (path: Path): Version => this.context.trees.versionAt(this.suspects.base, path);
  private readonly now = (path: Path): Version => this.context.trees.versionAt(this.tree, path);
  private readonly theirsAt = (path: Path): Version => this.context.trees.versionAt(this.theirs.tree, path);

  /** The added files that could make Git pair deleted files differently on our side than on theirs. */
  private readonly targetsUnlikeTheirs = once((): Sample[] => {
    const deletedByIdentity = groupBy(this.renames().deleted, ({ before }) => identityOf(before));
    return this.files().flatMap(({ path, before, after }) => {
      if (before !== ABSENT) return [];
      if (this.theirsAt(path) !== after) return [after, this.theirsAt(path)].map((version) => ({ version, path }));
      const hasRival = deletedByIdentity.get(identityOf(after))?.some((twin) => this.theirsAt(twin.path));
      return hasRival ? { version: after, path } : [];
    });
  });
}
