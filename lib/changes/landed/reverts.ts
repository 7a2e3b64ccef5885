// Whether a change that came into a history was later reverted, and did not come back.
//
// The change counts as reverted from a commit where reverting it would change nothing, until a commit where applying it
// again would change nothing. A revert must undo every file, so one file that is not undone rules out every commit up to
// the next that changes this file. The search leaps there, and `PathChange` prefers to blame a file that rarely changes.
import { toHex } from '../../base/object-id';
import { memoized } from '../../base/once';
import { ROOT } from '../../base/tree-path';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, closeCall, Doubt, isLack } from '../diff/doubt';
import { ABSENT, type Version } from '../diff/version';
import { Change } from './change';
import { type Context, eitherOf, filesChangedBy, FOREVER, isCertain, type Obstacle, stepTo, treeOf } from './context';
import { findHeir } from './heirs';
import { type Arrival, Reversible } from './reversible';
import type { Timelines } from './timeline';
import { Trails } from './trails';

export type Fate = 'reverted' | Doubt | 'stands';

/** A missing object is the mildest doubt: it hints at no revert, while other doubts arise only where one is possible. */
const gravityOf = (fate: Fate): number => (fate instanceof Doubt ? (isLack(fate) ? 1 : 2) : fate === 'stands' ? 0 : 3);

export const worstOf = (fates: Fate[]): Fate =>
  fates.reduce((worst, fate) => (gravityOf(fate) > gravityOf(worst) ? fate : worst), 'stands');

/** What one commit showed. It holds for later commits too, for as long as the obstacle remains. */
interface Look {
  fate: Fate;
  obstacle: Obstacle;
  /** Where the change was undone, if the fate is `reverted`. */
  undoneAt: Commit;
  /** Why the fate `reverted` may be wrong, where the repository cannot tell. */
  caveat?: Doubt | undefined;
  /** The reverts in this history after which the change came back. */
  overcome: Commit[];
}

class ClaimedRevert extends Doubt {}

export const MAY_STAND = 'a change that came back may count as reverted';
const CLAIM = 'seems to revert the change, but does not undo it exactly';
const LEFT_OUT = new Doubt('history', 'a merge left out the change or a file of it, and may have kept an equivalent');
const STANDS: Look = { fate: 'stands', obstacle: FOREVER, undoneAt: NO_COMMIT, overcome: [] };

export class Reverts {
  /** True until a commit is found that has undone the change, or may have. */
  isQuiet = true;
  private readonly subject: Reversible;
  private readonly trails: Trails<Look>;
  private readonly completeTrees = new Map<Commit, Version | undefined>();
  /** The revert as it would be made in a later tree: the change's files go back, and the tree's other files stay. */
  private readonly undoingAmid = memoized((tree: Version) => {
    const { context, change } = this.subject;
    const treeWith = (end: 'before' | 'after'): Version => context.trees.withFiles(tree, change.theirs.files(), end);
    return new Change(context, treeWith('after'), treeWith('before'), tree);
  });

  constructor(
    context: Context,
    timelines: Timelines,
    arrival: Arrival,
    /** The commits to search. An earlier query has found no sign of a revert in the others. */
    isNew: CommitTest = () => true,
  ) {
    this.subject = new Reversible(context, arrival);
    this.trails = new Trails(this.subject.context, timelines, (at) => isNew(at) && arrival.isIn(at), this.look);
  }

  /** The change must have come into the tip's history. */
  searchUpTo(tip: Commit): Look {
    return this.subject.change.base === this.subject.undoing.base ? STANDS : this.trails.upTo(tip);
  }

