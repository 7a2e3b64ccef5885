// One word that says whether a branch can be deleted, and if not, why. docs/branches.md defines each word.
import type { Bytes } from '../base/bytes';
import { leadsToMatch } from '../base/leads-to';
import { type ObjectId, sameId } from '../base/object-id';
import { memoized, once } from '../base/once';
import type { Landings, Outcome } from '../changes/landings';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { History } from '../history/history';
import type { Walks } from '../history/walks/walks';
import { type Ref, SYMBOLIC } from '../refs/ref';
import type { Repository } from '../repository/repository';
import { ownCommitsIn, showsFetchOfNonBranch } from '../repository/revisions/reflog';
import { type Branch, isBranch, isLocalBranch, KeptBranches } from './kept-branches';
import { newBranchTest } from './new-branches';
import { Stacks } from './stacks';

/** A branch gets the first of these that fits. */
export const VERDICTS = [
  'default',
  'in-use',
  'protected',
  'new',
  'open',
  'unknown',
  'reverted',
  'merged',
  'landed',
] as const;
export type Verdict = (typeof VERDICTS)[number];

export const isFinished = (verdict: Verdict | undefined): boolean => verdict === 'merged' || verdict === 'landed';

/** What branches are compared with. */
export interface Base {
  id: ObjectId;
  /** The full name of the ref that was given. Undefined for an id or an expression. */
  ref: Bytes | undefined;
}

/** How the query asks about history, so that its fields and filters share their work. */
export interface Searches {
  question: History['question'];
  landingsIn: (walks: Walks, tip: Commit) => Landings;
}

export class Verdicts {
  private readonly kept: KeptBranches;
  private readonly judgeWork: (branch: Branch) => Verdict;
  private readonly hasFollowerThatStays = this.isFollowedBy((follower) => this.staysByItself(follower));

  constructor(
    private readonly repository: Repository,
    private readonly base: Base,
    { question, landingsIn }: Searches,
  ) {
    this.kept = new KeptBranches(repository, base.ref);
    this.judgeWork = question((walks) => {
      const tip = walks.commits.number(base.id);
      return this.workJudge(walks, tip, landingsIn(walks, tip));
    });
  }

  /** Undefined for a ref that is not a branch, such as a tag, a detached HEAD or a fetched pull request. */
  of(ref: Ref): Verdict | undefined {
    if (!isBranch(ref.name)) return undefined;
    if (ref.flags & SYMBOLIC && this.kept.isBaseOrCounterpart(ref.target)) return 'default';
    if (!isLocalBranch(ref.name) && this.isNoBranchOnServer(ref.name)) return undefined;
    return this.reasonToKeep(ref) ?? (this.hasFollowerThatStays(ref.name) ? 'protected' : this.judgeWork(ref));
  }

  /**
   * The test of --prunable. A finished local branch that the query leaves out will not be deleted, so its local upstream
   * has to stay too.
   */
  prunableAmong(isSurelyListed: (name: Bytes) => boolean): (ref: Ref) => boolean {
    const hasUnlistedFollower = this.isFollowedBy((follower) => !isSurelyListed(follower));
    return (ref) => isFinished(this.of(ref)) && !(isLocalBranch(ref.name) && hasUnlistedFollower(ref.name));
  }

  /** Whether a branch is the upstream of a local branch that matches, or the upstream of such an upstream, and so on. */
  private isFollowedBy(matches: (follower: Bytes) => boolean): (name: Bytes) => boolean {
    return leadsToMatch((upstream) => this.kept.followersOf(upstream), matches);
  }

  private staysByItself(name: Bytes): boolean {
    const { id } = this.repository.refs.resolve(name);
    return id !== undefined && !isFinished(this.reasonToKeep({ name, id }) ?? this.judgeWork({ name, id }));
  }

  private reasonToKeep({ name, id }: Branch): Verdict | undefined {
    const { kept, base } = this;
    // If no ref is known to hold on to the base, a branch at that commit may be all that does.
    const holdsBase = !base.ref?.startsWith('refs/') && sameId(id, base.id);
    if (kept.isBaseOrCounterpart(name) || holdsBase) return 'default';
    if (kept.isInUse(name)) return 'in-use';
    return kept.isProtected(name) ? 'protected' : undefined;
  }

  private isNoBranchOnServer(name: Bytes): boolean {
    const { remotes, refs } = this.repository;
    return remotes.fetchesNonBranchInto(name) || showsFetchOfNonBranch(refs.reflog(name) ?? []);
  }

  private workJudge({ commits }: Walks, tip: Commit, landings: Landings): (branch: Branch) => Verdict {
    const { repository, kept } = this;
    const isNew = newBranchTest(repository, kept, commits, { tip, contains: landings.isAncestor });
    const everyBranch = once(() => new Stacks(commits, landings.isAncestor, kept.all()));
    const hasLanded = (commit: Commit): boolean => landings.outcomeOf(commit) === 'landed';
    const underliesLandedWork = once(() => everyBranch().underliesAny(({ id }) => hasLanded(commits.commitOf(id))));
    // This is a local copy behind a reviewer's last edit, or the bottom of a stack that was squashed whole.
    const outcomeWithinOthers = memoized((commit: Commit): Outcome => {
      if (!underliesLandedWork()(commit)) return 'open';
      const outcomes = everyBranch()
        .tipsAbove(commit)
        .filter(hasLanded)
        .map((upper) => landings.outcomeWithin(commit, upper));
      return outcomes.find((outcome) => outcome !== 'landed') ?? 'landed';
    });
    const outcomeOf = (branch: Branch): Verdict => {
      const commit = commits.commitOf(branch.id);
      if (commit === NO_COMMIT) return 'unknown';
      const outcome = isNew(branch, commit) ? 'new' : landings.outcomeOf(commit);
      return outcome === 'open' ? outcomeWithinOthers(commit) : outcome;
    };

    const underliesOpenWork = once(() => {
      const topics = kept.all().filter(({ name }) => isLocalBranch(name) && !kept.isLongLived(name));
      const isOpen = memoized((topic: Branch) => ['open', 'unknown', 'reverted'].includes(outcomeOf(topic)));
      return new Stacks(commits, landings.isAncestor, topics).underliesAny(isOpen);
    });
    // `git rebase --onto <base> <lower> <upper>` needs the lower branch's name, even if that has moved on since.
    const isBuiltOn = ({ name, id }: Branch): boolean =>
      [id, ...ownCommitsIn(repository.refs.reflog(name) ?? [])].some((own) => underliesOpenWork()(commits.number(own)));

    return (branch) => {
      const outcome = outcomeOf(branch);
      return outcome === 'landed' && isLocalBranch(branch.name) && isBuiltOn(branch) ? 'protected' : outcome;
    };
  }
}
