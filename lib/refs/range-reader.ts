import type { NameRange } from './name-range';
import type { Ref, RefCursor } from './ref';

/** Takes a cursor through a list of ranges. */
export class RangeReader {
  private index = -1;

  constructor(
    private readonly cursor: RefCursor,
    private readonly ranges: NameRange[],
  ) {}

  next(): Ref | undefined {
    for (;;) {
      const ref = this.index < 0 ? undefined : this.cursor.next();
      if (ref || this.index + 1 >= this.ranges.length) return ref;
      this.cursor.seek(this.ranges[++this.index]);
    }
  }

  *[Symbol.iterator](): Generator<Ref> {
    for (let ref = this.next(); ref; ref = this.next()) yield ref;
  }
}
