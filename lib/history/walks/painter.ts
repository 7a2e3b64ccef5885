// Spreads colours from some commits down to their ancestors, as a search for a merge base does. For example, paint one
// branch red and another blue: the commits that end up with both colours are those that the branches share.
//
// A commit "waits" in a queue while it has colours that it has not handed to its parents. The caller says which sets of
// colours are "live", meaning that they could still change its answer. Painting is done when no waiting commit is live.
//
// The newest commit is taken first, but dates decide only the order. Even with wrong clocks, every ancestor of a
// painted commit either gets that commit's colours, or lies below a waiting commit that is not live.
import { COST } from '../../base/break-even';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import type { Generations } from '../generations';
import { CommitQueue } from './commit-queue';
import { Marks } from './marks';

/** Colours are the bits below this. */
const WAITING = 1 << 30;
export const MOST_COLORS = 30;
/** A live commit whose clock ran far behind would otherwise wait until all of history had been painted. */
const STEPS_BETWEEN_LIVE_TURNS = 16;

export class Painter {
  /** Every commit that has a colour. */
  readonly painted: Commit[] = [];
  /** Whether a parent was met that is dated after its child. */
  hasSeenSkew = false;
  private readonly marks = new Marks();
  private readonly live = new CommitQueue();
  private readonly dead = new CommitQueue();
  private isLive: (colors: number) => boolean = () => false;
  private liveCount = 0;
  private steps = 0;

  constructor(
    private readonly commits: Commits,
    private readonly generations: Generations,
  ) {}

  restart(isLive: (colors: number) => boolean): void {
    for (const commit of this.painted) this.marks.set(commit, 0);
    this.painted.length = this.liveCount = this.steps = 0;
    this.live.clear();
    this.dead.clear();
    this.isLive = isLive;
    this.hasSeenSkew = false;
  }

  get isDone(): boolean {
    return this.liveCount === 0;
  }

  /** The latest date of any waiting commit. */
  get newestDate(): number {
    return Math.max(this.live.highestPriority, this.dead.highestPriority);
  }

  colorsOf(commit: Commit): number {
    return this.marks.get(commit) & ~WAITING;
  }

  isWaiting(commit: Commit): boolean {
    return (this.marks.get(commit) & WAITING) !== 0;
  }

  paint(commit: Commit, colors: number): void {
    const before = this.marks.get(commit);
    if ((colors & ~before) === 0) return;
    if (before === 0) this.painted.push(commit);
    this.marks.set(commit, before | colors | WAITING);
    const wasWaiting = (before & WAITING) !== 0;
    const wasLive = wasWaiting && this.isLive(before & ~WAITING);
    const isLive = this.isLive((before | colors) & ~WAITING);
    this.liveCount += Number(isLive) - Number(wasLive);
    // A commit that cannot be read is in no queue. It fails the walk only if it is still live when all else is done.
    if ((!wasWaiting || wasLive !== isLive) && this.commits.tryLoad(commit))
      (isLive ? this.live : this.dead).push(commit, this.commits.ancestry.date(commit));
  }

  /** Hands one commit's colours to its parents. */
  step(): void {
    const { ancestry } = this.commits;
    const commit = this.take();
    const colors = this.colorsOf(commit);
    this.marks.set(commit, colors);
    if (this.isLive(colors)) this.liveCount--;
    for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) {
      this.paint(parent, colors);
      if (ancestry.date(parent) > ancestry.date(commit)) this.hasSeenSkew = true;
    }
    this.generations.earn(COST.walkStep);
  }

  private take(): Commit {
    const { live, dead } = this;
    while (live.size + dead.size > 0) {
      const isLiveTurn = live.size > 0 && ++this.steps % STEPS_BETWEEN_LIVE_TURNS === 0;
      const queue = isLiveTurn || live.highestPriority > dead.highestPriority ? live : dead;
      const commit = queue.pop();
      // A commit that has moved to the other queue leaves a stale entry behind.
      if (this.isWaiting(commit) && this.isLive(this.colorsOf(commit)) === (queue === live)) return commit;
    }
    const [unreadable] = this.painted.filter((commit) => this.isWaiting(commit) && this.isLive(this.colorsOf(commit)));
    this.commits.load(unreadable);
    return unreadable;
  }
}
