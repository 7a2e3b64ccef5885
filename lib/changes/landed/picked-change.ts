// How a commit's history has a given change, for --contains-change and %(change).
//
// A commit is a pick of the original if cherry-picking the original onto that commit would change nothing, while
// cherry-picking it onto any of the commit's parents would change something. One search serves all refs. It turns back
// at the ancestors of the original, which cannot have picked it.
import { fatal } from '../../base/failures';
import { toHex } from '../../base/object-id';
import { memoized, once } from '../../base/once';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { containsAny, containsMatch, MATCH, matchIn, NO_MATCH, UNDECIDED } from '../../history/walks/contains';
import { mergedIntoAny } from '../../history/walks/merged';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, Doubt, isLack } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { Change } from './change';
import { type Context, isCertain, NOT_COUNTED, stepTo, type TreeChange, treeOf } from './context';
import { findHeir } from './heirs';
import { type Fate, MAY_STAND, Reverts } from './reverts';
import { type Timelines, timelinesIn } from './timeline';

/** The values of `%(change)`, in docs/landed.md. With `unknown`, the change can be neither found nor ruled out. */
export type Presence = 'original' | 'picked' | 'reverted' | 'edited' | 'unknown';

/** One way in which the change may have come in. */
interface Source {
  presence: Presence;
  isIn: CommitTest;
  reverts: () => Reverts | undefined;
}

export class PickedChange {
  private readonly timelines: Timelines;
  private readonly precedesOriginal: CommitTest;
  private readonly sources: Source[];
  private readonly hasClaim: CommitTest;
  private readonly change = once(() => {
    const step = this.stepOf(this.original);
    return step && new Change(this.context, step.before, step.after);
  });
  private readonly obstacleIn = memoized((commit: Commit) => this.change()?.obstacleIn(treeOf(this.context, commit)));
  /** The commits that may be picks. */
  private readonly doubts = new Map<Commit, Doubt>();
  private readonly isInDoubt: CommitTest = (commit) => this.doubts.has(commit);
  /** The source that results if every commit that may be a pick is one. */
  private readonly widest: Source;
  private readonly claimAt = memoized((at: Commit) => this.source('edited', at, containsAny(this.context, [at])));

  /** `claimsToBePick` tells whether a commit's message or author marks it as a backport of the original. */
  constructor(
    private readonly context: Context,
    private readonly original: Commit,
    private readonly claimsToBePick: CommitTest,
    private readonly isIgnored?: (file: FileChange) => boolean,
  ) {
    this.timelines = timelinesIn(context);
    if (isIgnored) attempt(() => this.stepOf(original));
    this.precedesOriginal = mergedIntoAny(context, [original]);
    const hasPick = this.searchFor((commit) => this.isPick(commit));
    const hasOriginal = containsAny(context, [original]);
    this.sources = [this.source('original', original, hasOriginal), this.source('picked', original, hasPick)];
    this.hasClaim = this.searchFor(claimsToBePick);
    const mayHavePick = this.searchFor((commit) => hasPick(commit) || this.isInDoubt(commit));
    this.widest = this.source('picked', original, mayHavePick);
  }

  /** The test of --contains-change. */
  readonly isIn: CommitTest = (tip) => ['original', 'picked'].includes(this.presenceIn(tip, false) ?? '');

  /** Returns undefined if the history lacks the change. */
  presenceIn(tip: Commit, seeksClaims = true): Presence | undefined {
    const source = attempt(() => this.sources.find(({ isIn }) => isIn(tip)) ?? this.otherSourceIn(tip, seeksClaims));
    if (source instanceof Doubt) this.context.explain(tip, source, NOT_COUNTED);
    if (source instanceof Doubt || !source) return source && 'unknown';
    const fate = attempt(() => this.fateOf(source, tip));
    if (fate === 'reverted' && seeksClaims && attempt(() => this.isClaimedAgain(source, tip)) === true) return 'edited';
    if (!(fate instanceof Doubt)) return fate === 'reverted' ? fate : source.presence;
    // A partial clone lacks most later versions of a file. To deny every change that was edited since would be useless.
    this.context.explain(tip, fate, 'a revert that cannot be compared goes unnoticed');
    return isLack(fate) ? source.presence : 'unknown';
  }

  /** The fate of a sure pick is in doubt if it would differ, were the commits that may be picks counted too. */
  private fateOf(source: Source, tip: Commit): Fate {
    const { fate = 'stands', caveat } = source.reverts()?.searchUpTo(tip) ?? {};
    if (caveat) this.context.explain(tip, caveat, MAY_STAND);
    const doubt = source.presence === 'picked' ? this.doubts.values().next().value : undefined;
    return doubt && this.widest.reverts()?.searchUpTo(tip).fate !== fate ? doubt : fate;
  }

  /** Whether a marked backport came after the revert, and stands. */
  private isClaimedAgain(source: Source, tip: Commit): boolean {
    const claim = matchIn(this.context, tip, this.hasClaim, this.claimsToBePick);
    const isLater =
      claim !== NO_COMMIT && source.isIn(claim) && source.reverts()?.searchUpTo(claim).fate === 'reverted';
    return isLater && this.fateOf(this.claimAt(claim), tip) === 'stands';
  }

  private otherSourceIn(tip: Commit, seeksClaims: boolean): Source | Doubt | undefined {
    const claim = seeksClaims ? matchIn(this.context, tip, this.hasClaim, this.claimsToBePick) : NO_COMMIT;
    if (claim !== NO_COMMIT) return this.claimAt(claim);
    if (this.doubts.size === 0) return undefined;
    return this.doubts.get(matchIn(this.context, tip, this.widest.isIn, this.isInDoubt));
  }

  private source(presence: Presence, commit: Commit, isIn: CommitTest): Source {
    const reverts = once(() => {
      const step = this.stepOf(commit);
      return step && new Reverts(this.context, this.timelines, { ...step, isIn, isCopy: this.claimsToBePick });
    });
    return { presence, isIn, reverts };
  }

  /** Returns undefined at the edge of a shallow clone. */
  private stepOf(commit: Commit): TreeChange | undefined {
    const { context, isIgnored } = this;
    if (context.commits.isCutOff(commit)) return undefined;
    const { before, after } = stepTo(this.context, commit);
    const ignored = isIgnored ? context.trees.changedFiles(before, after).filter(isIgnored) : [];
    if (ignored.length === 0) return { before, after };
    // The step starts with the ignored files as they are at its end.
    const start = context.trees.withFiles(before, ignored, 'after');
    if (start !== after || commit !== this.original) return { before: start, after };
    throw fatal('BAD_OPTION', `--ignore-path leaves no file of the change in ${toHex(context.commits.idOf(commit))}`);
  }

  private searchFor(matches: CommitTest): CommitTest {
    return containsMatch(this.context.commits, [], (commit) => {
      if (this.precedesOriginal(commit)) return NO_MATCH;
      return matches(commit) ? MATCH : UNDECIDED;
    });
  }

  private isPick(commit: Commit): boolean {
    this.context.commits.load(commit);
    const [change, parents] = [this.change(), this.context.commits.ancestry.parentsOf(commit)];
    if (!change || parents.length === 0) return false;
    const own = this.obstacleIn(commit);
    if (isCertain(own) || !parents.every(this.obstacleIn)) return false;
    const heir = own ?? findHeir(this.context, change, [commit, (each) => !this.precedesOriginal(each)]);
    const doubt = [heir, ...parents.map(this.obstacleIn)].find((each) => each?.doubt)?.doubt;
    if (doubt) this.doubts.set(commit, doubt);
    return !doubt;
  }
}
