// Generation numbers let a walk stop early with certainty, but a commit has one only once all its ancestors are loaded.
//
// No question waits for that. It uses a method that needs no generations, and that method's work earns credit which is
// spent here on loading ancestors. So a few cheap questions load next to nothing, many costly ones end up with
// generations, and neither pays more than about twice what the better choice would have.
import { COST } from '../base/break-even';
import { type Commit, NO_COMMIT } from './ancestry';
import type { Commits } from './commits';

export class Generations {
  /** The depth-first search that is under way, which is finished before another begins. */
  private path: Commit[] = [];
  private credit: number;
  private isBlocked = false;

  constructor(private readonly commits: Commits) {
    // A stored graph usually lacks only the newest commits, and is of little use until they are loaded.
    this.credit = COST.firstCredit + commits.stored.count * COST.walkStep;
  }

  earn(cost: number): void {
    this.credit += cost;
  }

  /** Whether the commit has a generation, after spending what credit there is on that. */
  tryFor(commit: Commit): boolean {
    const { ancestry } = this.commits;
    while (ancestry.generation(commit) === 0 && this.credit > 0 && !this.isBlocked) {
      if (this.path.length === 0) this.path.push(commit);
      const next = this.path[this.path.length - 1];
      this.credit -= ancestry.isLoaded(next) ? 0 : COST.commitParsed;
      // A commit that is missing may lie far below every answer, so it only ends the attempts.
      if (this.commits.tryLoad(next)) this.advance(this.path);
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
    // Merged work is newer than the line it joins, so the last parent first is close to the order of a pack.
    for (let i = 0, parent; (parent = ancestry.parent(commit, i)) !== NO_COMMIT; i++) {
      if (ancestry.generation(parent) === 0) lacking = parent;
      highest = Math.max(highest, ancestry.generation(parent));
    }
    if (lacking === NO_COMMIT) {
      ancestry.setGeneration(commit, highest + 1);
      path.pop();
    } else if (path.push(lacking) > this.commits.count) throw this.commits.cycleAt(commit);
  }
}
