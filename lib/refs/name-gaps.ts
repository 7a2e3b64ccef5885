import type { Bytes } from '../base/bytes';
import { partitionPoint } from '../base/typed-arrays';
import { BEYOND, type NameRange } from './name-range';
import type { RefCursor } from './ref';

const MOST_GAPS = 8192;

/**
 * Remembers the stretches of names in which no ref exists.
 *
 * Before `%(refname:short)` prints `main`, it asks whether `refs/tags/main` and other such rivals exist. Nearly none
 * do. One seek finds the next ref that does exist, and so answers for all the names before that ref.
 */
export class NameGaps {
  private gaps: NameRange[] = [];

  constructor(private readonly cursor: RefCursor) {}

  /** The first stored name that is not before `name`. */
  nextName(name: Bytes): Bytes {
    const { gaps } = this;
    const index = partitionPoint(gaps.length, (i) => gaps[i].to <= name);
    const known = gaps.at(index);
    if (known && known.from <= name) return known.to;

    this.cursor.seek({ from: name, to: BEYOND });
    const next = this.cursor.next()?.name ?? BEYOND;
    if (next <= name) return name;
    if (known && known.to <= next) known.from = name;
    else if (gaps.length < MOST_GAPS) gaps.splice(index, 0, { from: name, to: next });
    else this.gaps = [];
    return next;
  }
}
