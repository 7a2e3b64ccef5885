// The three-way merge of text.
import type { Bytes } from '../../base/bytes';
import { findHunks } from './hunks';
import { LineNumbers, type NumberedText } from './numbered-lines';
import type { Span } from './span';

export const CONFLICT = Symbol('conflict');

/** The merged text. Undefined if Git's result is not known. */
export type MergedText = Bytes | typeof CONFLICT | undefined;

/** Returns a function that merges their change into any version of our text. */
export function textMerger(baseText: Bytes, theirText: Bytes): (ourText: Bytes) => MergedText {
  const numbers = new LineNumbers();
  const [base, theirs] = [numbers.learn(baseText), numbers.learn(theirText)];
  const theirHunks = base && theirs && findHunks(base.lines, theirs.lines, numbers.count);
  if (!theirHunks) return () => undefined;
  return (ourText) => {
    const ours = numbers.lookUp(ourText);
    const ourHunks = ours && findHunks(base.lines, ours.lines, numbers.count);
    return ourHunks && mergeHunks(ours, ourHunks, theirs, theirHunks);
  };
}

function mergeHunks(ours: NumberedText, ourHunks: Span[], theirs: NumberedText, theirHunks: Span[]): MergedText {
  const linesOf = ({ text, starts }: NumberedText, from: number, to?: number): Bytes =>
    text.slice(starts[from], to === undefined ? undefined : starts[to]);
  let [merged, taken] = ['', 0];
  for (const [our, their] of clusters(ourHunks, theirHunks)) {
    if (!their.isChanged) continue;
    const theirLines = linesOf(theirs, their.from, their.to);
    if (our.isChanged && linesOf(ours, our.from, our.to) !== theirLines) return CONFLICT;
    merged += linesOf(ours, taken, our.from) + theirLines;
    taken = our.to;
  }
  return merged + linesOf(ours, taken);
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
