// The test behind --contains: whether a commit has any of some targets among its ancestors, or is one of them.
//
// A depth-first search, first parents first, memoizes its answer for each commit, so all the refs together visit a
// commit once. It turns back at a commit that cannot reach a target: one whose generation is no higher, or, where the
// target has no generation, one that is itself an ancestor of the target.
import { type Commit, NO_COMMIT } from '../ancestry';
import { AncestorSearch } from './ancestor-search';
import { Flags } from './marks';
import type { CommitTest, Walks } from './walks';

const [NO, YES] = [1, 2];
/** A target's ancestors are searched this much faster than the refs', which would otherwise run ahead to the roots. */
const STEPS_BELOW_TARGET_PER_STEP = 16;

export function containsAny({ commits, generations }: Walks, targets: Commit[]): CommitTest {
  const { ancestry } = commits;
  const answers = new Flags();
  for (const target of targets) {
    answers.add(target, YES);
    generations.tryFor(target);
  }
  const floor = targets.reduce((lowest, target) => Math.min(lowest, ancestry.generation(target) || Infinity), Infinity);
  const searches = targets.map((target) => new AncestorSearch(commits, [target]));
  const allHaveGenerations = targets.every((target) => ancestry.generation(target) !== 0);

  const isBelow = (search: AncestorSearch, commit: Commit): boolean => {
    if (search.knows(commit)) return true;
    if (commits.tryLoad(commit))
      return search.findOnLines(commit) || search.findByDate(commit, STEPS_BELOW_TARGET_PER_STEP);
    return search.findByDate(commit, Infinity);
  };

  const cannotReach = (commit: Commit): boolean => {
    const generation = ancestry.generation(commit);
    if (allHaveGenerations) return generation !== 0 && generation <= floor;
    return targets.every((target, i) => {
      const needed = ancestry.generation(target);
      // A commit with a generation has only such ancestors.
      if (generation !== 0) return needed === 0 || generation <= needed;
      return needed === 0 && isBelow(searches[i], commit);
    });
  };

  /** The first parent that does not answer no; NO_COMMIT if all do. */
  const hopefulParent = (commit: Commit): Commit => {
    let parent = ancestry.firstParent(commit);
    for (let i = 1; parent !== NO_COMMIT && answers.get(parent) === NO; i++) parent = ancestry.parent(commit, i);
    return parent;
  };

  const path: Commit[] = [];
  const descendTo = (commit: Commit): void => {
    if (cannotReach(commit)) {
      answers.add(commit, NO);
      return;
    }
    commits.load(commit);
    if (path.push(commit) > commits.count) throw commits.cycleAt(commit);
  };

  return (tip) => {
    if (answers.get(tip) !== 0) return answers.get(tip) === YES;
    path.length = 0;
    descendTo(tip);
    while (path.length > 0) {
      const commit = path[path.length - 1];
      const parent = hopefulParent(commit);
      if (parent !== NO_COMMIT && answers.get(parent) === 0) descendTo(parent);
      else {
        answers.add(commit, parent === NO_COMMIT ? NO : YES);
        path.pop();
      }
    }
    return answers.get(tip) === YES;
  };
}
