// A change together with its undoing, and what the messages of commits claim about the two.
import type { Commit } from '../../history/ancestry';
import { newcomersAt } from '../../history/walks/newcomers';
import type { CommitTest } from '../../history/walks/walks';
import { Doubt } from '../diff/doubt';
import { DEFAULT_SETTINGS } from '../diff/settings';
import type { Version } from '../diff/version';
import { Change } from './change';
import { type Context, stepTo, type TreeChange, treeOf } from './context';

const CLAIMED_BACK = new Doubt('history', 'a commit seems to revert the revert, but does not undo it exactly');

/** `isIn` tells whether the change has come into a commit's history, and `isCopy` if a commit is marked as its backport. */
export type Arrival = TreeChange & { isIn: CommitTest; isCopy?: CommitTest };

export class Reversible {
  readonly context: Context;
  readonly change: Change;
  readonly undoing: Change;
  readonly isIn: CommitTest;
  private readonly isCopy: CommitTest;

  constructor(context: Context, { before, after, isIn, isCopy = () => false }: Arrival) {
    // Whether a change was undone hangs on content alone, so the user's settings and moves of directories are left out.
    this.context = { ...context, settings: { ...DEFAULT_SETTINGS, directoryRenames: 'stay' } };
    this.change = new Change(this.context, before, after);
    this.undoing = new Change(this.context, after, before);
    [this.isIn, this.isCopy] = [isIn, isCopy];
  }

  /** Whether to revert a step is to revert the change. It is not if a part came earlier, as the bottom of a stack does. */
  cameWholeWith({ before, after }: TreeChange): boolean {
    return !this.undoing.obstacleIn(before) && !this.change.obstacleIn(after);
  }

  /** How many of the change's files are the same in two trees. */
  keptFiles(tree: Version, other: Version): 'all' | 'some' | 'none' {
    const [{ trees }, paths] = [this.context, this.change.theirs.paths()];
    const kept = paths.filter((path) => trees.versionAt(tree, path) === trees.versionAt(other, path));
    return kept.length === paths.length ? 'all' : kept.length > 0 ? 'some' : 'none';
  }

  /** A merge also speaks for the commits that it brings from a history without the change, where no search looks. */
  readonly speakersAt = (commit: Commit): Commit[] => [commit, ...newcomersAt(this.context, commit, this.isIn)];

  /** Any step that brought the change will do. But a side branch's step may be only its last part, and must be a copy. */
  readonly claimsToRevert: CommitTest = (revert) =>
    this.context.revertedBy(revert).some(({ commit, parent, place, files, ...step }) => {
      const { context, change, isIn } = this;
      if (this.isCopy(commit) || (isIn(commit) && !isIn(parent))) return true;
      const { before, after } = stepTo(context, revert);
      if (!change.isAmong(files(), before)) return false;
      // To revert an earlier commit takes the change along, if that puts the change's files back as they were then.
      const restores = this.keptFiles(step.after, before) !== 'all' && this.keptFiles(step.before, after) === 'all';
      if (restores && isIn(revert) && !isIn(parent) && place() !== 'away') return true;
      if (change.obstacleIn(step.after) ?? !change.obstacleIn(step.before)) return false;
      return isIn(commit) || place() === 'below' || this.cameWholeWith(step);
    });

  /** A message may claim to revert a revert. If it exactly undoes one that was only claimed, all is as it was before. */
  claimedReturnAt(commit: Commit, wasOnlyClaimed: boolean): Doubt | 'stands' | undefined {
    const { context, undoing } = this;
    for (const { commit: named, before, after, place } of this.speakersAt(commit).flatMap(context.revertedBy)) {
      if ((!this.isIn(named) && !this.claimsToRevert(named)) || place() === 'rolled-back') continue;
      if (!undoing.obstacleIn(after) && undoing.obstacleIn(before)) return CLAIMED_BACK;
      const mayClear = wasOnlyClaimed && this.claimsToRevert(named);
      if (mayClear && !new Change(context, after, before).obstacleIn(treeOf(context, commit))) return 'stands';
    }
    return undefined;
  }
}
