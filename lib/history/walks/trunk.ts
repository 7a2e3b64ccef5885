import type { Divergence } from '../../../format/writers/column';
import { withRoomFor } from '../../base/typed-arrays';
import { type Ancestry, type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';

/**
 * Compares many tips with one base, without walking the history that they share with it.
 *
 * The base's first parents, oldest first, are the steps of the trunk. One pass notes the step at which each ancestor
 * became reachable, and how many had by then. A tip then shares all of the highest step that it reaches, and only what
 * it holds beyond that step is walked.
 */
export class Trunk {
  /** Steps are numbered from 1. */
  private readonly steps: Commit[] = [];
  private readonly reachableBy = [0];
  /** 0 for a commit that the base does not hold. */
  private joinedAt: Int32Array;
  /** Answers so far: `ahead` is one more than the count, and 0 where there is no answer yet. */
  private ahead = new Int32Array(0);
  private behind = new Int32Array(0);
  private lastVisit = new Int32Array(0);
  private visit = 0;

  constructor(
    private readonly commits: Commits,
    base: Commit,
  ) {
    commits.loadWholeGraph();
    for (let step = base; step !== NO_COMMIT; step = commits.ancestry.firstParent(step)) this.steps.push(step);
    this.steps.push(NO_COMMIT);
    this.steps.reverse();
    this.joinedAt = new Int32Array(commits.count);
    for (let step = 1; step < this.steps.length; step++)
      this.reachableBy.push(
        this.reachableBy[step - 1] + markAncestors(commits.ancestry, this.steps[step], this.joinedAt, step),
      );
  }

  compare(tip: Commit): Divergence {
    // The graph may have been opened since, and the tables here need a count that stays as it is.
    this.commits.loadWholeGraph();
    const { count, ancestry } = this.commits;
    const joinedAt = (this.joinedAt = withRoomFor(this.joinedAt, count));
    const ahead = (this.ahead = withRoomFor(this.ahead, count));
    const behind = (this.behind = withRoomFor(this.behind, count));

    // A commit with one parent differs from it by exactly itself.
    const line: Commit[] = [];
    let known = tip;
    const hasOneParent = (commit: Commit): boolean =>
      ancestry.firstParent(commit) !== NO_COMMIT && ancestry.parent(commit, 1) === NO_COMMIT;
    for (
      ;
      !ahead[known] && hasOneParent(known) && this.steps[joinedAt[known]] !== known;
      known = ancestry.firstParent(known)
    )
      line.push(known);
    if (!ahead[known]) this.measure(known);
    for (const commit of line.reverse()) {
      ahead[commit] = ahead[known] + (joinedAt[commit] ? 0 : 1);
      behind[commit] = behind[known] - (joinedAt[commit] ? 1 : 0);
      known = commit;
    }
    return { ahead: ahead[tip] - 1, behind: behind[tip] };
  }

  private measure(tip: Commit): void {
    const { steps, joinedAt, reachableBy } = this;
    const { ancestry } = this.commits;
    const lastVisit = (this.lastVisit = withRoomFor(this.lastVisit, this.commits.count));
    const visit = ++this.visit;
    const sideSteps: number[] = [];
    const pending = [tip];
    let highestStep = 0;
    let ahead = 0;
    for (let commit = pending.pop(); commit !== undefined; commit = pending.pop()) {
      const step = joinedAt[commit];
      if (lastVisit[commit] === visit || (step !== 0 && step <= highestStep)) continue;
      lastVisit[commit] = visit;
      if (steps[step] === commit) {
        highestStep = step;
        continue;
      }
      if (step === 0) ahead++;
      else sideSteps.push(step);
      // The first parent is taken next, because it leads soonest to a step.
      for (let i = 1, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) pending.push(parent);
      if (ancestry.firstParent(commit) !== NO_COMMIT) pending.push(ancestry.firstParent(commit));
    }
    const shared = reachableBy[highestStep] + sideSteps.filter((step) => step > highestStep).length;
    this.ahead[tip] = ahead + 1;
    this.behind[tip] = reachableBy[steps.length - 1] - shared;
  }
}

/** Gives `mark` to the ancestors of `tip` that have none yet, and counts them. */
function markAncestors(ancestry: Ancestry, tip: Commit, marks: Int32Array, mark: number): number {
  const pending = [tip];
  let count = 0;
  marks[tip] = mark;
  for (let commit = pending.pop(); commit !== undefined; commit = pending.pop(), count++)
    for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++)
      if (marks[parent] === 0) {
        marks[parent] = mark;
        pending.push(parent);
      }
  return count;
}
