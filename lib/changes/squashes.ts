// Whether a commit is what merging a branch into the commit's first parent gives. Such a commit has the branch's work,
// even where merging the branch into it once more would conflict.
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { Mainline } from '../history/walks/mainline';
import type { Change } from './change';
import { type Contents, treeOf } from './contents';
import { mergeTrees } from './tree-merge';
import type { FileChange } from './trees';
import { ABSENT } from './version';
import type { Work } from './work';

export function squashTest(
  contents: Contents,
  commits: Commits,
  mainline: Mainline,
  work: Work,
): (commit: Commit, change: Change) => boolean {
  const { trees, lacks } = contents;
  const { forks, before, after } = work;
  const isSquash = (commit: Commit, change: Change): boolean => {
    const [tree, parent] = [treeOf(commits, commit), commits.ancestry.firstParent(commit)];
    if (parent === NO_COMMIT || !forks.every((fork) => mainline.reaches(parent, fork))) return false;
    // A merge edits at most one file for each file of the work, and adds every new file.
    const parentTree = treeOf(commits, parent);
    const [edited, files] = [trees.changedFiles(parentTree, tree), change.files()];
    if (edited.length === 0 || edited.length > files.length) return false;
    if (files.some((file) => file.before === ABSENT && trees.versionAt(tree, file.path) === ABSENT)) return false;
    // Nor does it edit a file that the work left in its place, as it was.
    const isLeftAlone = ({ path }: FileChange): boolean => {
      const version = trees.versionAt(before, path);
      return version !== ABSENT && version === trees.versionAt(after, path);
    };
    if (edited.some(isLeftAlone)) return false;
    const merge = mergeTrees(contents, before, parentTree, after);
    return (
      merge.kind === 'clean' &&
      merge.edits.length === edited.length &&
      merge.edits.every((edit) => trees.versionAt(tree, edit.path) === edit.after)
    );
  };
  return (commit, change) => lacks.attempt(() => isSquash(commit, change)) ?? false;
}
