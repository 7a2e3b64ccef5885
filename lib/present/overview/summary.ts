// The sentences below the overview: what needs doing, and what is not known.
import { shellWord } from '../../../format/quoting';
import { decodeText } from '../../base/bytes';
import { counted } from '../../base/counted';
import { isFinished } from '../../branches/verdicts';
import type { Selection } from '../../select/selection';
import type { Entry, Place } from './entries';
import type { OverviewOptions } from './facts';
import { NEEDS_REBASE } from './layout';

export function summaryOf(entries: Entry[], places: Place[], options: OverviewOptions, selection: Selection): string[] {
  const notes = places.flatMap(({ path, notes: own }) => own.map((note) => (path ? `${path}: ${note}` : note)));
  if (selection.localWork)
    return [whatIsOnlyHere(entries, places), ...notes, 'Uncommitted files and tags were not checked.'];
  const branches = entries.filter(({ kind }) => kind !== 'worktree');
  if (branches.length === 0) return ['No branches.', ...notes];
  return [whatNeedsDoing(branches, places), ...whatIsFinished(branches, options, selection), ...notes];
}

/** Such as `2 have unpushed commits`. Nothing if no entry matches. */
function tally(entries: Entry[], matches: (entry: Entry) => unknown, one: string, many?: string): string[] {
  const { length } = entries.filter(matches);
  return length > 0 ? [counted(length, one, many)] : [];
}

function whatNeedsDoing(branches: Entry[], places: Place[]): string {
  const base = places.at(0)?.base;
  const where = places.length > 1 ? ` in ${places.length} repositories` : base ? ` against ${base.full}` : '';
  const findings = [
    ...tally(branches, ({ state }) => state === 'conflicts', 'would conflict', 'would conflict'),
    ...tally(branches, ({ unpushed }) => unpushed, 'has unpushed commits', 'have unpushed commits'),
    ...tally(
      branches,
      ({ needsRebase }) => needsRebase,
      `needs rebasing (${NEEDS_REBASE})`,
      `need rebasing (${NEEDS_REBASE})`,
    ),
    ...tally(
      branches,
      ({ state, conflicts }) => state === 'unknown' || conflicts === '?',
      'could not be compared',
      'could not be compared',
    ),
  ];
  return `${counted(branches.length, 'branch', 'branches')}${where}${findings.length > 0 ? ': ' : ''}${findings.join(', ')}.`;
}

function whatIsFinished(branches: Entry[], { base, globs }: OverviewOptions, { view }: Selection): string[] {
  const finished = branches.filter(({ state }) => isFinished(state)).length;
  const prunable = branches.filter(({ verdict }) => isFinished(verdict)).length;
  if (finished === 0) return [];
  const subject = counted(finished, 'is finished', 'are finished');
  if (prunable === 0) return [`${subject}, but in use or protected.`];
  const flags = [
    ...(view === 'branches' ? [] : [view === 'remotes' ? '--remotes' : '--all']),
    base === undefined ? '--prunable' : `--prunable=${shellWord(base)}`,
    ...globs.map((glob) => `--repos=${shellWord(glob)}`),
  ];
  return [
    `${subject}${prunable < finished ? `, and ${prunable} can be deleted` : ''}: refsift branch ${decodeText(flags.join(' '))}`,
  ];
}

function whatIsOnlyHere(entries: Entry[], places: Place[]): string {
  const found = [
    ...tally(entries, ({ kind }) => kind === 'branch', 'branch', 'branches'),
    ...tally(entries, ({ kind }) => kind === 'stash', 'stash entry', 'stash entries'),
    ...tally(entries, ({ kind }) => kind === 'worktree', 'detached HEAD'),
  ];
  const holders = new Set(entries.map(({ place }) => place)).size;
  const where = places.length > 1 ? `, in ${holders || 'any'} of ${places.length} repositories` : '';
  return found.length > 0 ? `On no remote${where}: ${found.join(', ')}.` : `No unpushed work${where}.`;
}
