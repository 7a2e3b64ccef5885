// A commit's history in one order, from the tip backwards, which grows only as far as it is asked about.
//
// Each commit of the first-parent line is followed by those that it brought in, and every commit precedes its parents.
import { type Commit, NO_COMMIT } from '../ancestry';
import { Marks } from './marks';
import { PaintedDivergence } from './painted-divergence';
import type { Walks } from './walks';

export class Mainline {
  readonly order: Commit[] = [];
  /** A position plus one. */
  private readonly places = new Marks();
  /** By position, the commit of the line that brought it in. */
  private readonly arrivals: Commit[] = [];
  /** The lowest commit of the line so far. It is last in the order; what it brought in is not yet there. */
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
    for (let fewestSteps = 1; !this.has(commit); fewestSteps *= 2) this.extendTowards(commit, fewestSteps);
    return this.places.get(commit) - 1;
  }

  /** The first commit on the line that holds this one. */
  arrivalOf(commit: Commit): Commit {
    return this.arrivals[this.positionOf(commit)];
  }

  reaches(descendant: Commit, ancestor: Commit): boolean {
    const goal = this.positionOf(ancestor);
    const met = new Set([descendant]);
    this.positionOf(descendant);
    for (const commit of met) {
      const position = this.places.get(commit) - 1;
      if (position < 0 || position > goal) continue;
      if (position === goal || this.arrivals[position] === commit) return true;
      for (const parent of this.walks.commits.ancestry.parentsOf(commit)) met.add(parent);
    }
    return false;
  }

  /** Dates only suggest how far to go. */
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
      const parent = ancestry.parentsOf(path[path.length - 1]).find((commit) => pending.delete(commit));
      if (parent === undefined) taken.push(...path.splice(-1));
      else path.push(parent);
    }
    return taken.reverse();
  }

  private append(commit: Commit, arrival: Commit): void {
    if (this.has(commit)) return;
    this.places.set(commit, this.order.push(commit));
    this.arrivals.push(arrival);
  }
}
