// Which local branch each branch is built on. docs/overview.md has the rule.
import { type Bytes, compareBytes } from '../base/bytes';
import { groupBy } from '../base/group-by';
import { memoized } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { DivergenceCounter } from '../history/walks/divergence';
import type { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { isLocalBranch } from '../refs/ref-name';
import type { Repository } from '../repository/repository';
import { ownCommitsIn, rebasedTipsIn, sinceReset } from '../repository/revisions/reflog';
import type { KeptBranches } from './kept-branches';

/** A commit of a local branch that other work may stand on: its tip, or a commit that was made on it. */
export interface Footing {
  branch: Bytes;
  tip: Commit;
  commit: Commit;
}

export class StackParents {
  private readonly footingsAt: Map<Commit, Footing[]>;
  private readonly parents = new Map<Bytes, Footing | undefined>();
  /** Of two ancestors of a commit, the one with more commits in its history is the nearer. */
  private readonly sizeOfHistory: (commit: Commit) => number;

  constructor(
    private readonly repository: Repository,
    kept: KeptBranches,
    walks: Walks,
    private readonly bases: MergeBases,
  ) {
    const { commits } = walks;
    const counter = new DivergenceCounter(walks);
    this.sizeOfHistory = memoized((commit) => {
      const { ahead, behind } = counter.count(commit, bases.tip);
      return ahead - behind;
    });
    const branches = kept.all().flatMap(({ name, id }) => {
      const tip = isLocalBranch(name) ? commits.commitOf(id) : NO_COMMIT;
      return tip === NO_COMMIT || repository.refs.resolve(name).name !== name ? [] : { branch: name, tip };
    });
    const footings = branches.flatMap(({ branch, tip }) => {
      const whole = repository.refs.reflog(branch) ?? [];
      const log = kept.isLongLived(branch) ? sinceReset(whole) : whole;
      const made = [...ownCommitsIn(log), ...rebasedTipsIn(log)].map((id) => commits.number(id));
      return Array.from(new Set([tip, ...made]), (commit) => ({ branch, tip, commit }));
    });
    this.footingsAt = groupBy(footings, ({ commit }) => commit);

    // Tips alone can form no cycle. A reflog can, so it has its say afterwards, and only where it closes none.
    const choices = branches.map(({ branch, tip }) => ({ branch, below: this.footingsBelow(branch, tip) }));
    for (const { branch, below } of choices) this.parents.set(branch, below.find(isTip));
    for (const { branch, below } of choices)
      this.parents.set(
        branch,
        below.find((footing) => footing === this.parents.get(branch) || !this.standsOn(footing.branch, branch)),
      );
  }

  /** Any ref may be asked about, and not only a local branch. */
  of(name: Bytes, commit: Commit): Footing | undefined {
    return this.parents.has(name) ? this.parents.get(name) : this.footingsBelow(name, commit).at(0);
  }

  /** Whether the parent has moved to a commit that this one lacks. */
  needsRebase(name: Bytes, commit: Commit): boolean {
    const parent = this.of(name, commit);
    if (!parent || isTip(parent)) return false;
    return this.bases.isShared(parent.tip) || !this.bases.ownCommitsOf(commit).includes(parent.tip);
  }

  /** Nearest first. Ties go to the upstream, and then by name. */
  private footingsBelow(name: Bytes, commit: Commit): Footing[] {
    const { bases, repository, sizeOfHistory } = this;
    if (bases.isShared(commit)) return [];
    const upstream =
      isLocalBranch(name) && repository.remotes.upstream.counterpart(name.slice('refs/heads/'.length)).ref;
    return bases
      .ownCommitsOf(commit)
      .slice(1)
      .flatMap((ancestor) => this.footingsAt.get(ancestor) ?? [])
      .filter(({ branch }) => branch !== name)
      .sort(
        (a, b) =>
          sizeOfHistory(b.commit) - sizeOfHistory(a.commit) ||
          Number(b.branch === upstream) - Number(a.branch === upstream) ||
          compareBytes(a.branch, b.branch),
      );
  }

  private standsOn(upper: Bytes, lower: Bytes): boolean {
    let branch: Bytes | undefined = upper;
    while (branch !== undefined && branch !== lower) branch = this.parents.get(branch)?.branch;
    return branch === lower;
  }
}

const isTip = ({ commit, tip }: Footing): boolean => commit === tip;
