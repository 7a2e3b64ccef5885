// A branch's work: the step from the tree of its merge bases with a tip to its own tree.
import type { Path } from '../../base/tree-path';
import type { Commit } from '../../history/ancestry';
import { MergeBases } from '../../history/walks/merge-bases';
import { Doubt, settle } from '../diff/doubt';
import { Kind, type Version } from '../diff/version';
import { CONFLICT } from '../merge/file-merge';
import { likeliestOf } from '../merge/questions';
import { mergeTrees } from '../merge/tree-merge';
import { type Context, treeOf } from './context';

/** The two merge bases may have two merge bases themselves, and so on, to this depth. */
const MOST_LEVELS = 8;

export const SEVERAL_BASES = new Doubt('history', 'there are several merge bases, and their own merge is in doubt');
export const CUT_OFF = new Doubt('shallow', 'this shallow clone ends before the merge base');

export interface Work {
  forks: Commit[];
  before: Version;
  after: Version;
}

export function workOf(context: Context, bases: MergeBases, branch: Commit): Work | Doubt {
  const forks = bases.with(branch);
  if (!forks) return CUT_OFF;
  const before = baseTreeOf(context, forks, 0);
  return before === undefined ? SEVERAL_BASES : { forks, before, after: treeOf(context, branch) };
}

/** Git merges two merge bases, and takes the result for the base. With three, the order of its merges could matter. */
function baseTreeOf(context: Context, bases: Commit[], level: number): Version | undefined {
  const { trees, settings } = context;
  const [first, second] = bases.map((base) => treeOf(context, base));
  if (bases.length === 1) return first;
  if (bases.length !== 2 || level === MOST_LEVELS) return undefined;
  const below = baseTreeOf(context, new MergeBases(context, bases[0]).with(bases[1]) ?? [], level + 1);
  if (!below) return undefined;
  const edits = new Map<Path, Version>();
  const plain: Context = { ...context, settings: { ...settings, directoryRenames: 'stay' } };
  for (const step of mergeTrees(plain, below, first, second, true)) {
    const { doubt } = settle((choose) => [...step.run(choose)].join());
    const [outcome, [path]] = [likeliestOf(step), step.paths];
    if (!doubt && ![...outcome.values()].includes(CONFLICT)) for (const edit of outcome) edits.set(...edit);
    // A file that both bases have, and that conflicts, gets markers. Its content is unknown, but the rest is sound.
    else if (trees.has(first, path) && trees.has(second, path)) edits.set(path, Kind.Unknown);
    else return undefined;
  }
  return trees.withEdits(first, edits);
}
