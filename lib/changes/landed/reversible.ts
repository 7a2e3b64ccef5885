// A change together with its undoing, and what the messages of commits claim about the two.
import type { Commit } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import { Doubt } from '../diff/doubt';
import { DEFAULT_SETTINGS } from '../diff/settings';
import type { Version } from '../diff/version';
import { Change } from './change';
import { type Context, stepTo, treeOf } from './context';

export const CLAIMED = new Doubt('history', 'a commit says that it reverts the change, but does not undo it exactly');
const CLAIMED_BACK = new Doubt('history', 'a commit says that it reverts the revert, but does not undo it exactly');

export class Reversible {
  readonly context: Context;
  readonly change: Change;
  readonly undoing: Change;

  constructor(context: Context, { before, after }: { before: Version; after: Version }) {
    // Whether a change was undone hangs on content alone, so the user's settings and moves of directories are left out.
    this.context = { ...context, settings: { ...DEFAULT_SETTINGS, directoryRenames: 'stay' } };
    this.change = new Change(this.context, before, after);
    this.undoing = new Change(this.context, after, before);
  }

  /** Whether to revert a commit is to revert the change. It is not if a part came earlier, as the bottom of a stack does. */
  readonly cameWholeWith: CommitTest = (commit) => {
    const { before, after } = stepTo(this.context, commit);
    return !this.undoing.obstacleIn(before) && !this.change.obstacleIn(after);
  };

  readonly claimsToRevert: CommitTest = (commit) => this.context.revertedBy(commit).some(this.cameWholeWith);

  /** A commit may claim to revert a revert. If it exactly undoes one that was only claimed, all is as it was before. */
  claimedReturnAt(commit: Commit, wasOnlyClaimed: boolean): Doubt | 'stands' | undefined {
    const { context, undoing } = this;
    for (const named of context.revertedBy(commit)) {
      const { before, after } = stepTo(context, named);
      if (!undoing.obstacleIn(after) && undoing.obstacleIn(before)) return CLAIMED_BACK;
      const mayClear = wasOnlyClaimed && this.claimsToRevert(named);
      if (mayClear && !new Change(context, after, before).obstacleIn(treeOf(context, commit))) return 'stands';
    }
    return undefined;
  }
}
