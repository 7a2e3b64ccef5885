// How a branch stands against a base, and against the other branches.
import type { AtomName } from '../../format/template-parser';
import { type Bytes, splitOnce } from '../base/bytes';
import { StackParents } from '../branches/stack-parents';
import { VERDICTS } from '../branches/verdicts';
import type { WorkVerdict } from '../branches/work-judge';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { isBranch } from '../refs/ref-name';
import { kindOfRef } from '../repository/local-work';
import { verdictsAgainst } from './bases';
import { hasConflictWith } from './comparison-fields';
import { booleanField, type Field, type FieldFamily } from './field';
import { mergeBasesIn, shared } from './landings';
import { compileNameShape, NAME_MODIFIERS } from './name-fields';
import { compileReason } from './reasons';
import type { Row } from './row';
import type { Scope } from './scope';

const STATES = [
  'default',
  'long-lived',
  'new',
  'open',
  'conflicts',
  'unknown',
  'reverted',
  'merged',
  'landed',
] as const;

export const BRANCH_FIELDS: FieldFamily = {
  verdict: {
    help:
      'Whether a branch is safe to delete (merged, landed) or why it stays (default, in-use, protected, new, open, ' +
      'unknown, reverted). Compares with <base>, or else with the default branch. Not in Git.',
    modifiers: ['<base>'],
    words: VERDICTS,
    loads: 'ref',
    compile({ argument }, scope) {
      const verdicts = verdictsAgainst(argument, scope);
      return { text: ({ ref }) => verdicts.of(ref) };
    },
  },
  reason: {
    help: 'The verdict as a sentence for people, with its evidence. Not in Git.',
    modifiers: ['<base>'],
    loads: 'ref',
    role: 'prose',
    compile: ({ argument }, scope) => ({ text: compileReason(argument, scope) }),
  },
  state: {
    help: `How a branch's work stands, even if the branch is in use or protected: ${STATES.join(', ')}. Not in Git.`,
    modifiers: ['<base>'],
    words: STATES,
    loads: 'ref',
    compile({ argument }, scope) {
      const standingOf = standingAgainst(argument, scope);
      const hasConflict = hasConflictWith(verdictsAgainst(argument, scope).base.id, scope);
      return {
        text(row) {
          const standing = standingOf(row);
          return standing === 'open' && hasConflict(row) ? 'conflicts' : standing;
        },
      };
    },
  },
  stackparent: {
    help: 'The local branch that this one is built on. A modifier goes after any base, as in main:short. Not in Git.',
    modifiers: [...NAME_MODIFIERS, '<base>'],
    loads: 'ref',
    compile: compileStackParent,
  },
  restack: {
    help: 'Whether the stack parent has moved, so that the branch needs rebasing onto it. Not in Git.',
    modifiers: ['<base>'],
    type: 'boolean',
    loads: 'ref',
    compile: ({ argument }, scope) =>
      booleanField(askStacks(argument, scope, (parents, name, commit) => parents.needsRebase(name, commit))),
  },
};

/** `%(state)` without the search for conflicts. A detached HEAD has a standing too. */
export function standingAgainst(
  base: Bytes | undefined,
  scope: Scope,
): (row: Row) => 'default' | 'long-lived' | WorkVerdict | undefined {
  const verdicts = verdictsAgainst(base, scope);
  return ({ ref }) => {
    if (!isBranch(ref.name)) return kindOfRef(ref.name) === 'worktree' ? verdicts.ofWork(ref) : undefined;
    if (verdicts.isDefault(ref)) return 'default';
    return verdicts.kept.isLongLived(ref.name) ? 'long-lived' : verdicts.ofWork(ref);
  };
}

function compileStackParent(atom: AtomName, scope: Scope): Field {
  const parts = atom.argument === undefined ? [] : splitOnce(atom.argument, ':').filter((part) => part !== undefined);
  const modifier = parts.findLast((part) => /^(short|[lr]?strip=.*)$/.test(part));
  const base = modifier === undefined ? atom.argument : parts.toSpliced(parts.lastIndexOf(modifier), 1).at(0);
  const shape = compileNameShape({ ...atom, argument: modifier }, scope);
  const parentOf = askStacks(base, scope, (parents, name, commit) => parents.of(name, commit));
  return {
    text(row) {
      const parent = parentOf(row);
      return parent && shape(parent.branch);
    },
  };
}

function askStacks<Answer>(
  given: Bytes | undefined,
  scope: Scope,
  ask: (parents: StackParents, name: Bytes, commit: Commit) => Answer,
): (row: Row) => Answer | undefined {
  const { base, kept } = verdictsAgainst(given, scope);
  return scope.question((walks) => {
    const bases = mergeBasesIn(scope, walks, walks.commits.number(base.id));
    const parents = shared(
      scope,
      walks,
      `stacks ${given ?? ''}`,
      () => new StackParents(scope.repository, kept, walks, bases),
    );
    return (row: Row) => {
      const commit = row.commitIn(walks.commits);
      return commit === NO_COMMIT ? undefined : ask(parents, row.ref.name, commit);
    };
  });
}
