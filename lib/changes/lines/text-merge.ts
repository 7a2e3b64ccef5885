// Whether a three-way merge of text is clean and leaves our side as it is.
import type { Bytes } from '../../base/bytes';
import { findHunks } from './hunks';
import type { Lines, Span } from './span';

const MOST_LINES = 1_000_000;

/** Returns a test for many versions of our text, which gives undefined if Git's result is not known. */
export function textMergeTest(baseText: Bytes, theirText: Bytes): (ourText: Bytes) => boolean | undefined {
  const numbers = new Map<Bytes, number>();
  const [base, theirs] = [baseText, theirText].map((text) =>
    numberLines(text, (line) => numbers.get(line) ?? numbers.set(line, numbers.size).size - 1),
  );
  const theirHunks = base && theirs && findHunks(base, theirs, numbers.size);
  if (!theirHunks) return () => undefined;
  return (ourText) => {
    // A line that only we have matches nothing, so all such lines can share one number.
    const ours = numberLines(ourText, (line) => numbers.get(line) ?? numbers.size);
    const ourHunks = ours && findHunks(base, ours, numbers.size + 1);
    return ourHunks && mergeKeepsOurs(ours, ourHunks, theirs, theirHunks);
  };
}

function mergeKeepsOurs(ours: Lines, ourHunks: Span[], theirs: Lines, theirHunks: Span[]): boolean {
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
function numberLines(text: Bytes, numberOf: (line: Bytes) => number): Lines | undefined {
  const lines: number[] = [];
  for (let start = 0; start < text.length;) {
    const line = text.slice(start, (start = text.indexOf('\n', start) + 1 || text.length));
    if (lines.push(numberOf(line)) > MOST_LINES) return undefined;
  }
  return Int32Array.from(lines);
}

const areEqual = (a: Lines, b: Lines): boolean => a.length === b.length && a.every((line, i) => line === b[i]);
