// %(reason): a branch's verdict as a sentence, with its evidence.
import { type Bytes, encodeText } from '../base/bytes';
import { counted } from '../base/counted';
import type { Protection } from '../branches/kept-branches';
import type { WorkJudge } from '../branches/work-judge';
import type { Landings } from '../changes/landings';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { unsharedCounter } from '../history/walks/unshared';
import type { Ref } from '../refs/ref';
import { branchLabel } from '../refs/ref-name';
import { abbreviator } from '../repository/short-names';
import { namesOfBase, verdictsAgainst } from './bases';
import { landingsIn } from './landings';
import { ObjectView } from './object-view';
import type { Row } from './row';
import type { Scope } from './scope';
import { isUpstreamGone } from './tracking-fields';

const PROTECTIONS: Record<Protection, Bytes> = {
  'long-lived': 'it has the name of a long-lived branch',
  'opted-out': 'its deleteMerged setting is false',
  linked: 'it is a symbolic ref, or the target of one',
  'shares-file': 'this file system takes the name of another branch for the same',
};

/** Each commit that is tried costs a search of the base's history. */
const MOST_COMMITS_AFTER_LANDING = 20;

export function compileReason(base: Bytes | undefined, scope: Scope): (row: Row) => Bytes | undefined {
  const verdicts = verdictsAgainst(base, scope);
  const names = namesOfBase(base, scope);
  const aboutWork = scope.question((walks) => {
    const landings = landingsIn(scope, walks, walks.commits.number(verdicts.base.id));
    const evidence = new Evidence(scope, walks.commits, landings, verdicts.judgeIn(walks), names.short);
    return (row: Row) => evidence.about(row);
  });
  const protectionOf = (ref: Ref): Bytes => {
    const protection = verdicts.kept.protectionOf(ref.name);
    if (protection) return PROTECTIONS[protection];
    const follower = verdicts.followerThatStays(ref.name);
    if (follower !== undefined) return `it is the upstream of ${branchLabel(follower)}`;
    return `${branchLabel(verdicts.openBranchOn(ref)?.name ?? '')} is built on it`;
  };

  return (row) => {
    const { ref } = row;
    const verdict = verdicts.of(ref);
    if (verdict === undefined) return undefined;
    if (verdict === 'default') return base === undefined ? 'the default branch' : 'the base or the default branch';
    if (verdict === 'protected') return protectionOf(ref);
    if (verdict !== 'in-use') return aboutWork(row);
    return `in use in a worktree${verdicts.kept.isLongLived(ref.name) ? '' : `; ${aboutWork(row)}`}`;
  };
}

class Evidence {
  private readonly countOwn: (commit: Commit) => number;

  constructor(
    private readonly scope: Scope,
    private readonly commits: Commits,
    private readonly landings: Landings,
    private readonly judge: WorkJudge,
    private readonly base: Bytes,
  ) {
    this.countOwn = unsharedCounter(commits, landings.isAncestor);
  }

  about(row: Row): Bytes {
    const { landings, base } = this;
    const { ref } = row;
    const commit = row.commitIn(this.commits);
    switch (this.judge.of(ref)) {
      case 'new':
        return 'no commit of its own yet';
      case 'unknown':
        return `cannot be sure whether its work is in ${base}`;
      case 'open':
        return (isUpstreamGone(row, this.scope) ? 'upstream gone, and ' : '') + this.aboutOpenWork(commit);
      case 'reverted': {
        const revert = landings.revertOf(commit);
        return revert === NO_COMMIT ? `reverted in ${base}` : `reverted by ${this.cite(revert, ref)}`;
      }
      case 'merged': {
        const merge = landings.of(commit);
        return merge === commit ? `an ancestor of ${base}` : `merged by ${this.cite(merge, ref)}`;
      }
      case 'landed': {
        if (landings.outcomeOf(commit) === 'landed') return this.aboutLanding(commit, ref);
        const [upper] = this.judge.landedAbove(commit);
        return `part of ${branchLabel(upper.name)}, which was ${this.aboutLanding(this.commits.commitOf(upper.id), ref)}`;
      }
    }
  }

  private aboutOpenWork(tip: Commit): Bytes {
    const own = this.countOwn(tip);
    let commit = this.ownParentOf(tip);
    for (let steps = 0; commit !== NO_COMMIT && steps < MOST_COMMITS_AFTER_LANDING; steps++) {
      if (this.landings.outcomeOf(commit) === 'landed')
        return `landed, then ${counted(own - this.countOwn(commit), 'more commit')}`;
      commit = this.ownParentOf(commit);
    }
    return `${counted(own, 'commit is', 'commits are')} not in ${this.base}`;
  }

  /** After a rebase, the commit before the tip has landed earlier than the tip. */
  private aboutLanding(tip: Commit, ref: Ref): Bytes {
    const [landing, parent] = [this.landings.of(tip), this.ownParentOf(tip)];
    const isRebased = parent !== NO_COMMIT && this.landings.of(parent) === this.commits.ancestry.firstParent(landing);
    return `${isRebased ? 'rebased, ending at' : 'squashed as'} ${this.cite(landing, ref)}`;
  }

  /** The first parent, unless the base has that. */
  private ownParentOf(commit: Commit): Commit {
    this.commits.load(commit);
    const parent = this.commits.ancestry.firstParent(commit);
    return parent === NO_COMMIT || this.landings.isAncestor(parent) ? NO_COMMIT : parent;
  }

  private cite(commit: Commit, ref: Ref): Bytes {
    const { repository } = this.scope;
    const object = new ObjectView(repository, ref, this.commits.idOf(commit));
    return `${abbreviator(repository)(object.id)} "${encodeText(object.decode(object.message.subject))}"`;
  }
}
