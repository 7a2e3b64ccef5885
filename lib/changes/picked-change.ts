// The test behind --contains-change: whether a commit's history has some commit, or another that brought its change.
//
// A commit brings the change if cherry-picking it there would change nothing, and onto each parent it would. One search
// serves all refs, and turns back at the original's ancestors, which cannot have picked it.
import { once } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { containsAny } from '../history/walks/contains';
import { Flags } from '../history/walks/marks';
import { mergedIntoAny } from '../history/walks/merged';
import type { CommitTest, Walks } from '../history/walks/walks';
import { Change } from './change';
import { type Contents, treeOf } from './contents';
import { ABSENT } from './version';

const [NO, YES] = [1, 2];

export function containsChange(walks: Walks, contents: Contents, original: Commit): CommitTest {
  const { commits } = walks;
  const { lacks, host } = contents;
  const contains = containsAny(walks, [original]);
  const precedesOriginal = mergedIntoAny(walks, [original]);
  const change = once(() => changeOf(commits, contents, original));
  const answers = new Flags();
  let compared = 0;

  const brings = (commit: Commit): boolean => {
    const parents = commits.ancestry.parentsOf(commit);
    host.progress('Looking for the change', ++compared);
    const picked = change();
    if (!picked || parents.length === 0 || picked.obstacleIn(treeOf(commits, commit))) return false;
    return parents.every((parent) => picked.obstacleIn(treeOf(commits, parent))?.isCertain);
  };

  const search = (tip: Commit): boolean => {
    const path = [tip];
    for (let isEntering = true; answers.get(tip) === 0;) {
      const commit = path[path.length - 1];
      if (isEntering) {
        if (precedesOriginal(commit)) answers.add(commit, NO);
        else {
          commits.load(commit);
          if (brings(commit)) answers.add(commit, YES);
        }
      }
      const hopeful = answers.get(commit)
        ? undefined
        : commits.ancestry.parentsOf(commit).find((parent) => answers.get(parent) !== NO);
      isEntering = hopeful !== undefined && answers.get(hopeful) === 0;
      if (hopeful !== undefined && isEntering) {
        if (path.push(hopeful) > commits.count) throw commits.cycleAt(hopeful);
      } else {
        answers.add(commit, answers.get(commit) || (hopeful === undefined ? NO : YES));
        path.pop();
      }
    }
    return answers.get(tip) === YES;
  };

  return (tip) => {
    const answer = lacks.attempt(() => contains(tip) || search(tip)) ?? false;
    if (!answer) lacks.explain();
    return answer;
  };
}

/** A merge's change is that from its first parent. Undefined at the edge of a shallow clone. */
function changeOf(commits: Commits, contents: Contents, commit: Commit): Change | undefined {
  const theirs = treeOf(commits, commit);
  const parent = commits.ancestry.firstParent(commit);
  if (commits.isCutOff(commit)) return undefined;
  return new Change(contents, parent === NO_COMMIT ? ABSENT : treeOf(commits, parent), theirs);
}
