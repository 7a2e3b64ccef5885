// When each path changes along a `Mainline`, which is read as a plain sequence of trees. All refs share it.
//
// It is worked out for a block of commits at a time, and in each only for the directories that are asked about.
import type { Bytes } from '../base/bytes';
import type { Commits } from '../history/commits';
import type { Mainline } from '../history/walks/mainline';
import { type Contents, treeOf } from './contents';
import type { Version } from './version';

const BLOCK_SIZE = 32;

/** A path's version at a position, and at the one before it in time. */
interface Step {
  position: number;
  before: Version;
  after: Version;
}

/** The changes to one path within one block, oldest first. */
class PathSteps {
  readonly steps: Step[] = [];
  /** Positions at which anything below may have changed, since a tree is missing. */
  readonly unknown: number[] = [];
  private children: Map<Bytes, PathSteps> | undefined;

  child(name: Bytes, { trees, lacks }: Contents): PathSteps | undefined {
    if (!this.children) {
      const children = new Map<Bytes, PathSteps>();
      for (const { position, before, after } of this.steps) {
        const differences = lacks.attempt(() => trees.differences(before, after));
        if (!differences) this.unknown.push(position);
        for (const difference of differences ?? []) {
          const child = children.get(difference.name) ?? new PathSteps();
          children.set(difference.name, child);
          child.steps.push({ position, before: difference.before, after: difference.after });
        }
      }
      this.children = children;
    }
    return this.children.get(name);
  }
}

export class Timeline {
  private readonly blocks: ({ end: number; root: PathSteps } | undefined)[] = [];

  constructor(
    private readonly contents: Contents,
    private readonly commits: Commits,
    private readonly mainline: Mainline,
  ) {}

  /** The first position after `position` in time at which the path may differ; -1 if there is none. */
  nextChange(path: Bytes[], position: number): number {
    let next = -1;
    const consider = (candidate: number): void => {
      if (candidate < position && candidate > next) next = candidate;
    };
    for (let block = Math.floor((position - 1) / BLOCK_SIZE); block >= 0 && next < 0; block--) {
      let node: PathSteps | undefined = this.rootOf(block);
      for (let depth = 0; node && depth < path.length; depth++) {
        const parent: PathSteps = node;
        node = parent.child(path[depth], this.contents);
        parent.unknown.forEach(consider);
      }
      for (const step of node?.steps ?? []) consider(step.position);
    }
    return next;
  }

  private rootOf(block: number): PathSteps {
    const { order } = this.mainline;
    const end = Math.min((block + 1) * BLOCK_SIZE, order.length - 1);
    const known = this.blocks[block];
    if (known?.end === end) return known.root;
    const root = new PathSteps();
    for (
      let position = end - 1, before = treeOf(this.commits, order[end]);
      position >= block * BLOCK_SIZE;
      position--
    ) {
      const after = treeOf(this.commits, order[position]);
      if (after !== before) root.steps.push({ position, before, after });
      before = after;
    }
    this.blocks[block] = { end, root };
    return root;
  }
}
