// A history, cut into first-parent lines so that each commit is on one line. The first commit that is asked about starts
// a line, which grows down as far as questions reach. A later line ends at the commit where it joins another.
import { partitionPoint } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Mainline } from './mainline';
import type { CommitTest, Walks } from './walks';

/** Without a mainline to say where a side branch ends, one of more commits than this is given up. */
const LONGEST_SIDE = 40;

/** The commits that a merge brings to a line, each with one of its children. Undefined if they are too many. */
export type SideAt = (index: number) => Map<Commit, Commit> | undefined;

interface Place<Line> {
  line: Line;
  index: number;
}

/** A line is whatever `make` makes of its commits, which are newest first. */
export class Lines<Line extends { commits: Commit[] }> {
  private readonly places = new Map<Commit, Place<Line>>();
  private readonly main: Line;

  /** With a mainline, every commit must be in its history. */
  constructor(
    private readonly walks: Walks,
    private readonly mainline: Mainline | undefined,
    private readonly make: (commits: Commit[], sideAt: SideAt) => Line,
  ) {
    this.main = this.lineOf(mainline?.line ?? []);
  }

  placeOf(commit: Commit): Place<Line> {
    return this.knownPlaceOf(commit) ?? this.enter(commit, this.lineOf([commit]));
  }

  /** Grows a line down to its oldest commit that passes the test. Every descendant of such a commit must pass too. */
  oldestIndexOn(line: Line, isIn: CommitTest): number {
    const { commits } = this.walks;
    for (let last = line.commits[line.commits.length - 1]; isIn(last) && this.places.get(last)?.line === line;) {
      commits.load(last);
      last = commits.ancestry.firstParent(last);
      if (last === NO_COMMIT) break;
      const place = this.knownPlaceOf(last);
      if (place?.line === line) throw commits.cycleAt(last);
      line.commits.push(last);
      if (!place) this.enter(last, line);
    }
    return partitionPoint(line.commits.length, (index) => isIn(line.commits[index])) - 1;
  }

  private lineOf(commits: Commit[]): Line {
    return this.make(commits, (index) => this.sideOf(commits[index], commits[index + 1]));
  }

  private sideOf(merge: Commit, below: Commit): ReturnType<SideAt> {
    const [{ commits }, { mainline, places }] = [this.walks, this];
    const isBrought = (commit: Commit): boolean =>
      mainline
        ? mainline.has(commit) && mainline.positionOf(commit) < mainline.positionOf(below)
        : commit !== below && places.get(commit)?.line !== places.get(merge)?.line;
    const children = new Map([[merge, NO_COMMIT]]);
    for (const child of children.keys()) {
      commits.load(child);
      for (const parent of commits.ancestry.parentsOf(child))
        if (isBrought(parent) && !children.has(parent)) children.set(parent, child);
      if (!mainline && children.size > LONGEST_SIDE) return undefined;
    }
    children.delete(merge);
    return children;
  }

  private knownPlaceOf(commit: Commit): Place<Line> | undefined {
    const isOnMain = this.mainline?.arrivalOf(commit) === commit;
    return isOnMain ? { line: this.main, index: this.mainline.indexOf(commit) } : this.places.get(commit);
  }

  /** The commit is the last of the line. */
  private enter(commit: Commit, line: Line): Place<Line> {
    const place = { line, index: line.commits.length - 1 };
    this.places.set(commit, place);
    return place;
  }
}
