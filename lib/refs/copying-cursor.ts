import type { int32 } from 'bun';
import { OutputBuffer } from '../base/output-buffer';
import type { NameRange } from './name-range';
import type { Ref, RefCursor, RunCursor } from './ref';

/**
 * Makes runs for a cursor that overwrites each ref with the next, by copying the refs. If that cursor fails, the run
 * keeps the refs that came before, and the following call of `next` throws.
 */
export class CopyingCursor implements RunCursor {
  private readonly names = new OutputBuffer();
  private isAtEnd = false;
  private failure: { error: unknown } | undefined;

  constructor(private readonly stored: RefCursor) {}

  seek(range: NameRange): void {
    this.isAtEnd = false;
    this.failure = undefined;
    this.stored.seek(range);
  }

  next(): Ref | undefined {
    if (this.failure) throw this.failure.error;
    return this.isAtEnd ? undefined : this.stored.next();
  }

  nextRun(refs: Ref[]): int32 {
    if (this.isAtEnd) return 0;
    const { stored, names } = this;
    names.length = 0;
    let count: int32 = 0;
    try {
      for (; count < refs.length; count = (count + 1) | 0) {
        const ref = stored.next();
        if (!ref) break;
        refs[count].copyFrom(ref, names);
      }
    } catch (error) {
      this.failure = { error };
    }
    this.isAtEnd = count < refs.length;
    return count;
  }
}
