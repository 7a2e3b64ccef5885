import { partitionPoint } from '../base/typed-arrays';
import type { Ref, RefCursor } from './ref';

/** A cursor over refs that are in memory, in name order. The ref that `refAt` gives is valid until its next call. */
export function fixedCursor(count: number, refAt: (index: number) => Ref): RefCursor {
  let [index, end] = [0, 0];
  return {
    seek({ from, to }) {
      [index, end] = [from, to].map((bound) => partitionPoint(count, (i) => refAt(i).compareName(bound) < 0));
    },
    next: () => (index < end ? refAt(index++) : undefined),
  };
}
