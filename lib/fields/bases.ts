// The commit that a field compares branches with: the one that its argument names, or else the default branch.
import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import { Verdicts } from '../branches/verdicts';
import { branchLabel } from '../refs/ref-name';
import { findDefaultBranch } from '../repository/default-branch';
import type { Repository } from '../repository/repository';
import { refNamedBy } from '../repository/revisions/names';
import { peelToCommit, resolveRevision } from '../repository/revisions/revision';
import { landingsIn } from './landings';
import type { Scope } from './scope';

export const DEFAULT_BASE = '@{default}';

/** The fields about verdicts and `--prunable` share the verdicts for a base, so that no branch is judged twice. */
export function verdictsAgainst(given: Bytes | undefined, scope: Scope): Verdicts {
  const { repository } = scope;
  const base = repository.precompose(given ?? DEFAULT_BASE);
  return scope.memoize(`verdicts ${base}`, () => {
    scope.hasOwnHistoryField = true;
    const id = pinnedBase('verdict', base, scope);
    return new Verdicts(
      repository,
      { id, ref: refNamedBy(repository, base) },
      { question: (prepare) => scope.question(prepare), landingsIn: (walks, tip) => landingsIn(scope, walks, tip) },
    );
  });
}

/** The commit that a field compares with, the same on every page. */
export function pinnedBase(field: Bytes, given: Bytes | undefined, { repository, options }: Scope): ObjectId {
  const base = repository.precompose(given ?? DEFAULT_BASE);
  return options.pin(`${field}:${base}`, () => resolveBase(repository, base));
}

/** False if no base was given and nothing shows which branch is the default. */
export const hasBase = (given: Bytes | undefined, scope: Scope): boolean =>
  given !== undefined || scope.memoize('default branch', () => findDefaultBranch(scope.repository)) !== undefined;

/** How to speak of the base: `origin/main` in full, and `main` in short. */
export function namesOfBase(given: Bytes | undefined, scope: Scope): { full: Bytes; short: Bytes } {
  const { ref } = verdictsAgainst(given, scope).base;
  const full = given ?? branchLabel(ref ?? DEFAULT_BASE);
  const remote = scope.repository.remotes.names.find((name) => ref?.startsWith(`refs/remotes/${name}/`));
  return { full, short: ref && remote ? branchLabel(ref).slice(remote.length + 1) : full };
}

function resolveBase(repository: Repository, base: Bytes): ObjectId {
  const named = resolveRevision(repository, base, 'committish');
  const commit = named && peelToCommit(repository, named);
  if (!commit) throw fatal('BAD_REVISION', `cannot compare branches with '${base}': it names no commit`);
  return commit;
}
