import type { Divergence } from '../../../format/writers/column';
import { BreakEven, COST } from '../../base/break-even';
import { withRoomFor } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../ancestry';
import { GenerationQueue } from './generation-queue';
import { PaintedDivergence } from './painted-divergence';
import { Trunk } from './trunk';
import type { Walks } from './walks';

const [FROM_TIP, FROM_BASE, FROM_BOTH] = [1, 2, 3];
const MOST_TRUNKS = 8;

/**
 * Counts ahead and behind: the commits that a tip has and a base lacks, and the reverse.
 *
 * There are three methods, and the cheapest that applies is used. Without generation numbers, `PaintedDivergence` walks
 * by date. With them, `walk` goes by generation. A base that many tips are compared with gets a `Trunk`.
 */
export class DivergenceCounter {
  private readonly trunks = new Map<Commit, Trunk>();
  private readonly untilTrunk = new Map<Commit, BreakEven>();
  private readonly queue = new GenerationQueue();
  private readonly painted: PaintedDivergence;
  private sides = new Uint8Array(0);

  constructor(private readonly walks: Walks) {
    this.painted = new PaintedDivergence(walks);
  }

  /** See `PaintedDivergence` for `trustsDates`. */
  count(tip: Commit, base: Commit, trustsDates = false): Divergence {
    const { commits, generations } = this.walks;
    if (tip === base) return { ahead: 0, behind: 0 };
    if (commits.ancestry.generation(tip) === 0 && !generations.tryFor(base))
      return this.painted.count(tip, base, trustsDates);
    // One side has a generation, and so do all its ancestors. A commit without a generation is therefore on the other
    // side only. It has to be loaded to be counted, so giving it a generation costs nothing extra.
    generations.require(tip);
    generations.require(base);
    return this.trunks.get(base)?.compare(tip) ?? this.walk(tip, base);
  }

  /**
   * Walks down from both commits, highest generation first, until only shared commits are queued. In that order a
   * commit is taken after all its children, so by then it is known which sides reach it.
   */
  private walk(tip: Commit, base: Commit): Divergence {
    const { queue } = this;
    const { commits } = this.walks;
    const { ancestry } = commits;
    let sides = (this.sides = withRoomFor(this.sides, commits.count));
    const taken = [0, 0, 0, 0];
    queue.restart(Math.max(ancestry.generation(tip), ancestry.generation(base)));
    queue.push(tip, ancestry.generation(tip));
    queue.push(base, ancestry.generation(base));
    sides[tip] = FROM_TIP;
    sides[base] = FROM_BASE;
    for (let oneSidedWaiting = 2; oneSidedWaiting > 0;) {
      const commit = queue.pop();
      const side = sides[commit];
      taken[side]++;
      if (side !== FROM_BOTH) oneSidedWaiting--;
      for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) {
        // Reading a row of a stored graph gives numbers to its parents.
        if (parent >= sides.length) sides = this.sides = withRoomFor(sides, commits.count);
        const before = sides[parent];
        sides[parent] |= side;
        if (before === 0) {
          queue.push(parent, ancestry.generation(parent));
          if (side !== FROM_BOTH) oneSidedWaiting++;
        } else if (before !== FROM_BOTH && sides[parent] === FROM_BOTH) oneSidedWaiting--;
      }
    }
    const { pushed } = queue;
    for (let i = 0; i < pushed.length; i++) sides[pushed[i]] = 0;
    this.considerTrunk(base, taken[FROM_TIP] + taken[FROM_BASE] + taken[FROM_BOTH]);
    return { ahead: taken[FROM_TIP], behind: taken[FROM_BASE] };
  }

  private considerTrunk(base: Commit, steps: number): void {
    const { trunks, untilTrunk } = this;
    const { commits } = this.walks;
    const breakEven =
      untilTrunk.get(base) ??
      new BreakEven(Math.max(commits.count, commits.stored.count) * COST.trunkCommit + commits.priceOfWholeGraph);
    untilTrunk.set(base, breakEven);
    if (!breakEven.spend(steps * COST.walkStep)) return;
    if (trunks.size === MOST_TRUNKS) trunks.delete([...trunks.keys()][0]);
    trunks.set(base, new Trunk(commits, base));
    untilTrunk.delete(base);
  }
}
