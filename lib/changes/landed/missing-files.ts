// Where our side has the files that are missing from their old paths, for a search that tries one change on many trees.
// Looking for renames reads every file that our side added, which is too slow to do for each commit of a history.
import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { isDirectory, type Path, ROOT } from '../../base/tree-path';
import type { Contents } from '../diff/contents';
import { type NeedOf, Renames } from '../diff/renames';
import type { FileChange } from '../diff/trees';
import { ABSENT, identityOf, type Version } from '../diff/version';
import { type Move, moveOf, type Mover, NO_MOVE, type Side } from '../merge/side';
import type { Obstacle } from './context';
import { type LostFile, suspectTest } from './suspects';

/** The lost files of an earlier obstacle, and a tree that has no other suspects than theirs. */
export interface Hints {
  lost: LostFile[] | undefined;
  tree: Version;
}

/** Git stops finding renames at a limit, which shortcuts would miss. None is taken if this many new files reach it. */
const NEW_FILES_ALLOWED_FOR = 1000;
const MOST_SUSPECTS = 20;

export class MissingFiles implements Mover {
  private readonly isNearLimit: boolean;
  private filesSought = 0;
  readonly files = once(() => this.contents.trees.changedFiles(this.base, this.tree));
  /** Our new files can pass for unmoved: wherever one came from, their file of that name must leave it as it is. */
  readonly moveTo = (): Move => NO_MOVE;
  readonly needOf: NeedOf = (path) => {
    const { trees } = this.contents;
    return trees.versionAt(this.base, path) === trees.versionAt(this.theirs.tree, path) ? undefined : 'content';
  };
  private readonly renamesAmong = (files: FileChange[]): Renames =>
    new Renames(this.contents, files, this.contents.settings.mergeRenames, this);
  private readonly renames = once(() => this.renamesAmong(this.files()));
  private readonly news = once(() => this.contents.trees.changedFiles(this.hints?.tree ?? this.base, this.tree));

  /** Our tree must have every file that they added. */
  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly amid: Version,
    readonly tree: Version,
    private readonly theirs: Side,
    private readonly hints: Hints | undefined,
  ) {
    this.isNearLimit = theirs.files().length * NEW_FILES_ALLOWED_FOR > contents.settings.mergeRenames.limit ** 2;
  }

  /** To look for one file's suspects is quicker than a search for renames, but a second file may as well share that. */
  readonly moveFrom = memoized((path: Path): Move => {
    const isPlain = !this.isNearLimit && (this.hintFor(path) ?? this.filesSought++ === 0);
    return (isPlain ? this.plainMoveOf(path) : undefined) ?? moveOf(this.renames(), path);
  });

  /** Whether both sides lack a file, and Git sees the same candidates for it on each, so that it meets the same fate. */
  isMovedAsTheirs({ path, before }: FileChange): boolean {
    const { trees, similarity } = this.contents;
    if (this.isNearLimit || this.hintFor(path) || trees.has(this.tree, path)) return false;
    return !this.targetsUnlikeTheirs().some(similarity.likenessTo(before, path));
  }

  hintFor(path: Path): Path[] | undefined {
    const { version, amid } = this.lostAt(path);
    return this.hints?.lost?.find((it) => it.path === path && it.version === version && it.amid === amid)?.suspects;
  }

  /** A lost file may turn up as any suspect, and any other file that they changed may take a suspect from it. */
  blame(paths: Path[]): Obstacle {
    if (this.isNearLimit) return { paths: [ROOT] };
    const { trees } = this.contents;
    const isLost = (at: Path): boolean => !isDirectory(at) && trees.has(this.base, at) && !trees.has(this.tree, at);
    const lost = paths.filter(isLost).map((path) => ({ ...this.lostAt(path), suspects: this.suspectsOf(path) }));
    const rivals = lost.length > 0 ? this.theirs.files().flatMap(({ path, before }) => (before ? path : [])) : [];
    return { paths: [...paths, ...rivals, ...lost.flatMap(({ suspects }) => suspects ?? [])], lost };
  }

  private readonly suspectsOf = memoized((path: Path): Path[] | undefined => {
    const known = this.hintFor(path);
    const [suspects, isSuspect] = [new Set(known), suspectTest(this.contents, this.lostAt(path))];
    for (const file of known ? this.news() : this.files().filter(({ before, after }) => !before || !after))
      if (isSuspect(file) && suspects.add(file.path).size > MOST_SUSPECTS) return undefined;
    return [...suspects];
  });

  /** The move that needs no search for renames: to nowhere, or to the only suspect, if nothing else may claim that. */
  private plainMoveOf(path: Path): Move | undefined {
    const { trees, similarity } = this.contents;
    const suspects = this.suspectsOf(path)
      ?.map((at) => ({ path: at, before: trees.versionAt(this.base, at), after: trees.versionAt(this.tree, at) }))
      .filter(({ before, after }) => !before !== !after)
      .filter(suspectTest(this.contents, this.lostAt(path)));
    if (!suspects || suspects.every(({ after }) => after === ABSENT)) return suspects && NO_MOVE;
    const isAlike = similarity.likenessTo(suspects[0].after, suspects[0].path);
    const mayClaim = (file: FileChange): boolean =>
      file.path !== path && !!file.before && !trees.has(this.tree, file.path) && isAlike(file.before);
    if (suspects.length > 1 || this.theirs.files().some(mayClaim)) return undefined;
    return moveOf(this.renamesAmong([{ path, before: this.lostAt(path).version, after: ABSENT }, ...suspects]), path);
  }

  private lostAt(path: Path): LostFile {
    return { path, version: this.contents.trees.versionAt(this.base, path), amid: this.amid };
  }

  /** The added files that could make Git pair deleted files differently on our side than on theirs. */
  private readonly targetsUnlikeTheirs = once((): Version[] => {
    const { trees } = this.contents;
    const theirVersionOf = ({ path }: FileChange): Version => trees.versionAt(this.theirs.tree, path);
    const deletedByIdentity = groupBy(this.renames().deleted, ({ before }) => identityOf(before));
    return this.files().flatMap((file) => {
      if (file.before !== ABSENT) return [];
      const theirs = trees.has(this.base, file.path) ? ABSENT : theirVersionOf(file);
      if (theirs !== file.after) return [file.after, theirs];
      return deletedByIdentity.get(identityOf(file.after))?.some(theirVersionOf) ? file.after : [];
    });
  });
}
