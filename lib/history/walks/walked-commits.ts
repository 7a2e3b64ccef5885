import { withRoomFor } from '../../base/typed-arrays';
import { Ancestry, type Commit } from '../ancestry';
import type { Commits } from '../commits';

/** A commit's number in a `WalkedCommits`. */
export type Node = number;

/**
 * The commits that walks have met, numbered in the order met. A stored graph is in id order, which scatters history
 * over memory; walking this copy again reads it nearly in sequence.
 */
export class WalkedCommits extends Ancestry {
  count = 0;
  commit = new Int32Array(0);
  /** One more than each commit's node. */
  private nodes = new Int32Array(0);

  constructor(private readonly commits: Commits) {
    super(0);
  }

  nodeOf(commit: Commit): Node {
    this.nodes = withRoomFor(this.nodes, this.commits.count);
    if (this.nodes[commit] !== 0) return this.nodes[commit] - 1;
    this.commits.load(commit);
    const node = this.count++;
    this.reserve(this.count);
    this.commit = withRoomFor(this.commit, this.count);
    this.commit[node] = commit;
    this.date[node] = this.commits.ancestry.date[commit];
    this.nodes[commit] = this.count;
    return node;
  }

  /** Makes the node's parents known, and tells whether they were not before. */
  expand(node: Node): boolean {
    if (this.endEdge[node] !== 0) return false;
    const { ancestry } = this.commits;
    const commit = this.commit[node];
    this.begin(node, this.date[node]);
    for (let edge = ancestry.firstEdge[commit]; edge < ancestry.endEdge[commit]; edge++)
      this.addParent(node, this.nodeOf(ancestry.parents[edge]));
    return true;
  }
}
