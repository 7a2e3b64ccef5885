import { withRoomFor } from '../../base/typed-arrays';
import type { Commit } from '../ancestry';

/** A number for each commit, 0 until it is set. It grows as commits are met. */
export class Marks {
  private values = new Int32Array(0);

  get(commit: Commit): number {
    return commit < this.values.length ? this.values[commit] : 0;
  }

  set(commit: Commit, value: number): void {
    if (commit >= this.values.length) this.values = withRoomFor(this.values, commit + 1);
    this.values[commit] = value;
  }
}

/** Like `Marks`, with one byte for each commit, so that marks all over history still fit the processor's cache. */
export class Flags {
  private values = new Uint8Array(0);

  get(commit: Commit): number {
    return commit < this.values.length ? this.values[commit] : 0;
  }

  add(commit: Commit, flags: number): void {
    if (commit >= this.values.length) this.values = withRoomFor(this.values, commit + 1);
    this.values[commit] |= flags;
  }
}
