// Git's merge takes a moved file for deleted if the file is empty, or has been rewritten. History still shows the move.
import { overLimit } from '../../base/failures';
import { memoized } from '../../base/once';
import { type Path, ROOT } from '../../base/tree-path';
import type { Commit } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, Doubt, isLack } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { ABSENT, type Version } from '../diff/version';
import type { Change } from './change';
import { type Context, type Obstacle, treeOf } from './context';

const MOST_STEPS = 200_000;
const livesOn = (path: Path): Doubt => new Doubt('close-rename', `a deleted file may live on as '${path}'`);

type History = [tip: Commit, isSearched: CommitTest];

/** An obstacle if a file that the change deletes, or one of `more`, was moved in that history and lives on. */
export function findHeir(context: Context, change: Change, history: History, more: Path[] = []): Obstacle | undefined {
  const [{ trees, commits, similarity }, [tip, isSearched]] = [context, history];
  const versionAt = (commit: Commit, path: Path): Version => trees.versionAt(treeOf(context, commit), path);
  const parentsOf = (commit: Commit): Commit[] => commits.ancestry.parentsOf(commit).filter(isSearched);
  const treeBefore = (commit: Commit): Version => parentsOf(commit).map((it) => treeOf(context, it))[0] ?? change.base;
  const isForeign = ({ path, before }: FileChange): boolean => !before && !trees.has(change.theirs.tree, path);
  const newFilesAt = memoized((at: Commit) =>
    trees.changedFiles(treeBefore(at), treeOf(context, at)).filter(isForeign),
  );
  const heir = attempt(() => {
    const places = new Set([...change.theirs.files().flatMap(({ path, after }) => (after ? [] : path)), ...more]);
    let steps = 0;
    for (const place of places) {
      if (versionAt(tip, place)) return { paths: [place], doubt: livesOn(place) };
      // Walks back through the commits that lack the file, to those that removed it.
      const lacking = new Set([tip]);
      for (const commit of lacking) {
        if (++steps > MOST_STEPS) throw overLimit('the number of steps back to deleted files', MOST_STEPS);
        const older = parentsOf(commit).filter((parent) => !versionAt(parent, place));
        for (const parent of older) lacking.add(parent);
        const gone = older.length === 0 ? trees.versionAt(treeBefore(commit), place) : ABSENT;
        const isAlike = similarity.likenessTo(gone, place);
        for (const { path, after } of gone ? newFilesAt(commit) : []) if (isAlike(after)) places.add(path);
      }
    }
    return undefined;
  });
  // Later commits would only be further past the limit.
  return heir instanceof Doubt ? { paths: isLack(heir) ? [ROOT] : [], doubt: heir } : heir;
}
