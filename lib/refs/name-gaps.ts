import type { Bytes } from '../../format/bytes';
import { BEYOND, type NameRange } from './name-range';
import type { RefCursor } from './ref';

const MOST_GAPS = 8192;

/**
 * Remembers stretches of names that hold no ref. Shortening `refs/heads/x` asks about `refs/tags/x` and three more
 * names; one seek that finds the next real ref answers the same question for every name up to it.
 */
export class NameGaps {
  private gaps: NameRange[] = [];

  constructor(private readonly cursor: RefCursor) {}

  mayExist(name: Bytes): boolean {
    const { gaps } = this;
    let low = 0;
    for (let high = gaps.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (gaps[middle].to <= name) low = middle + 1;
      else high = middle;
    }
    const known = gaps.at(low);
    if (known && known.from <= name) return false;

    this.cursor.seek({ from: name, to: BEYOND });
    const next = this.cursor.next()?.name ?? BEYOND;
    if (next <= name) return true;
    if (known && known.to <= next) known.from = name;
    else if (gaps.length < MOST_GAPS) gaps.splice(low, 0, { from: name, to: next });
    else this.gaps = [];
    return false;
  }
}
