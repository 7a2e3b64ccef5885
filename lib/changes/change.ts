// Whether a tree already holds a change: would `git merge-tree --merge-base=<base> <ours> <theirs>` be clean, and give
// our tree back? The change is the step from `base` to `theirs`, and a search tries it on many versions of `ours`.
//
// This file has the shortcuts of such a search, and tree-merge.ts has the rules. `PathChange` rules out nearly every
// tree. What is left goes to the merge, which is told where files were last seen, and stops at the first obstacle.
import type { Bytes } from '../base/bytes';
import { memoized, once } from '../base/once';
import type { Contents } from './contents';
import type { FileTest, Holding } from './file-tests';
import { CONFLICT } from './lines/text-merge';
import { type Hints, type KnownMoves, MissingFiles } from './missing-files';
import type { Obstacle } from './obstacle';
import { PathChange } from './path-change';
import { Side } from './side';
import { TreeMerge } from './tree-merge';
import type { FileChange } from './trees';
import { ABSENT, type Path, textOf, type Version } from './version';

/** The result of trying a change on one tree. */
export interface Trial {
  /** Undefined if the tree holds the change. */
  obstacle: Obstacle | undefined;
  moves: KnownMoves | undefined;
}

export class Change {
  private readonly root: PathChange;
  private readonly theirs: Side;
  private readonly fileTests = new Map<Bytes, FileTest>();
  /** Every file that the change adds, deletes or edits. */
  readonly files = once(() => [...this.theirs.files().values()]);

  /** Where they moved a directory, Git wants our new files in it to move too, unless `followsDirectories` is off. */
  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    theirs: Version,
    private readonly followsDirectories = true,
  ) {
    this.root = new PathChange(contents, [], base, theirs);
    // Every file that they deleted is also missing from a tree that holds the change, and so counts as touched.
    this.theirs = new Side(contents, base, theirs, () => true);
  }

  /** Returns undefined if `ours` is sure to hold the change. */
  obstacleIn(ours: Version): Obstacle | undefined {
    return this.tryOn(ours).obstacle;
  }

  /** False if `ours` lacks the change, wherever files may have moved. This never looks for renames. */
  mayBeIn(ours: Version): boolean {
    return !this.root.compareWith(ours).obstacle;
  }

  /** With hints, a trial is quick, but only a trial without them proves that `ours` holds the change. */
  tryOn(ours: Version, hints: Hints = {}): Trial {
    const { contents, base, theirs } = this;
    const { obstacle, unsettled } = this.root.compareWith(ours);
    if (obstacle) return { obstacle, moves: hints.known };
    if (ours === theirs.tree) return { obstacle: undefined, moves: undefined };
    const trial = contents.lacks.attempt(() => {
      const missing = new MissingFiles(contents, base, ours, theirs, hints);
      let isAbsent = true;
      // Any result but our own version is an obstacle, so it passes as a conflict.
      const merge = new TreeMerge(contents, base, missing, theirs, (path, before, ourFile, theirFile) => {
        const holding = this.testFile(path, before, ourFile, theirFile);
        isAbsent &&= holding !== 'differs';
        return holding === 'held' ? ourFile : holding === 'doubt' ? undefined : CONFLICT;
      });
      const found = merge.firstObstacle(this.cheapestFirst(unsettled, missing));
      if (!found)
        return {
          obstacle: this.followsDirectories ? merge.obstacleInRemovedDirectories() : undefined,
          moves: missing.moves,
        };
      isAbsent &&= found.grounds === 'certain';
      return { obstacle: { ...found, paths: missing.withLastPlaces(found.paths), isAbsent }, moves: missing.moves };
    });
    // With no paths to blame, any change to the tree may remove the obstacle.
    const paths = unsettled.length > 0 ? unsettled.map(({ path }) => path) : [[]];
    return trial ?? { obstacle: { paths, grounds: 'missing-object' }, moves: hints.known };
  }

  /** The files that the merge must look at. An added file that may be a deleted one in a new place comes last. */
  private *cheapestFirst(unsettled: FileChange[], missing: MissingFiles): Generator<FileChange> {
    const renames = this.theirs.renames();
    const mayBeTarget = ({ before, after }: FileChange): boolean =>
      before === ABSENT && renames.deleted.some((source) => renames.mightPair(source.before, after));
    const later: FileChange[] = [];
    for (const file of unsettled)
      if (file.before === ABSENT ? mayBeTarget(file) : missing.needsFullSearch(file)) later.push(file);
      else yield file;
    yield* later.filter(({ before }) => before !== ABSENT);
    for (const file of renames.deleted) if (!missing.isMovedAsTheirs(file)) yield file;
    yield* later.filter(({ before }) => before === ABSENT);
  }

  private testFile(path: Path, base: Version, ours: Version, theirs: Version): Holding {
    if (base === theirs) return 'held';
    const { files, testStyleOf } = this.contents;
    const key = [textOf(path), base, theirs].join('\0');
    const test = this.fileTests.get(key) ?? memoized(files.testFor(base, theirs, () => testStyleOf(textOf(path))));
    this.fileTests.set(key, test);
    return test(ours);
  }
}
