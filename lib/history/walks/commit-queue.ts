import { withRoomFor } from '../../base/typed-arrays';
import type { Commit } from '../ancestry';

/** A heap of commits: highest priority first, and first in, first out among equals. */
export class CommitQueue {
  size = 0;
  private commits = new Int32Array(0);
  private priorities = new Float64Array(0);
  private arrivals = new Int32Array(0);
  private arrived = 0;

  clear(): void {
    this.size = this.arrived = 0;
  }

  get highestPriority(): number {
    return this.size > 0 ? this.priorities[0] : -Infinity;
  }

  /** In no particular order. */
  contents(): Int32Array {
    return this.commits.subarray(0, this.size);
  }

  push(commit: Commit, priority: number): void {
    if (this.size === this.commits.length) {
      this.commits = withRoomFor(this.commits, this.size + 1);
      this.priorities = withRoomFor(this.priorities, this.size + 1);
      this.arrivals = withRoomFor(this.arrivals, this.size + 1);
    }
    let at = this.size++;
    for (; at > 0 && this.priorities[(at - 1) >> 1] < priority; at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.commits[at] = commit;
    this.priorities[at] = priority;
    this.arrivals[at] = this.arrived++;
  }

  pop(): Commit {
    const top = this.commits[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = at * 2 + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return top;
  }

  private precedes(a: number, b: number): boolean {
    const { priorities } = this;
    return priorities[a] > priorities[b] || (priorities[a] === priorities[b] && this.arrivals[a] < this.arrivals[b]);
  }

  private move(from: number, to: number): void {
    this.commits[to] = this.commits[from];
    this.priorities[to] = this.priorities[from];
    this.arrivals[to] = this.arrivals[from];
  }
}
