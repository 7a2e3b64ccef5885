// Finds the earliest commit in a tip's history that passes a test of its files, without trying every commit.
//
// The search starts where a branch forked and moves along the first-parent line towards the tip. A commit that fails
// names the paths at fault, and the search leaps to the next commit that changes one of those paths. If that commit is
// a merge, the side branch that it merged is searched first, in the same way.
import { memoized } from '../../base/once';
import { partitionPoint } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { Mainline } from '../../history/walks/mainline';
import type { Context, Obstacle } from './context';
import type { Past } from './suspects';
import { Timeline } from './timeline';

/** Where the search stands on the first-parent line, or on a side branch. */
interface Front {
  timeline: Timeline;
  index: number;
  oldest: number;
  hasSearchedSides: boolean;
}

type Test = (commit: Commit, past: Past) => Obstacle | undefined;

export class HistorySearch {
  readonly main: Timeline;
  private readonly sidesOf = memoized((merge: Commit) =>
    this.mainline.sidesOf(merge).map((side) => new Timeline(this.context, side, this.mainline)),
  );

  constructor(
    private readonly context: Context,
    private readonly mainline: Mainline,
  ) {
    this.main = new Timeline(context, mainline.line, mainline);
  }

  /** Whether a commit is `base`, which is on the first-parent line, or came after it. */
  isSince(base: Commit, commit: Commit): boolean {
    return this.mainline.positionOf(commit) <= this.mainline.positionOf(base);
  }

  /** Tries only descendants of all the forks, from `since` on the first-parent line. Returns NO_COMMIT if all fail. */
  first(forks: Commit[], test: Test, since?: Commit): Commit {
    const { mainline } = this;
    const start = Math.min(...forks.map((fork) => mainline.positionOf(fork)));
    const descends = (commit: Commit): boolean =>
      (since === undefined || this.isSince(since, commit)) && forks.every((fork) => mainline.reaches(commit, fork));
    const enter = (timeline: Timeline): Front => {
      const { line } = timeline;
      const count = descends(line[0]) ? partitionPoint(line.length, (index) => descends(line[index])) : 0;
      return { timeline, index: count - 1, oldest: count - 1, hasSearchedSides: false };
    };

    const fronts = [enter(this.main)];
    for (let front; (front = fronts.at(-1));) {
      if (front.index < 0) {
        fronts.pop();
        continue;
      }
      const commit = front.timeline.line[front.index];
      if (!front.hasSearchedSides && mainline.positionOf(commit) < start) {
        front.hasSearchedSides = true;
        fronts.push(...this.sidesOf(commit).map(enter).reverse());
        continue;
      }
      const obstacle = test(commit, front.timeline.pastOf(front.index, front.oldest));
      if (!obstacle) return commit;
      front.index = front.timeline.nextChance(obstacle, front.index);
      front.hasSearchedSides = false;
    }
    return NO_COMMIT;
  }
}
