import { type Bytes, compareBytes } from '../base/bytes';

/** The names from `from` up to, and not including, `to`. Lists of ranges are ascending and do not overlap. */
export interface NameRange {
  from: Bytes;
  to: Bytes;
}

/** Not a byte, so it sorts after every name. */
export const BEYOND = '\u0100';

export const withPrefix = (prefix: Bytes): NameRange => ({ from: prefix, to: prefix + BEYOND });

export const exactly = (name: Bytes): NameRange => ({ from: name, to: `${name}\0` });

export const after = (name: Bytes): NameRange => ({ from: `${name}\0`, to: BEYOND });

/** A name and all that lies below it. */
export const subtree = (name: Bytes): NameRange[] =>
  name.endsWith('/') ? [withPrefix(name)] : [exactly(name), withPrefix(`${name}/`)];

/** Takes ranges in any order. */
export function union(ranges: NameRange[]): NameRange[] {
  const merged: NameRange[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => compareBytes(a.from, b.from))) {
    const last = merged.at(-1);
    if (!last || from > last.to) merged.push({ from, to });
    else if (to > last.to) last.to = to;
  }
  return merged;
}

export function intersect(left: NameRange[], right: NameRange[]): NameRange[] {
  const shared: NameRange[] = [];
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    const from = left[l].from > right[r].from ? left[l].from : right[r].from;
    const to = left[l].to < right[r].to ? left[l++].to : right[r++].to;
    if (from < to) shared.push({ from, to });
  }
  return shared;
}

export function subtract(ranges: NameRange[], removed: NameRange[]): NameRange[] {
  const gaps = [...removed, { from: BEYOND }].map(({ from }, i) => ({ from: i ? removed[i - 1].to : '', to: from }));
  return intersect(ranges, gaps);
}
