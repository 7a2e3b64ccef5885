// From matched lines to hunks.
//
// Between one matched line and the next is a slot, which holds some changed lines of each text. Where lines repeat, the
// changed lines of a slot could as well lie in its neighbour. They are put where Git would put them: gathered with all
// others that they can reach, and then in the last slot where the other text changes too, or else in the last of all.
import { type Budget, findAnchors, type Lines, type Span } from './anchors';

const STEPS_PER_LINE = 200;
const FEWEST_STEPS = 10_000_000;

/** Undefined where Git's hunks are not known. */
export function findHunks(before: Lines, after: Lines, distinctLines: number): Span[] | undefined {
  const budget = { steps: FEWEST_STEPS + STEPS_PER_LINE * (before.length + after.length) };
  const anchors = findAnchors(before, after, distinctLines, budget);
  if (!anchors) return undefined;
  const removed = new Slots(
    before,
    anchors.map(({ from, to }) => [from, to]),
  );
  const added = new Slots(
    after,
    anchors.map(({ newFrom, newTo }) => [newFrom, newTo]),
  );
  if (!removed.settle(added, budget) || !added.settle(removed, budget)) return undefined;

  const hunks: Span[] = [];
  const [starts, newStarts] = [removed.starts(), added.starts()];
  starts.forEach((from, slot) => {
    const [size, newSize, newFrom] = [removed.sizes[slot], added.sizes[slot], newStarts[slot]];
    if (size + newSize > 0) hunks.push({ from, to: from + size, newFrom, newTo: newFrom + newSize });
  });
  return hunks;
}

/** The changed lines of one text. */
class Slots {
  readonly sizes: Int32Array;
  /** The slot that is being settled, and its first line. */
  private slot = 0;
  private start = 0;

  constructor(
    readonly lines: Lines,
    matched: [from: number, to: number][],
  ) {
    this.sizes = new Int32Array(matched.reduce((count, [from, to]) => count + to - from, 1));
    let [slot, end] = [0, 0];
    for (const [from, to] of matched) {
      this.sizes[slot] = from - end;
      [slot, end] = [slot + to - from, to];
    }
    this.sizes[slot] = lines.length - end;
  }

  starts(): Int32Array {
    let end = -1;
    return this.sizes.map((size) => (end += size + 1) - size);
  }

  /** False if lines end up facing a copy of one of them: Git then compares that slot anew, by another method. */
  settle(other: Slots, budget: Budget): boolean {
    const { sizes, lines } = this;
    const otherStarts = other.starts();
    for (; this.slot < sizes.length; this.start += sizes[this.slot++] + 1) {
      const size = sizes[this.slot];
      if (size === 0) continue;
      const origin = this.start;
      this.place(other.sizes, budget);
      if (budget.steps < 0) return false;
      const { slot, start } = this;
      if (start === origin && sizes[slot] === size) continue;
      const facing = new Set(other.lines.subarray(otherStarts[slot], otherStarts[slot] + other.sizes[slot]));
      if (lines.subarray(start, start + sizes[slot]).some((line) => facing.has(line))) return false;
    }
    return true;
  }

  private place(otherSizes: Int32Array, budget: Budget): void {
    let highest = this.slot;
    for (let gathered = 0; gathered < this.sizes[this.slot] && budget.steps >= 0; budget.steps -= this.slot - highest) {
      gathered = this.sizes[this.slot];
      while (this.canMove(-1)) this.move(-1);
      highest = this.slot;
      while (this.canMove(1)) this.move(1);
    }
    const lastFacing = otherSizes.subarray(highest, this.slot + 1).findLastIndex((size) => size > 0);
    while (lastFacing >= 0 && this.slot > highest + lastFacing) this.move(-1);
  }

  /** The matched line next to the slot must equal the changed line at its far end. */
  private canMove(direction: 1 | -1): boolean {
    const at = direction > 0 ? this.start : this.start - 1;
    const far = at + this.sizes[this.slot];
    return at >= 0 && far < this.lines.length && this.lines[at] === this.lines[far];
  }

  private move(direction: 1 | -1): void {
    const { sizes, slot } = this;
    this.start += direction > 0 ? 1 : -1 - sizes[slot - 1];
    sizes[(this.slot += direction)] += sizes[slot];
    sizes[slot] = 0;
  }
}
