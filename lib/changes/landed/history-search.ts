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
import { Timeline } from './timeline';

/** To see if a commit brings a lost file back under a new name is slow, so that ends this many commits after the fork. */
const FILES_SOUGHT_FOR = 250;

/** Where the search stands on the first-parent line, or on a side branch. */
interface Front {
  timeline: Timeline;
  index: number;
  hasSearchedSides: boolean;
}

/** `passed` is the last commit to which the previous obstacle was followed. */
type Test = (commit: Commit, passed: Commit) => Obstacle | undefined;

export class HistorySearch {
  readonly main: Timeline;
  private readonly sidesOf = memoized((merge: Commit) =>
    this.mainline.sidesOf(merge).map((side) => new Timeline(this.context, side)),
  );

  constructor(
    private readonly context: Context,
    private readonly mainline: Mainline,
  ) {
    this.main = new Timeline(context, mainline.line);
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
      return { timeline, index: count - 1, hasSearchedSides: false };
    };

    const fronts = [enter(this.main)];
    for (let front, passed = NO_COMMIT; (front = fronts.at(-1));) {
      if (front.index < 0) {
        fronts.pop();
        continue;
      }
      const commit = front.timeline.line[front.index];
      const position = mainline.positionOf(commit);
      if (!front.hasSearchedSides && position < start) {
        front.hasSearchedSides = true;
        fronts.push(...this.sidesOf(commit).map(enter).reverse());
        continue;
      }
      const obstacle = test(commit, passed);
      if (!obstacle) return commit;
      front.index = front.timeline.nextChance(obstacle, front.index, position - start + FILES_SOUGHT_FOR);
      [front.hasSearchedSides, passed] = [false, front.timeline.line[front.index + 1]];
    }
    return NO_COMMIT;
  }
}
