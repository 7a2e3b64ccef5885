// Whether a commit is what merging a branch into the commit's first parent gives. Such a commit has the branch's work,
// even where merging the branch into it once more would conflict.
import { once } from '../../base/once';
import type { Path } from '../../base/tree-path';
import type { Doubt } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { isUnknown, type Version } from '../diff/version';
import { unknownResult } from '../merge/file-merge';
import { findStep, pathsIn } from '../merge/questions';
import { mergeTrees } from '../merge/tree-merge';
import type { Context } from './context';
import { fileTest } from './file-tests';
import type { Work } from './work';

export function isSquash(context: Context, { before, after }: Work, parent: Version, tree: Version): boolean | Doubt {
  const { trees, similarity, settings } = context;
  const edited = trees.changedFiles(parent, tree);
  const lost = once(() => trees.changedFiles(before, after).filter((it) => it.after && !trees.has(parent, it.path)));
  const mayHaveBecome = (own: FileChange, { path, before: old, after: now }: FileChange): boolean =>
    !!own.before &&
    similarity.likenessTo(own.before, path)(old) &&
    fileTest(context, { ...own, path })(now) !== 'absent';
  // A squash edits only the branch's files, or a file that one of them has become. That spares most commits a merge.
  // Only a file that follows its directory can be added or deleted elsewhere.
  const isForeign = (file: FileChange): boolean =>
    trees.versionAt(before, file.path) === trees.versionAt(after, file.path) &&
    (trees.has(before, file.path) ||
      (settings.directoryRenames !== 'move' &&
        (!file.before || !file.after || !lost().some((it) => mayHaveBecome(it, file)))));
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
