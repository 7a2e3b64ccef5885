// What became of a branch's commits, whatever its name is and whoever is using it.
import { memoized, once } from '../base/once';
import type { Landings, Outcome } from '../changes/landings';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { isLocalBranch } from '../refs/ref-name';
import type { Repository } from '../repository/repository';
import { ownCommitsIn } from '../repository/revisions/reflog';
import type { Branch, KeptBranches } from './kept-branches';
import { newBranchTest } from './new-branches';
import { Stacks } from './stacks';

export type WorkVerdict = 'new' | Outcome;

export class WorkJudge {
  private readonly isNew: (branch: Branch, commit: Commit) => boolean;
  private readonly everyBranch = once(() => new Stacks(this.commits, this.landings.isAncestor, this.kept.all()));
  private readonly topics = once(() => {
    const topics = this.kept.all().filter(({ name }) => isLocalBranch(name) && !this.kept.isLongLived(name));
    return new Stacks(this.commits, this.landings.isAncestor, topics);
  });
  private readonly isOpen = memoized((topic: Branch) => ['open', 'unknown', 'reverted'].includes(this.of(topic)));
  private readonly underliesLandedWork = once(() => this.everyBranch().underliesAny(this.hasLanded));
  private readonly underliesOpenWork = once(() => this.topics().underliesAny(this.isOpen));

  constructor(
    private readonly repository: Repository,
    private readonly kept: KeptBranches,
    private readonly commits: Commits,
    private readonly landings: Landings,
  ) {
    this.isNew = newBranchTest(repository, kept, commits, { tip: landings.bases.tip, contains: landings.isAncestor });
  }

  of(branch: Branch): WorkVerdict {
    const commit = this.commits.commitOf(branch.id);
    if (commit === NO_COMMIT) return 'unknown';
    const outcome = this.isNew(branch, commit) ? 'new' : this.landings.outcomeOf(commit);
    return outcome === 'open' ? this.outcomeWithinOthers(commit) : outcome;
  }

  /** The branches that have landed and of which the commit is a proper ancestor, nearest first. */
  landedAbove(commit: Commit): Branch[] {
    return this.underliesLandedWork()(commit) ? this.everyBranch().branchesAbove(commit).filter(this.hasLanded) : [];
  }

  /** `git rebase --onto <base> <lower> <upper>` needs the lower branch's name, even if that has moved on since. */
  openBranchOn({ name, id }: Branch): Branch | undefined {
    const own = [id, ...ownCommitsIn(this.repository.refs.reflog(name) ?? [])].map((each) => this.commits.number(each));
    const footing = own.find((commit) => this.underliesOpenWork()(commit));
    return footing === undefined ? undefined : this.topics().branchesAbove(footing).find(this.isOpen);
  }

  private readonly hasLanded = ({ id }: Branch): boolean =>
    this.landings.outcomeOf(this.commits.commitOf(id)) === 'landed';

  /** This is a local copy behind a reviewer's last edit, or the bottom of a stack that was squashed whole. */
  private readonly outcomeWithinOthers = memoized((commit: Commit): Outcome => {
    const uppers = new Set(this.landedAbove(commit).map(({ id }) => this.commits.commitOf(id)));
    const outcomes = Array.from(uppers, (upper) => this.landings.outcomeWithin(commit, upper));
    return outcomes.find((outcome) => outcome !== 'landed') ?? outcomes.at(0) ?? 'open';
  });
}
