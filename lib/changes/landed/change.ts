// Whether a tree already holds a change: would `git merge-tree --merge-base=<base> <ours> <theirs>` be clean, and give
// our tree back? The change is the step from `base` to `theirs`, and a search tries it on many versions of `ours`.
//
// This file has the shortcuts of such a search, and tree-merge.ts has the rules. `PathChange` rules out nearly every
// tree. What is left goes to the merge, which asks `MissingFiles` where files went, and stops at the first obstacle.
import { ROOT } from '../../base/tree-path';
import { attempt, Doubt } from '../diff/doubt';
import { limitedPaths } from '../diff/path-limits';
import type { FileChange } from '../diff/trees';
import { ABSENT, areOfOneKind, type Version } from '../diff/version';
import { unknownResult } from '../merge/file-merge';
import { findStep } from '../merge/questions';
import { Side } from '../merge/side';
import { type FileMerges, TreeMerge } from '../merge/tree-merge';
import type { Context, Obstacle, Past } from './context';
import { MissingFiles } from './missing-files';
import { PathChange } from './path-change';
import { Suspects, suspectTest } from './suspects';

export class Change {
  readonly theirs: Side;
  private readonly root: PathChange;
  private readonly fileMerges: FileMerges = new Map();
  private readonly suspects: Suspects;

  constructor(
    private readonly context: Context,
    readonly base: Version,
    theirs: Version,
    amid = base,
  ) {
    this.root = new PathChange(context, limitedPaths(), { path: ROOT, before: base, after: theirs });
    // Every file that they deleted is also missing from a tree that holds the change, so both sides have changed it.
    this.theirs = new Side(context, base, theirs, () => 'content');
    this.suspects = new Suspects(context, base, amid);
  }

  /** Returns undefined if `ours` is sure to hold the change. The `past` of our commit only makes that quicker. */
  obstacleIn(ours: Version, past?: Past): Obstacle | undefined {
    const { obstacle, unsettled } = this.sift(ours);
    if (obstacle ?? ours === this.theirs.tree) return obstacle;
    const found = attempt(() => this.merge(ours, unsettled, past));
    // With no paths to blame, any change to the tree may remove the obstacle.
    const paths = unsettled.length > 0 ? unsettled.map(({ path }) => path) : [ROOT];
    return found instanceof Doubt ? { paths, doubt: found } : found;
  }

  /** Whether any of the files is one of the change's, in its place or where `ours` may have moved it. */
  isAmong(files: FileChange[], ours: Version): boolean {
    const mayBeMoved = ({ path, after: edited }: FileChange): boolean =>
      !this.context.trees.has(ours, path) &&
      files.some(suspectTest(this.context, { ...this.suspects.lostAt(path), edited }));
    return this.theirs.files().some((own) => files.some(({ path }) => path === own.path) || mayBeMoved(own));
  }

  /** Under `merge.renormalize`, an obstacle is in doubt if they moved a file that we made a link, say: Git may drop it. */
  private sift(ours: Version): ReturnType<PathChange['compareWith']> {
    const { trees, settings } = this.context;
    const { obstacle, unsettled } = this.root.compareWith(ours);
    if (!obstacle || !settings.attributesOf(ROOT).converts) return { obstacle, unsettled };
    const { deleted } = this.theirs.renames();
    const odd = deleted.find(({ path, before }) => !areOfOneKind(before, trees.versionAt(ours, path) || before));
    const paths = [...obstacle.paths, ...deleted.map(({ path }) => path)];
    return { obstacle: { ...obstacle, paths, doubt: odd ? unknownResult(odd.path) : obstacle.doubt }, unsettled };
  }

  private merge(ours: Version, unsettled: FileChange[], past?: Past): Obstacle | undefined {
    const missing = new MissingFiles(this.context, this.suspects, this.theirs, ours);
    for (const file of unsettled) {
      const obstacle = missing.obstacleToEdit(file, past);
      if (obstacle) return obstacle;
    }
    const merge = new TreeMerge(this.context, this.base, missing, this.theirs, this.fileMerges);
    const found = findStep(merge.steps(this.cheapestFirst(unsettled, missing)), ({ size }) => size > 0);
    return found && { ...missing.blame([...found.value.paths]), doubt: found.doubt };
  }

  /** The files that the merge must look at. Those for which our side must be searched for renames come last. */
  private *cheapestFirst(unsettled: FileChange[], missing: MissingFiles): Generator<FileChange> {
    yield* new Set([...unsettled.filter(({ before }) => before === ABSENT), ...unsettled]);
    for (const file of this.theirs.renames().deleted) if (!missing.isMovedAsTheirs(file)) yield file;
  }
}
