// A tip's history, arranged as its first-parent line and the side branches that were merged into that line.
//
//     A---B-------M---T      line: T M B A
//          \     /           order: T M Y X B A
//           X---Y            side branch of M: Y X
//
// In the order, each commit of the line is followed by the commits that it merged, and every commit comes before its
// parents. A commit's position is its index there. History is read only as far back as questions reach.
import { partitionPoint } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../ancestry';
import { Marks } from './marks';
import { PaintedDivergence } from './painted-divergence';
import type { Walks } from './walks';

export class Mainline {
  /** The first-parent line as far as it has been read, newest first. */
  readonly line: Commit[] = [];
  /** Each commit's position plus one, so that 0 means "not read yet". */
  private readonly places = new Marks();
  /** For each position, the commit of the line that brought that commit in. */
  private readonly arrivals: Commit[] = [];
  /** For each commit of a side branch, the child through which it was first reached, plus one. */
  private readonly children = new Marks();
  /** The oldest commit of the line so far. The commits that it merged have no positions yet. */
  private floor: Commit;
  private readonly divergence: PaintedDivergence;

  constructor(
    private readonly walks: Walks,
    tip: Commit,
  ) {
    this.divergence = new PaintedDivergence(walks);
    this.append((this.floor = tip), tip);
  }

  has(commit: Commit): boolean {
    return this.places.get(commit) !== 0;
  }

  /** The commit must be the tip or an ancestor of it. */
  positionOf(commit: Commit): number {
    // Each extension has a fixed cost, which is high among many merges, so the line grows by half its length at least.
    while (!this.has(commit)) this.extendTowards(commit, Math.ceil(this.line.length / 2));
    return this.places.get(commit) - 1;
  }

  /** The oldest commit of the line that contains the given commit. */
  arrivalOf(commit: Commit): Commit {
    return this.arrivals[this.positionOf(commit)];
  }

  /** The index in the line of the commit's arrival. */
  indexOf(commit: Commit): number {
    const position = this.positionOf(this.arrivalOf(commit));
    return partitionPoint(this.line.length, (index) => this.positionOf(this.line[index]) < position);
  }

  /** Whether a commit is `base`, which is on the line, or came after it. */
  isSince(base: Commit, commit: Commit): boolean {
    return this.positionOf(commit) <= this.positionOf(base);
  }

  /** The merge that brought in the commit's side branch, or NO_COMMIT for a commit of the line. */
  mergeOf(commit: Commit): Commit {
    const { ancestry } = this.walks.commits;
    if (this.arrivalOf(commit) === commit) return NO_COMMIT;
    let top = commit;
    while (ancestry.firstParent(this.childOf(top)) === top) top = this.childOf(top);
    return this.childOf(top);
  }

  /** Whether `descendant` is or contains `ancestor`. Both must be in the tip's history. */
  reaches(descendant: Commit, ancestor: Commit): boolean {
    const [goal, start] = [this.positionOf(ancestor), this.positionOf(descendant)];
    if (start >= goal || this.arrivals[start] === descendant) return start <= goal;
    const met = new Set([descendant]);
    for (const commit of met) {
      const position = this.places.get(commit) - 1;
      if (position < 0 || position > goal) continue;
      if (position === goal || this.arrivals[position] === commit) return true;
      for (const parent of this.walks.commits.ancestry.parentsOf(commit)) met.add(parent);
    }
    return false;
  }

  private childOf(commit: Commit): Commit {
    return this.children.get(commit) - 1;
  }

  /** Reads the line down to about the target's date. Dates may be wrong, so the caller checks and tries again. */
  private extendTowards(target: Commit, fewestSteps: number): void {
    const { commits } = this.walks;
    const { ancestry } = commits;
    commits.load(target);
    commits.load(this.floor);
    const line = [this.floor];
    for (let commit = this.floor; commit !== target && (commit = ancestry.firstParent(commit)) !== NO_COMMIT;) {
      commits.load(commit);
      if (line.push(commit) > commits.count) throw commits.cycleAt(commit);
      if (line.length > fewestSteps && ancestry.date(commit) < ancestry.date(target)) break;
    }
    const floor = line[line.length - 1];
    const pending = new Set(this.divergence.oneSided(this.floor, floor, false));
    const segments = line
      .slice(0, -1)
      .reverse()
      .map((commit) => this.takeAncestors(commit, pending));
    for (const segment of segments.reverse()) for (const commit of segment) this.append(commit, segment[0]);
    this.append((this.floor = floor), floor);
  }

  /** Moves `top` and its ancestors out of `pending`, and returns them with children before parents. */
  private takeAncestors(top: Commit, pending: Set<Commit>): Commit[] {
    const { ancestry } = this.walks.commits;
    const taken: Commit[] = [];
    pending.delete(top);
    for (const path = [top]; path.length > 0;) {
      const child = path[path.length - 1];
      const parent = ancestry.parentsOf(child).find((commit) => pending.delete(commit));
      if (parent === undefined) taken.push(...path.splice(-1));
      else {
        this.children.set(parent, child + 1);
        path.push(parent);
      }
    }
    return taken.reverse();
  }

  private append(commit: Commit, arrival: Commit): void {
    if (this.has(commit)) return;
    this.places.set(commit, this.arrivals.push(arrival));
    if (commit === arrival) this.line.push(commit);
  }
}