  private readonly look = (commit: Commit, atParents: Look[]): Look => {
    // A side branch that forked between a revert and the change's return does not bring that revert back.
    const overcome = [...new Set(atParents.flatMap((look) => look.overcome))];
    const earlier = atParents.filter((look) => !overcome.includes(look.undoneAt));
    const reverts = earlier.filter(({ fate }) => fate === 'reverted' || fate instanceof ClaimedRevert);
    const inherited = worstOf(earlier.map(({ fate }) => fate));
    const { context, change, undoing, isIn, claimsToRevert } = this.subject;
    const tree = treeOf(context, commit);
    const heirTo = (step: Change): Obstacle | undefined => findHeir(context, step, [commit, isIn]);
    const toReverting = this.obstacleToUndoing(commit, tree) ?? heirTo(undoing);
    const own = toReverting ? (this.signOfLossAt(commit) ?? toReverting.doubt ?? 'stands') : 'reverted';
    // If the clone lacks the change's own trees, every commit would be in doubt. Then this throws, and ends the search.
    if (own instanceof Doubt) change.theirs.files();
    // Where lines repeat, a tree can both hold a change and have it undone. No path is to blame, so all are watched.
    const stands: Look = { ...STANDS, obstacle: { paths: [ROOT], ...toReverting, heeds: claimsToRevert }, overcome };
    const worst = worstOf([own, inherited]);
    this.isQuiet &&= worst === 'stands';
    const toApplying = worst === 'stands' ? undefined : (change.obstacleIn(tree) ?? heirTo(change));
    const overcame = { ...stands, overcome: [...overcome, ...reverts.map(({ undoneAt }) => undoneAt)] };
    if (!toApplying) return overcame;
    const claimed = own === 'stands' && this.subject.claimedReturnAt(commit, worst instanceof ClaimedRevert);
    if (claimed === 'stands') return overcame;
    const watch = (...more: Obstacle[]): Obstacle => ({ ...eitherOf([toApplying, ...more]), heeds: () => true });
    if (claimed) return { ...overcame, fate: claimed, obstacle: watch(stands.obstacle) };

    const doubt = worst === 'reverted' ? toApplying.doubt : undefined;
    const fate = doubt && !isLack(doubt) ? doubt : worst;
    const obstacle = fate === 'reverted' ? watch() : watch(stands.obstacle);
    const revert = reverts.find((look) => look.fate === worst);
    const caveat = fate === 'reverted' ? (doubt ?? (revert ? revert.caveat : this.mayBeMoved(commit))) : undefined;
    return { fate, obstacle, undoneAt: revert?.undoneAt ?? commit, caveat, overcome };
  };

  /** A change's new files may have been moved and not reverted: in two steps, or by a commit that rewrote them too. */
  private mayBeMoved(revert: Commit): Doubt | undefined {
    const [{ context, undoing }, files] = [this.subject, this.subject.change.theirs.files()];
    if (files.some(({ before }) => before) || context.revertedBy(revert).length > 0) return undefined;
    const hasNewFile = filesChangedBy(context, revert).some(({ before }) => !before);
    return hasNewFile || undoing.obstacleIn(treeOf(context, revert)) ? closeCall(files[0].path) : undefined;
  }

  /** A commit may claim to revert the change, or be a merge that should have brought it and left its files as they were. */
  private signOfLossAt(commit: Commit): Doubt | undefined {
    const { context, change, isIn, speakersAt, claimsToRevert } = this.subject;
    const [{ commits }, { before, after }] = [context, stepTo(context, commit)];
    const by = speakersAt(commit).find(claimsToRevert);
    if (by !== undefined) return new ClaimedRevert('history', `commit ${toHex(commits.idOf(by))} ${CLAIM}`);
    const [first, ...sides] = commits.ancestry.parentsOf(commit);
    const kept = sides.some(isIn) && !isIn(first) ? this.subject.keptFiles(before, after) : 'none';
    const isWholeIn = (side: Commit): boolean => !change.obstacleIn(treeOf(context, side));
    return kept === 'all' || (kept === 'some' && sides.some(isWholeIn)) ? LEFT_OUT : undefined;
  }

  /**
   * A revert deletes the files that the change added, and a similar file that already stood beside them must not make
   * that deletion pass for a rename. So the revert is also tried amid the files of the last complete tree.
   */
  private obstacleToUndoing(commit: Commit, tree: Version): Obstacle | undefined {
    const own = this.subject.undoing.obstacleIn(tree);
    if (!own || (isCertain(own) && !own.lost?.length)) return own;
    const amid = attempt(() => {
      const complete = this.lastCompleteTree(commit) ?? tree;
      return complete === tree ? own : this.undoingAmid(complete).obstacleIn(tree);
    });
    if (amid instanceof Doubt) return { paths: [ROOT], doubt: amid };
    return amid && (own === amid ? own : { ...eitherOf([own, amid]), doubt: own.doubt ?? amid.doubt });
  }

  /** The latest tree that had all the files of the change in their places. */
  private lastCompleteTree(start: Commit): Version | undefined {
    const [{ context, change, isIn }, { completeTrees }] = [this.subject, this];
    const files = change.theirs.files().filter(({ after }) => after !== ABSENT);
    let commit = start;
    while (commit !== NO_COMMIT && !completeTrees.has(commit) && isIn(commit)) {
      const own = treeOf(context, commit);
      if (files.every(({ path }) => context.trees.has(own, path))) completeTrees.set(commit, own);
      else commit = context.commits.ancestry.firstParent(commit);
    }
    completeTrees.set(start, completeTrees.get(commit));
    return completeTrees.get(start);
  }
}
