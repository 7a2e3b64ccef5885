// Works out generation numbers, as far as they pay for themselves.
//
// A generation number tells a walk for certain when it can stop. But a commit has a generation only once all its
// ancestors are loaded, which can take seconds. So a question starts with a method that needs no generations, and each
// step of that method earns credit. The credit is spent here on loading ancestors. A few cheap questions then load next
// to nothing, and many costly questions end up with generations. Neither pays more than about twice what the better
// choice would have cost.
import { COST } from '../base/break-even';
import { type Commit, NO_COMMIT } from './ancestry';
import type { Commits } from './commits';

export class Generations {
  /** The path of the depth-first search that is under way. That search is finished before another begins. */
  private path: Commit[] = [];
  private credit: number;
  private isBlocked = false;

  constructor(private readonly commits: Commits) {
    this.credit = COST.firstCredit;
    this.noteGraph();
    // An earlier query has spent its credit on these commits. A small query that is repeated should not load a few
    // more ancestors each time.
    if (commits.numbering.ids.size > 0) this.credit = -COST.negligible;
  }

  /** A stored graph usually lacks only the newest commits, and is of little use until they are loaded. */
  noteGraph(): void {
    this.credit = Math.max(this.credit, 0) + this.commits.stored.count * COST.walkStep;
    this.path = [];
    this.isBlocked = false;
  }

  earn(cost: number): void {
    this.credit += cost;
  }

  /** Spends the available credit on finding the commit's generation, and tells whether the commit now has one. */
  tryFor(commit: Commit): boolean {
    const { ancestry } = this.commits;
    while (ancestry.generation(commit) === 0 && this.credit > 0 && !this.isBlocked) {
      const { path } = this;
      if (path.length === 0) path.push(commit);
      const next = path[path.length - 1];
      this.credit -= ancestry.isLoaded(next) ? 0 : COST.commitParsed;
      // A missing commit may lie far below anything that the answer needs, so it stops this work without failing.
      if (this.commits.tryLoad(next)) this.advance(path);
      else this.isBlocked = true;
    }
    return ancestry.generation(commit) !== 0;
  }

  /** Loads every ancestor, whatever that costs. */
  require(commit: Commit): void {
    if (this.commits.ancestry.generation(commit) !== 0) return;
    const path = [commit];
    while (path.length > 0) {
      this.commits.load(path[path.length - 1]);
      this.advance(path);
    }
  }

  /** Gives the last commit of the path its generation, or extends the path to a parent that has none. */
  private advance(path: Commit[]): void {
    const { ancestry } = this.commits;
    const commit = path[path.length - 1];
    let highest = 0;
    let lacking = NO_COMMIT;
    // Merged work is newer than the line it joins, so taking the last parent first reads a pack nearly in order.
    for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) {
      if (ancestry.generation(parent) === 0) lacking = parent;
      highest = Math.max(highest, ancestry.generation(parent));
    }
    if (lacking === NO_COMMIT) {
      // A graph that was opened meanwhile may have given it one.
      ancestry.setGeneration(commit, ancestry.generation(commit) || highest + 1);
      path.pop();
    } else if (path.push(lacking) > this.commits.count) throw this.commits.cycleAt(commit);
  }
}
