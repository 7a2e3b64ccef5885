// The fields that the overview shows, and of which branches each is worth knowing.
import { parseAtomName } from '../../../format/template-parser';
import type { Bytes } from '../../base/bytes';
import { isFinished } from '../../branches/verdicts';
import { DEFAULT_BASE, hasBase } from '../../fields/bases';
import { constant, type Field, onlyFor } from '../../fields/field';
import type { Row } from '../../fields/row';
import type { Scope } from '../../fields/scope';
import { compileField } from '../../fields/table';
import { isUpstreamGone } from '../../fields/tracking-fields';
import { branchLabel, isBranch } from '../../refs/ref-name';

export interface OverviewOptions {
  /** Undefined for the default branch. */
  base: Bytes | undefined;
  showsOwner: boolean;
  showsReason: boolean;
  /** The values of --repos. */
  globs: Bytes[];
}

/** In the order of a record. */
const FACTS = [
  ...(['repository', 'kind', 'name', 'refname', 'HEAD', 'worktreepath', 'state', 'verdict', 'pushstate'] as const),
  ...([
    'unpushed',
    'ahead-behind',
    'conflicts',
    'diffstat',
    'stackparent',
    'restack',
    'owner',
    'committerdate',
  ] as const),
  ...(['subject', 'reason'] as const),
];
export type Fact = (typeof FACTS)[number];
export type Facts = Record<Fact, Field>;

export function factsShown({ globs, showsOwner, showsReason }: OverviewOptions): Fact[] {
  const optional: Partial<Record<Fact, boolean>> = {
    repository: globs.length > 0,
    owner: showsOwner,
    reason: showsReason,
  };
  return FACTS.filter((fact) => optional[fact] ?? true);
}

const OPEN = ['open', 'conflicts'];
const UNFINISHED = [...OPEN, 'reverted', 'unknown'];

/** With no base to compare with, the facts that need one apply to no branch. */
export function compileFacts({ base, showsOwner, showsReason }: OverviewOptions, scope: Scope): Facts {
  const field = (source: Bytes): Field => compileField(parseAtomName(source), scope);
  const compared = (name: Bytes, isWanted = true): Field => {
    const argument = base ?? (name === 'ahead-behind' ? DEFAULT_BASE : undefined);
    return isWanted && hasBase(base, scope)
      ? field(argument === undefined ? name : `${name}:${argument}`)
      : constant(undefined);
  };

  const state = compared('state');
  let last: { name: Bytes; state: Bytes } | undefined;
  const stateOf = (row: Row): Bytes =>
    (last?.name === row.ref.name ? last : (last = { name: row.ref.name, state: state.text(row) ?? '' })).state;
  const whenIn = (states: Bytes[], name: Bytes, isWanted?: boolean): Field =>
    onlyFor((row) => states.includes(stateOf(row)), compared(name, isWanted));
  const [pushState, isGone] = [field('pushstate'), (row: Row) => isUpstreamGone(row, scope)];

  return {
    repository: field('repository'),
    kind: field('kind'),
    name: { text: (row) => (isBranch(row.ref.name) ? branchLabel(row.ref.name) : row.ref.name) },
    refname: field('refname'),
    HEAD: field('HEAD'),
    worktreepath: field('worktreepath'),
    state,
    verdict: compared('verdict'),
    // After a squash the commits are on no remote, but nothing is left to push.
    pushstate: { text: (row) => (!isFinished(stateOf(row)) ? pushState.text(row) : isGone(row) ? 'gone' : undefined) },
    unpushed: onlyFor((row) => !isFinished(stateOf(row)), field('unpushed')),
    'ahead-behind': whenIn([...UNFINISHED, 'new'], 'ahead-behind'),
    conflicts: whenIn(OPEN, 'conflicts'),
    diffstat: whenIn(UNFINISHED, 'diffstat'),
    stackparent: whenIn(UNFINISHED, 'stackparent'),
    restack: whenIn(UNFINISHED, 'restack'),
    owner: whenIn([...UNFINISHED, 'landed'], 'owner', showsOwner),
    committerdate: field('committerdate'),
    subject: field('subject'),
    reason: compared('reason', showsReason),
  };
}
