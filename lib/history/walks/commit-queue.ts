import type { int32 } from 'bun';
import { withRoomFor } from '../../base/typed-arrays';
import type { Commit } from '../ancestry';

/**
 * A heap of commits: highest priority first, and first in, first out among equals.
 *
 * A walk pops a commit and then pushes its parent, which two times in three is the next to be popped. So `pop` leaves the
 * root empty for `push` to fill, and usually nothing else has to move.
 */
export class CommitQueue {
  size: int32 = 0;
  private isRootEmpty = false;
  private commits = new Int32Array(0);
  private priorities = new Float64Array(0);
  private arrivals = new Int32Array(0);
  private arrived: int32 = 0;

  clear(): void {
    this.size = this.arrived = 0;
    this.isRootEmpty = false;
  }

  get highestPriority(): number {
    this.fillRoot();
    return this.size > 0 ? this.priorities[0] : -Infinity;
  }

  /** In no particular order. */
  contents(): Int32Array {
    const first = this.isRootEmpty ? 1 : 0;
    return this.commits.subarray(first, first + this.size);
  }

  push(commit: Commit, priority: number): void {
    const last = this.size;
    const arrival = this.arrived;
    if (last === this.commits.length) this.grow();
    this.size = (last + 1) | 0;
    this.arrived = (arrival + 1) | 0;
    const at = this.isRootEmpty ? this.sinkRoot(priority, arrival) : this.raise(last, priority);
    this.commits[at] = commit;
    this.priorities[at] = priority;
    this.arrivals[at] = arrival;
  }

  pop(): Commit {
    this.fillRoot();
    this.size = (this.size - 1) | 0;
    this.isRootEmpty = true;
    return this.commits[0];
  }

  /** The last entry stands just past `size` while the root is empty. */
  private fillRoot(): void {
    const last = this.size;
    if (this.isRootEmpty) this.move(last, this.sinkRoot(this.priorities[last], this.arrivals[last] | 0));
  }

  /** Moves the gap at the root down to where such an entry belongs, and returns that place. */
  private sinkRoot(priority: number, arrival: int32): int32 {
    const { priorities, arrivals } = this;
    const size = this.size | 0;
    this.isRootEmpty = false;
    let gap: int32 = 0;
    for (let child: int32 = 1; child < size; child = ((gap << 1) + 1) | 0) {
      const sibling = (child + 1) | 0;
      if (sibling < size && this.precedes(sibling, priorities[child], arrivals[child] | 0)) child = sibling;
      if (!this.precedes(child, priority, arrival)) break;
      this.move(child, gap);
      gap = child;
    }
    return gap;
  }

  /** Moves the gap at `from` up to where a new entry belongs, and returns that place. */
  private raise(from: int32, priority: number): int32 {
    let gap = from;
    for (; gap > 0 && this.priorities[(gap - 1) >> 1] < priority; gap = (gap - 1) >> 1) this.move((gap - 1) >> 1, gap);
    return gap;
  }

  private precedes(entry: int32, priority: number, arrival: int32): boolean {
    const own = this.priorities[entry];
    return own > priority || (own === priority && this.arrivals[entry] < arrival);
  }

  private move(from: int32, to: int32): void {
    this.commits[to] = this.commits[from];
    this.priorities[to] = this.priorities[from];
    this.arrivals[to] = this.arrivals[from];
  }

  private grow(): void {
    this.commits = withRoomFor(this.commits, this.size + 1);
    this.priorities = withRoomFor(this.priorities, this.size + 1);
    this.arrivals = withRoomFor(this.arrivals, this.size + 1);
  }
}
