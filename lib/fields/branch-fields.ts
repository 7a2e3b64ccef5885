import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import { Verdicts } from '../branches/verdicts';
import type { Repository } from '../repository/repository';
import { refNamedBy } from '../repository/revisions/names';
import { peelToCommit, resolveRevision } from '../repository/revisions/revision';
import type { FieldFamily } from './field';
import { landingsIn } from './landings';
import type { Scope } from './scope';

export const BRANCH_FIELDS: FieldFamily = {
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

/** The field and `--prunable` share the verdicts for a base, so that no branch is judged twice. */
export const verdictsAgainst = (base: Bytes, scope: Scope): Verdicts =>
  scope.memoize(`verdicts ${base}`, () => {
    const { repository } = scope;
    scope.hasOwnHistoryField = true;
    const id = pinnedBase('verdict', base, scope);
    return new Verdicts(
      repository,
      { id, ref: refNamedBy(repository, base) },
      { question: (prepare) => scope.question(prepare), landingsIn: (walks, tip) => landingsIn(scope, walks, tip) },
    );
  });

/** The commit that a field compares with, the same on every page. */
export function pinnedBase(field: Bytes, given: Bytes | undefined, { repository, options }: Scope): ObjectId {
  const base = repository.precompose(given ?? '@{default}');
  return options.pin(`${field}:${base}`, () => resolveBase(repository, base));
}

function resolveBase(repository: Repository, base: Bytes): ObjectId {
  const named = resolveRevision(repository, base, 'committish');
  const commit = named && peelToCommit(repository, named);
  if (!commit) throw fatal('BAD_REVISION', `cannot compare branches with '${base}': it names no commit`);
  return commit;
}
