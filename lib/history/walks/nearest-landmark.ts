import type { int32 } from 'bun';
import { withRoomFor } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { CommitQueue } from './commit-queue';
import { type Node, WalkedCommits } from './walked-commits';

const MOST_CANDIDATES = 10;
/** In the bits below this one, bit `n` says that candidate `n` reaches the commit. */
const QUEUED = 1 << MOST_CANDIDATES;
const PASSED = QUEUED << 1;

export interface Landmarks {
  has: (commit: Commit) => boolean;
  /** The search for candidates ends once it has this many. */
  count: number;
  /** The search may also end early, but only once it has met one of these. */
  isAnnotated: (commit: Commit) => boolean;
}

export interface Nearest {
  landmark: Commit;
  /** Commits passed that the landmark does not hold. */
  depth: number;
}

const leaderOf = (depths: number[]): number => depths.indexOf(Math.min(...depths));

/**
 * Finds the tag that `git describe` would name a commit after. A landmark is a commit that has such a tag.
 *
 * Git's choice depends on the order of its walk, which takes the newest commit first, and on where the walk gives up.
 * Both are followed here, because the truly nearest tag is sometimes another.
 */
export class LandmarkSearch {
  private readonly queue = new CommitQueue();
  private readonly graph: WalkedCommits;
  private marks = new Int32Array(0);
  private marked = new Int32Array(0);
  private markedCount: int32 = 0;

  constructor(
    commits: Commits,
    private readonly landmarks: Landmarks,
  ) {
    this.graph = new WalkedCommits(commits);
  }

  nearest(start: Commit): Nearest | undefined {
    this.restartAt(this.graph.nodeOf(start) | 0);
    const { candidates, depths } = this.gatherCandidates();
    if (candidates.length === 0) return undefined;
    const leader = leaderOf(depths);
    return { landmark: candidates[leader], depth: depths[leader] + this.countRemaining(1 << leader) };
  }

  private restartAt(node: Node): void {
    const { marks, marked, markedCount } = this;
    for (let i = 0; i < markedCount; i++) marks[marked[i]] = 0;
    this.markedCount = 0;
    this.makeRoom();
    this.queue.clear();
    this.enqueue(node);
  }

  private gatherCandidates(): { candidates: Commit[]; depths: number[] } {
    const { queue, landmarks, graph } = this;
    const enough = Math.min(MOST_CANDIDATES, landmarks.count);
    const candidates: Commit[] = [];
    const depths: number[] = [];
    for (let passed = 0, nextLook = 0; queue.size > 0; passed++) {
      if (passed >= nextLook && candidates.length > 0) {
        // Once the best candidate reaches every queued commit, its depth is final and no other candidate can overtake
        // it.
        if (this.countUnreached(1 << leaderOf(depths)) === 0) break;
        nextLook = passed + queue.size + 8;
      }
      const node = queue.pop() | 0;
      if (candidates.length === enough) {
        queue.push(node, graph.date(node));
        break;
      }
      if (landmarks.has(graph.commit[node])) {
        this.marks[node] |= 1 << candidates.length;
        candidates.push(graph.commit[node]);
        depths.push(passed);
      }
      const reachedBy = this.marks[node];
      for (let n = 0; n < depths.length; n++) depths[n] += ~(reachedBy >> n) & 1;
      if (queue.size === 0 && candidates.some(landmarks.isAnnotated) && reachesAllLeaders(reachedBy, depths)) break;
      this.passOn(node, 0);
    }
    return { candidates, depths };
  }

  /** Walks on until the chosen candidate, given as its bit, reaches every queued commit. */
  private countRemaining(chosen: number): number {
    const { queue } = this;
    let count = 0;
    for (let unreached = this.countUnreached(chosen); unreached > 0;) {
      const node = queue.pop() | 0;
      const isUnreached = this.marks[node] & chosen ? 0 : 1;
      count += isUnreached;
      unreached += this.passOn(node, chosen | 0) - isUnreached;
    }
    return count;
  }

  private countUnreached(candidateBit: number): number {
    const waiting = this.queue.contents();
    let count = 0;
    for (let i = 0; i < waiting.length; i++) if (!(this.marks[waiting[i]] & candidateBit)) count++;
    return count;
  }

  /** Hands a commit's marks to its parents. Returns the change in how many waiting commits lack the `watched` bit. */
  private passOn(node: Node, watched: int32): int32 {
    if (this.graph.expand(node)) this.makeRoom();
    const { graph, marks } = this;
    const inherited = marks[node];
    marks[node] |= PASSED;
    let change = 0;
    for (let i = 1, parent = graph.firstParent(node); parent !== NO_COMMIT; parent = graph.parent(node, i++)) {
      if (marks[parent] === 0) {
        this.enqueue(parent);
        change++;
      }
      if (inherited & watched && !(marks[parent] & (watched | PASSED))) change--;
      marks[parent] |= inherited;
    }
    return change | 0;
  }

  private makeRoom(): void {
    this.marks = withRoomFor(this.marks, this.graph.count);
    this.marked = withRoomFor(this.marked, this.graph.count);
  }

  private enqueue(node: Node): void {
    this.marks[node] = QUEUED;
    this.marked[this.markedCount] = node;
    this.markedCount = (this.markedCount + 1) | 0;
    this.queue.push(node, this.graph.date(node));
  }
}

function reachesAllLeaders(reachedBy: number, depths: number[]): boolean {
  const least = Math.min(...depths);
  return depths.every((depth, n) => depth > least || (reachedBy >> n) & 1);
}
