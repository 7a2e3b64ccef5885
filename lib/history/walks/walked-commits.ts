import type { int32 } from 'bun';
import { withRoomFor } from '../../base/typed-arrays';
import { Ancestry, type Commit } from '../ancestry';
import type { Commits } from '../commits';
import { Marks } from './marks';

/** A commit's number in a `WalkedCommits`. */
export type Node = int32;

/**
 * A copy of the commits that walks have met, numbered in the order in which they were met. A stored graph is in the
 * order of ids, which scatters a line of history all over memory. Walking this copy again reads memory nearly in
 * sequence, which is faster.
 */
export class WalkedCommits extends Ancestry {
  count = 0;
  commit = new Int32Array(0);
  /** One more than each commit's node. */
  private readonly nodes = new Marks();

  constructor(private readonly commits: Commits) {
    super(0);
  }

  nodeOf(commit: Commit): number {
    if (this.nodes.get(commit) !== 0) return this.nodes.get(commit) - 1;
    this.commits.load(commit);
    const node = this.count++;
    this.reserve(this.count);
    this.commit = withRoomFor(this.commit, this.count);
    this.commit[node] = commit;
    this.setDate(node, this.commits.ancestry.date(commit));
    this.nodes.set(commit, this.count);
    return node;
  }

  /** Makes the node's parents known, and tells whether they were not before. */
  expand(node: Node): boolean {
    if (this.isLoaded(node)) return false;
    this.setAllParents(
      node,
      this.commits.ancestry.parentsOf(this.commit[node]).map((parent) => this.nodeOf(parent)),
    );
    return true;
  }
}
