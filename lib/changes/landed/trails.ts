// Looks at the commits of a history, oldest first, but only at those that may change what the last look found.
//
// A look names an obstacle, and the search leaps along the first-parent line to the next commit that may remove it. If
// that commit is a merge, its side branch is searched first, starting from the look that held where the side set out.
import { memoized } from '../../base/once';
import { partitionPoint } from '../../base/typed-arrays';
import type { Commit } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import { type Context, type Obstacle, type Past, treeOf } from './context';
import type { Timeline, Timelines } from './timeline';

/** The looks along one timeline, oldest first. Tips that share a part of their history share these. */
interface Trail<Look> {
  looks: { index: number; look: Look }[];
  /** The index of the next commit to look at, or -1. */
  next: number;
}

export class Trails<Look extends { obstacle: Obstacle }> {
  private readonly trailOn = memoized((timeline: Timeline): Trail<Look> => ({
    looks: [],
    next: this.timelines.oldestIndexOn(timeline, this.isSearched),
  }));

  /** Every descendant of a commit that `isSearched` must be searched too. */
  constructor(
    private readonly context: Context,
    private readonly timelines: Timelines,
    private readonly isSearched: CommitTest,
    private readonly look: (commit: Commit, atParents: Look[], past: Past) => Look,
  ) {}

  /** The look that holds at the tip, which must be searched. */
  upTo(tip: Commit): Look {
    const { commits } = this.context;
    for (const goals = [tip]; ;) {
      const look = this.lookAt(goals[goals.length - 1]);
      if (look && goals.pop() === tip) return look;
      const needed = look ? undefined : this.advanceTowards(goals[goals.length - 1]);
      if (needed !== undefined && goals.push(needed) > commits.count) throw commits.cycleAt(needed);
    }
  }

  /** The look that holds at a commit. Undefined if the search has not come so far. */
  private lookAt(commit: Commit): Look | undefined {
    const { line: timeline, index } = this.timelines.placeOf(commit);
    const { looks, next } = this.trailOn(timeline);
    return next < index ? looks[partitionPoint(looks.length, (at) => looks[at].index >= index) - 1].look : undefined;
  }

  /** Takes one more look on the goal's line, or returns a commit of another line that the search must reach first. */
  private advanceTowards(goal: Commit): Commit | undefined {
    const [{ commits }, { timelines }] = [this.context, this];
    const { line: timeline } = timelines.placeOf(goal);
    const trail = this.trailOn(timeline);
    const commit = timeline.commits[trail.next];
    const isJoint = timelines.placeOf(commit).line !== timeline;
    commits.load(commit);
    const sources = isJoint ? [commit] : commits.ancestry.parentsOf(commit).slice(1).filter(this.isSearched);
    const looks = sources.flatMap((source) => this.lookAt(source) ?? []);
    if (looks.length < sources.length) return sources.find((source) => !this.lookAt(source));

    const atParents = [...trail.looks.slice(-1).map(({ look }) => look), ...looks];
    const [index, oldest] = [trail.next, trail.looks.at(0)?.index ?? trail.next];
    const firstTree = treeOf(this.context, timeline.commits[oldest]);
    const past: Past = { firstTree, placesOf: (test) => [...timeline.placesOf(test, index, oldest)] };
    const look = isJoint ? looks[0] : this.look(commit, atParents, past);
    trail.next = timeline.nextChance(look.obstacle, index);
    trail.looks.push({ index, look });
    return undefined;
  }
}
