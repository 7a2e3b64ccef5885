// What a merged branch brought in, which is what a revert would have to undo.
//
// If a merge commit took the branch, that is the merge's change. After a fast-forward, history does not record where the
// branch began. Then its last commit stands for it, alone or together with the commits before.
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { MergeBases } from '../../history/walks/merge-bases';
import { seriesFrom } from '../../history/walks/series';
import { Doubt } from '../diff/doubt';
import { Change } from './change';
import { type Context, treeOf } from './context';
import type { Arrival } from './reversible';
import { CUT_OFF, workOf } from './work';

/** The longest fast-forwarded branch whose revert is always recognized. */
const LONGEST_SERIES = 20;

/** The branch is reverted if any of these changes is. */
export function arrivalsOfAncestor(context: Context, bases: MergeBases, branch: Commit): Arrival[] | Doubt {
  const [{ trees, commits }, { ancestry }] = [context, context.commits];
  const stepTo = (commit: Commit, parent: Commit): Arrival => ({
    before: treeOf(context, parent),
    after: treeOf(context, commit),
    isIn: bases.containing(commit),
  });

  const merge = bases.mainline.mergeOf(branch);
  const byMerge = merge === NO_COMMIT ? [] : [stepTo(merge, ancestry.firstParent(merge))];
  const parents = merge === NO_COMMIT ? [] : ancestry.parentsOf(merge);
  const isEmpty = byMerge.every(({ before, after }) => before === after);
  if (parents.includes(branch) && parents.length === 2 && !isEmpty) return byMerge;
  if (parents.includes(branch)) {
    // An octopus merge brought in other branches too. An empty merge may have found the work there already.
    const work = workOf(context, new MergeBases(context, parents[0]), branch);
    if (work instanceof Doubt) return isEmpty ? [] : work;
    const isIgnored = isEmpty && new Change(context, work.before, work.after).obstacleIn(byMerge[0].after);
    return isIgnored ? [] : [...byMerge, { ...work, isIn: byMerge[0].isIn }];
  }

  // Empty commits at the tip are passed over.
  const [series, tree] = [seriesFrom(commits, branch, LONGEST_SERIES), treeOf(context, branch)];
  const last = series.find((_, i) => treeOf(context, series.at(i + 1) ?? NO_COMMIT) !== tree) ?? branch;
  if (commits.isCutOff(last)) return CUT_OFF;
  // If the branch merged the base before it was fast-forwarded, its own work is the step from the second parent.
  const byFastForward = ancestry.parentsOf(last).flatMap((parent) => {
    const [step, ...longer] = seriesFrom(commits, parent, LONGEST_SERIES).map((start) => stepTo(last, start));
    const files = trees.changedFiles(step.before, step.after);
    // If the last commit only undoes the commits before it, a longer step that spans them all lacks the branch's work.
    const hasWork = ({ before }: Arrival): boolean => files.some((it) => trees.versionAt(before, it.path) !== it.after);
    return [step, ...longer.filter(hasWork)];
  });
  return [...byMerge, ...byFastForward];
}
