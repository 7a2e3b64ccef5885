// Whether a three-way merge of text is clean and leaves our side as it is.
import type { Bytes } from '../../base/bytes';
import { findHunks } from './hunks';
import type { Lines, Span } from './span';

const MOST_LINES = 1_000_000;

/** Returns undefined if Git's result is not known. */
export function mergeKeepsOurs(baseText: Bytes, ourText: Bytes, theirText: Bytes): boolean | undefined {
  const numbers = new Map<Bytes, number>();
  const [base, ours, theirs] = [baseText, ourText, theirText].map((text) => numberLines(text, numbers));
  if (!base || !ours || !theirs) return undefined;
  const [ourHunks, theirHunks] = [ours, theirs].map((side) => findHunks(base, side, numbers.size));
  if (!ourHunks || !theirHunks) return undefined;

  // The merged text is compared with ours piece by piece. Among repeated lines, two hunks of theirs can cancel out.
  let [compared, taken] = [0, 0];
  const continuesOurs = (piece: Lines): boolean => areEqual(piece, ours.subarray(compared, (compared += piece.length)));
  for (const [our, their] of clusters(ourHunks, theirHunks)) {
    if (!their.isChanged) continue;
    const theirLines = theirs.subarray(their.from, their.to);
    if (our.isChanged && !areEqual(ours.subarray(our.from, our.to), theirLines)) return false;
    if (!continuesOurs(ours.subarray(taken, our.from)) || !continuesOurs(theirLines)) return false;
    taken = our.to;
  }
  return compared === taken;
}

/** One side's lines for a stretch of the base. */
interface Stretch {
  from: number;
  to: number;
  isChanged: boolean;
}

/** Hunks that overlap or touch form one cluster. A cluster conflicts if both sides change it, in different ways. */
function* clusters(...hunksOfSides: [Span[], Span[]]): Generator<Stretch[]> {
  const hunks = hunksOfSides
    .flatMap((list, side) => list.map((hunk) => ({ ...hunk, side })))
    .sort((a, b) => a.from - b.from);
  const shifts = [0, 0];
  for (let next = 0; next < hunks.length;) {
    let end = hunks[next].from;
    const stretches = shifts.map((shift) => ({ from: end + shift, to: 0, isChanged: false }));
    for (; next < hunks.length && hunks[next].from <= end; next++) {
      const { side, to, newTo } = hunks[next];
      [end, shifts[side], stretches[side].isChanged] = [Math.max(end, to), newTo - to, true];
    }
    yield stretches.map((stretch, side) => ({ ...stretch, to: end + shifts[side] }));
  }
}

/** A last line without a newline differs from the same line with one. Returns undefined if there are too many lines. */
function numberLines(text: Bytes, numbers: Map<Bytes, number>): Lines | undefined {
  const lines: number[] = [];
  for (let start = 0; start < text.length;) {
    const line = text.slice(start, (start = text.indexOf('\n', start) + 1 || text.length));
    const number = numbers.get(line) ?? numbers.set(line, numbers.size).size - 1;
    if (lines.push(number) > MOST_LINES) return undefined;
  }
  return Int32Array.from(lines);
}

const areEqual = (a: Lines, b: Lines): boolean => a.length === b.length && a.every((line, i) => line === b[i]);
