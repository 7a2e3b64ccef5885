// What became of a branch's commits in one base, whoever is using the branch.
import type { Bytes } from '../base/bytes';
import { memoized, once } from '../base/once';
import type { Landings, Outcome } from '../changes';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { firstParentsFrom } from '../history/walks/first-parent-lines';
import { isBranch, isLocalBranch } from '../refs/ref-name';
import type { Repository } from '../repository/repository';
import { ownCommitsIn } from '../repository/revisions/reflog';
import { isCopiedFromBase } from './copied-work';
import { madeFrom } from './journey';
import type { Branch, KeptBranches } from './kept-branches';
import type { Lines } from './lines';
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
  private readonly underliesLandedWork = once(() => this.everyBranch().underliesAny(this.isLanded));
  private readonly underliesOpenWork = once(() => this.topics().underliesAny(this.isOpen));

  constructor(
    private readonly repository: Repository,
    private readonly kept: KeptBranches,
    private readonly commits: Commits,
    readonly landings: Landings,
    private readonly lines: () => Lines,
    private readonly landingsIn: (tip: Commit) => Landings,
  ) {
    this.isNew = newBranchTest(repository, kept, commits, { tip: landings.bases.tip, contains: landings.isAncestor });
  }

  of(branch: Branch): WorkVerdict {
    const commit = this.commits.commitOf(branch.id);
    if (commit === NO_COMMIT) return 'unknown';
    const own = this.isNew(branch, commit) ? 'new' : this.landings.outcomeOf(commit);
    const outcome = own === 'open' ? this.outcomeWithinOthers(commit) : own;
    const isCopy = outcome === 'landed' && (this.isCopied(commit) || this.lineThatLacks(branch) !== undefined);
    return isCopy ? 'open' : outcome;
  }

  /** Whether the base has the commit's work only because the work was copied from there. */
  readonly isCopied = memoized(
    (commit: Commit): boolean =>
      this.landings.outcomeOf(commit) === 'landed' &&
      isCopiedFromBase(this.repository, this.commits, this.landings.bases, commit, this.landings.of(commit)),
  );

  /**
   * A long-lived branch that this one tracks, was made from or was forked from, and that has yet to get the work. The
   * branch is then a backport, say, which is not finished by the same change going into the base.
   */
  lineThatLacks({ name, id }: Branch): Bytes | undefined {
    const { repository, kept, commits } = this;
    const start = madeFrom(repository.refs.reflog(name) ?? []);
    const fork = this.lines().forkedBy(name, commits.number(id));
    return [kept.upstreamOf(name), start && kept.fullName(start), fork.name].find((line) => {
      if (!line || !isBranch(line) || !kept.isLongLived(line) || kept.isBaseOrCounterpart(line)) return false;
      const tips = kept.copiesOf(line).map((copy) => commits.commitOf(copy.id));
      const has = (tip: Commit): boolean => tip !== NO_COMMIT && this.landingsIn(tip).hasLanded(commits.number(id));
      return tips.length > 0 && !tips.some(has);
    });
  }

  /** The newest of the commits below the tip of an open branch whose work has landed, or NO_COMMIT. */
  landedStartOf(tip: Commit): Commit {
    for (const commit of firstParentsFrom(this.commits, tip)) {
      if (this.landings.isAncestor(commit)) break;
      if (commit !== tip && this.hasLanded(commit)) return commit;
    }
    return NO_COMMIT;
  }

  /** The branches that have landed and of which the commit is a proper ancestor, nearest first. */
  landedAbove(commit: Commit): Branch[] {
    return this.underliesLandedWork()(commit) ? this.everyBranch().branchesAbove(commit).filter(this.isLanded) : [];
  }

  /** `git rebase --onto <base> <lower> <upper>` needs the lower branch's name, even if that has moved on since. */
  openBranchOn({ name, id }: Branch): Branch | undefined {
    const own = [id, ...ownCommitsIn(this.repository.refs.reflog(name) ?? [])].map((each) => this.commits.number(each));
    const footing = own.find((commit) => this.underliesOpenWork()(commit));
    return footing === undefined ? undefined : this.topics().branchesAbove(footing).find(this.isOpen);
  }

  private hasLanded(commit: Commit): boolean {
    return this.landings.outcomeOf(commit) === 'landed' && !this.isCopied(commit);
  }

  private readonly isLanded = ({ id }: Branch): boolean => this.hasLanded(this.commits.commitOf(id));

  /** This is a local copy behind a reviewer's last edit, or the bottom of a stack that was squashed whole. */
  private readonly outcomeWithinOthers = memoized((commit: Commit): Outcome => {
    const uppers = new Set(this.landedAbove(commit).map(({ id }) => this.commits.commitOf(id)));
    const outcomes = Array.from(uppers, (upper) => this.landings.outcomeWithin(commit, upper));
    return outcomes.find((outcome) => outcome !== 'landed') ?? outcomes.at(0) ?? 'open';
  });
}
