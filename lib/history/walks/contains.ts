// The test behind --contains: whether a commit has any of some targets among its ancestors, or is one of them.
//
// The search is depth-first, first parents first. It remembers its answer for each commit, so all the refs together
// visit a commit once. It turns back at a commit whose generation is no higher than the target's. If the target has no
// generation yet, it turns back at the target's own ancestors instead.
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { AncestorSearch } from './ancestor-search';
import { Flags } from './marks';
import type { CommitTest, Walks } from './walks';

/** What a search learns of a commit: its history has no match, or has a match, or its parents must be asked. */
export const [UNDECIDED, NO_MATCH, MATCH] = [0, 1, 2];
/** Steps taken below the target for each step from a ref. With fewer, the refs' search would run on to the roots. */
const STEPS_BELOW_TARGET_PER_STEP = 16;

export function containsAny({ commits, generations }: Walks, targets: Commit[]): CommitTest {
  const { ancestry } = commits;
  for (const target of targets) generations.tryFor(target);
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
      // Generations are computed from the roots up, so a target without one cannot be an ancestor of a commit with one.
      if (generation !== 0) return needed === 0 || generation <= needed;
      return needed === 0 && isBelow(searches[i], commit);
    });
  };

  return containsMatch(commits, targets, (commit) => (cannotReach(commit) ? NO_MATCH : UNDECIDED));
}

/** Whether a commit or any of its ancestors is a match. `judge` sees each commit that the search meets, once. */
export function containsMatch(commits: Commits, knownMatches: Commit[], judge: (commit: Commit) => number): CommitTest {
  const { ancestry } = commits;
  const answers = new Flags();
  for (const match of knownMatches) answers.add(match, MATCH);

  /** The first parent whose history may have a match, or NO_COMMIT. */
  const hopefulParent = (commit: Commit): Commit => {
    let parent = ancestry.firstParent(commit);
    for (let i = 1; parent !== NO_COMMIT && answers.get(parent) === NO_MATCH; i++) parent = ancestry.parent(commit, i);
    return parent;
  };

  const path: Commit[] = [];
  const descendTo = (commit: Commit): void => {
    const answer = judge(commit);
    if (answer !== UNDECIDED) {
      answers.add(commit, answer);
      return;
    }
    commits.load(commit);
    if (path.push(commit) > commits.count) throw commits.cycleAt(commit);
  };

  return (tip) => {
    if (answers.get(tip) !== UNDECIDED) return answers.get(tip) === MATCH;
    path.length = 0;
    descendTo(tip);
    while (path.length > 0) {
      const commit = path[path.length - 1];
      const parent = hopefulParent(commit);
      if (parent !== NO_COMMIT && answers.get(parent) === UNDECIDED) descendTo(parent);
      else {
        answers.add(commit, parent === NO_COMMIT ? NO_MATCH : MATCH);
        path.pop();
      }
    }
    return answers.get(tip) === MATCH;
  };
}

/** A commit of the tip's history that matches, or NO_COMMIT. `hasMatch` tells whether a history has such a commit. */
export function matchIn({ commits }: Walks, tip: Commit, hasMatch: CommitTest, matches: CommitTest): Commit {
  let commit = hasMatch(tip) ? tip : NO_COMMIT;
  while (commit !== NO_COMMIT && !matches(commit))
    commit = commits.ancestry.parentsOf(commit).find(hasMatch) ?? NO_COMMIT;
  return commit;
}
