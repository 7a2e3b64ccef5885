// Whether a commit is what merging a branch into the commit's first parent gives. Such a commit has the branch's work,
// even where merging the branch into it once more would conflict.
import type { Path } from '../../base/tree-path';
import type { Commit } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import type { Doubt } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { isUnknown, type Version } from '../diff/version';
import { unknownResult } from '../merge/file-merge';
import { findStep, pathsIn } from '../merge/questions';
import { mergeTrees } from '../merge/tree-merge';
import { type Context, stepTo } from './context';
import type { Work } from './work';

export function isSquash(context: Context, work: Work, commit: Commit, descends: CommitTest): boolean | Doubt {
  const [{ trees, commits }, { before, after }] = [context, work];
  if (!commits.ancestry.parentsOf(commit).slice(0, 1).some(descends)) return false;
  const { before: parent, after: tree } = stepTo(context, commit);
  const edited = trees.changedFiles(parent, tree);
  // A squash leaves alone the old files that the branch left alone. That spares most commits a merge.
  const isForeign = ({ path }: FileChange): boolean =>
    trees.has(before, path) && trees.versionAt(before, path) === trees.versionAt(after, path);
  if (edited.length === 0 || edited.some(isForeign)) return false;

  const steps = mergeTrees(context, before, parent, after);
  const isWrong = ([path, version]: [Path, Version]): boolean =>
    !isUnknown(version) && trees.versionAt(tree, path) !== version;
  const wrong = findStep(steps, (outcome) => [...outcome].some(isWrong));
  if (wrong) return wrong.doubt ?? false;
  const { value: paths, doubt } = pathsIn(steps, (outcome) => [...outcome.keys()]);
  if (doubt ?? paths.join() !== edited.map(({ path }) => path).join()) return doubt ?? false;
  const union = findStep(steps, (outcome) => [...outcome.values()].some(isUnknown));
  return union ? unknownResult([...union.value.paths][0]) : true;
}
