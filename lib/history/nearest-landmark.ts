import { withRoomFor } from '../base/typed-arrays';
import type { Commit } from './ancestry';
import { CommitQueue } from './commit-queue';
import type { Commits } from './commits';

const MOST_CANDIDATES = 10;
/** Below it, bit `n` says that candidate `n` reaches the commit. */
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

/**
 * The search of `git describe`. Its result is defined by the order of the walk, newest commit first, and by where the
 * walk gives up; a true shortest distance would name other tags than Git does.
 */
export class LandmarkSearch {
  private readonly queue = new CommitQueue();
  private marks = new Int32Array(0);
  private marked: Commit[] = [];

  constructor(
    private readonly commits: Commits,
    private readonly landmarks: Landmarks,
  ) {}

  nearest(start: Commit): Nearest | undefined {
    for (const commit of this.marked) this.marks[commit] = 0;
    this.marked = [];
    this.queue.clear();
    this.enqueue(start);

    const { candidates, depths } = this.gatherCandidates();
    if (candidates.length === 0) return undefined;
    const best = depths.indexOf(Math.min(...depths));
    return { landmark: candidates[best], depth: depths[best] + this.countRemaining(1 << best) };
  }

  private gatherCandidates(): { candidates: Commit[]; depths: number[] } {
    const { queue, landmarks } = this;
    const enough = Math.min(MOST_CANDIDATES, landmarks.count);
    const candidates: Commit[] = [];
    const depths: number[] = [];
    for (let passed = 0; queue.size > 0; passed++) {
      const commit = queue.pop();
      if (candidates.length === enough) {
        queue.push(commit, this.commits.ancestry.date[commit]);
        break;
      }
      if (landmarks.has(commit)) {
        this.marks[commit] |= 1 << candidates.length;
        candidates.push(commit);
        depths.push(passed);
      }
      const reachedBy = this.marks[commit];
      for (let n = 0; n < depths.length; n++) depths[n] += ~(reachedBy >> n) & 1;
      if (queue.size === 0 && candidates.some(landmarks.isAnnotated)) {
        const least = Math.min(...depths);
        if (depths.every((depth, n) => depth > least || (reachedBy >> n) & 1)) break;
      }
      this.passOn(commit, 0);
    }
    return { candidates, depths };
  }

  /** Goes on until the chosen candidate, given as its bit, reaches all that waits. */
  private countRemaining(chosen: number): number {
    const { queue } = this;
    let count = 0;
    let unreached = queue.contents().filter((commit) => !(this.marks[commit] & chosen)).length;
    while (unreached > 0) {
      const commit = queue.pop();
      if (!(this.marks[commit] & chosen)) {
        count++;
        unreached--;
      }
      unreached += this.passOn(commit, chosen);
    }
    return count;
  }

  /** Hands a commit's marks to its parents. Returns the change in how many waiting commits lack the `watched` bit. */
  private passOn(commit: Commit, watched: number): number {
    const { ancestry } = this.commits;
    const inherited = (this.marks[commit] |= PASSED) & ~PASSED;
    let change = 0;
    for (let edge = ancestry.firstEdge[commit]; edge < ancestry.endEdge[commit]; edge++) {
      const parent = ancestry.parents[edge];
      if (parent >= this.marks.length || this.marks[parent] === 0) {
        this.enqueue(parent);
        change++;
      }
      if (inherited & watched && !(this.marks[parent] & (watched | PASSED))) change--;
      this.marks[parent] |= inherited;
    }
    return change;
  }

  private enqueue(commit: Commit): void {
    this.commits.load(commit);
    if (commit >= this.marks.length) this.marks = withRoomFor(this.marks, this.commits.count);
    this.marks[commit] = QUEUED;
    this.marked.push(commit);
    this.queue.push(commit, this.commits.ancestry.date[commit]);
  }
}
