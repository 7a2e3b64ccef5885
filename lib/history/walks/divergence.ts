import type { Divergence } from '../../../format/writers/column';
import { withRoomFor } from '../../base/typed-arrays';
import type { Commit } from '../ancestry';
import type { Commits } from '../commits';
import { CommitQueue } from './commit-queue';
import { Trunk } from './trunk';

const [FROM_TIP, FROM_BASE, FROM_BOTH] = [1, 2, 3];
const MOST_TRUNKS = 8;

/** Counts commits ahead and behind. A base gets a `Trunk` once walks against it have cost about as much as one does. */
export class DivergenceCounter {
  private readonly trunks = new Map<Commit, Trunk>();
  private readonly commitsWalked = new Map<Commit, number>();
  private readonly queue = new CommitQueue();
  private sides = new Uint8Array(0);

  constructor(private readonly commits: Commits) {}

  count(tip: Commit, base: Commit): Divergence {
    if (tip === base) return { ahead: 0, behind: 0 };
    this.commits.loadAncestors(tip);
    this.commits.loadAncestors(base);
    return this.trunkOf(base)?.compare(tip) ?? this.walk(tip, base);
  }

  private trunkOf(base: Commit): Trunk | undefined {
    const { trunks } = this;
    if ((this.commitsWalked.get(base) ?? 0) > this.commits.count / 4) {
      if (trunks.size === MOST_TRUNKS) trunks.delete([...trunks.keys()][0]);
      trunks.set(base, new Trunk(this.commits, base));
      this.commitsWalked.delete(base);
    }
    return trunks.get(base);
  }

  /** Descends from both by generation, so a commit's sides are final when it is taken, until only shared ones wait. */
  private walk(tip: Commit, base: Commit): Divergence {
    const { queue } = this;
    const { firstEdge, endEdge, parents, generation } = this.commits.ancestry;
    const sides = (this.sides = withRoomFor(this.sides, this.commits.count));
    const taken = [0, 0, 0, 0];
    queue.clear();
    queue.push(tip, generation[tip]);
    queue.push(base, generation[base]);
    sides[tip] = FROM_TIP;
    sides[base] = FROM_BASE;
    for (let oneSidedWaiting = 2; oneSidedWaiting > 0;) {
      const commit = queue.pop();
      const side = sides[commit];
      sides[commit] = 0;
      taken[side]++;
      if (side !== FROM_BOTH) oneSidedWaiting--;
      for (let edge = firstEdge[commit]; edge < endEdge[commit]; edge++) {
        const parent = parents[edge];
        const before = sides[parent];
        sides[parent] |= side;
        if (before === 0) {
          queue.push(parent, generation[parent]);
          if (side !== FROM_BOTH) oneSidedWaiting++;
        } else if (before !== FROM_BOTH && sides[parent] === FROM_BOTH) oneSidedWaiting--;
      }
    }
    for (const commit of queue.contents()) sides[commit] = 0;
    this.commitsWalked.set(
      base,
      (this.commitsWalked.get(base) ?? 0) + taken[FROM_TIP] + taken[FROM_BASE] + taken[FROM_BOTH],
    );
    return { ahead: taken[FROM_TIP], behind: taken[FROM_BASE] };
  }
}
