// %(verdict): one word that says whether a branch can be deleted, and if not, why. docs/branches.md defines each word.
import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import { type ObjectId, sameId } from '../base/object-id';
import { NO_COMMIT } from '../history/ancestry';
import { mergedIntoAny } from '../history/walks/merged';
import { type Ref, SYMBOLIC } from '../refs/ref';
import { isBranch, KeptBranches } from '../branches/kept-branches';
import type { Repository } from '../repository/repository';
import { refNamedBy } from '../repository/revisions/names';
import { showsOwnCommit } from '../repository/revisions/reflog';
import { peelToCommit, resolveRevision } from '../repository/revisions/revision';
import type { FieldFamily } from './field';
import { landingsIn } from './landings';
import type { Scope } from './scope';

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

interface Branch {
  name: Bytes;
  id: ObjectId;
}

export const VERDICT_FIELDS: FieldFamily = {
  verdict: {
    help:
      'Whether a branch is safe to delete (merged, landed) or why it stays (default, in-use, protected, new, open, ' +
      'unknown, reverted). Compares with <base>, or else with the default branch. Not in Git.',
    modifiers: ['<base>'],
    loads: 'ref',
    compile({ argument = '@{default}' }, scope) {
      const verdicts = verdictsAgainst(scope.repository.precompose(argument), scope);
      return { text: ({ ref }) => verdicts.of(ref) };
    },
  },
};

export const isFinished = (verdict: Verdict | undefined): boolean => verdict === 'merged' || verdict === 'landed';

/** The field and `--prunable` share the verdicts for a base, so that no branch is judged twice. */
export const verdictsAgainst = (base: Bytes, scope: Scope): Verdicts =>
  scope.memoize(`verdicts ${base}`, () => new Verdicts(base, scope));

export class Verdicts {
  private readonly repository: Repository;
  private readonly kept: KeptBranches;
  /** The base's commit, if the base was given as an id or an expression and so no ref is known to hold on to it. */
  private readonly unnamedBase: ObjectId | undefined;
  private readonly judgeWork: (branch: Branch) => Verdict;

  constructor(base: Bytes, scope: Scope) {
    const repository = (this.repository = scope.repository);
    scope.hasOwnHistoryField = true;
    const tip = scope.options.pin(`verdict:${base}`, () => resolveBase(repository, base));
    const baseRef = refNamedBy(repository, base);
    this.kept = new KeptBranches(repository, baseRef);
    this.unnamedBase = baseRef?.startsWith('refs/') ? undefined : tip;
    this.judgeWork = scope.question((walks) => {
      const tipCommit = walks.commits.number(tip);
      const [landings, isAncestor] = [landingsIn(scope, walks, tipCommit), mergedIntoAny(walks, [tipCommit])];
      return ({ name, id }: Branch) => {
        const commit = walks.commits.commitOf(id);
        if (commit === NO_COMMIT) return 'unknown';
        // Only a commit on the base's first-parent line is itself the commit that brought its work in.
        const isOnBaseLine = isAncestor(commit) && landings.of(commit) === commit;
        return isOnBaseLine && !showsOwnCommit(repository.refs.reflog(name) ?? []) ? 'new' : landings.outcomeOf(commit);
      };
    });
  }

  /** Undefined for a ref that is not a branch, such as a tag or a detached HEAD. */
  of(ref: Ref): Verdict | undefined {
    if (!isBranch(ref.name)) return undefined;
    if (ref.flags & SYMBOLIC && this.kept.isBaseOrCounterpart(ref.target)) return 'default';
    const reason = this.reasonToKeep(ref);
    if (reason) return reason;
    const stays = (follower: Branch): boolean => !isFinished(this.reasonToKeep(follower) ?? this.judgeWork(follower));
    return this.stackedOn(ref.name).some(stays) ? 'protected' : this.judgeWork(ref);
  }

  /** The local branches whose upstream is `name`, those whose upstream is one of these, and so on. */
  stackedOn(name: Bytes): Branch[] {
    const branches: Branch[] = [];
    const met = new Set([name]);
    for (const upstream of met)
      for (const follower of this.kept.followersOf(upstream)) {
        const { id } = this.repository.refs.resolve(follower);
        if (!id || met.has(follower)) continue;
        met.add(follower);
        branches.push({ name: follower, id });
      }
    return branches;
  }

  private reasonToKeep({ name, id }: Branch): Verdict | undefined {
    const { kept, unnamedBase } = this;
    if (kept.isBaseOrCounterpart(name) || (unnamedBase && sameId(id, unnamedBase))) return 'default';
    if (kept.isInUse(name)) return 'in-use';
    return kept.isProtected(name) ? 'protected' : undefined;
  }
}

function resolveBase(repository: Repository, base: Bytes): ObjectId {
  const named = resolveRevision(repository, base, 'committish');
  const commit = named && peelToCommit(repository, named);
  if (!commit) throw fatal('BAD_REVISION', `cannot compare branches with '${base}': it names no commit`);
  return commit;
}
