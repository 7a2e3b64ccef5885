// A history, cut into first-parent lines so that each commit is on one `Timeline`. The first commit that is asked about
// starts a line, which grows down as far as questions reach. A later line ends at the commit where it joins another.
import { RecentCache } from '../base/recent-cache';
import { partitionPoint } from '../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { Mainline } from '../history/walks/mainline';
import type { CommitTest } from '../history/walks/walks';
import { type Contents, treeOf } from './contents';
import type { Move } from './renames';
import { Side } from './side';
import { Timeline } from './timeline';
import { ABSENT, type Path } from './version';

const CACHED_FILES = 30_000;

export interface Place {
  timeline: Timeline;
  index: number;
}

export class Timelines {
  private readonly places = new Map<Commit, Place>();
  /** What a commit did to its first parent. Many changes lose their files in the same few commits. */
  private readonly steps = new RecentCache<Commit, Side>(
    CACHED_FILES,
    (step) => step.files().size,
    (commit) => {
      const { commits } = this;
      return new Side(
        this.contents,
        treeOf(commits, commits.ancestry.firstParent(commit)),
        treeOf(commits, commit),
        () => false,
      );
    },
  );

  /** With `main`, every commit must be in that mainline's history, and the mainline's own timeline is shared. */
  constructor(
    private readonly contents: Contents,
    private readonly commits: Commits,
    private readonly main?: { mainline: Mainline; timeline: Timeline },
  ) {}

  placeOf(commit: Commit): Place {
    return this.knownPlaceOf(commit) ?? this.enter(commit, new Timeline(this.contents, this.commits, [commit]));
  }

  /** The oldest commit of a line that passes a test, which descendants inherit. That commit may be on another line too. */
  oldestIndexOn(timeline: Timeline, isIn: CommitTest): number {
    const { commits } = this;
    const { line } = timeline;
    for (let last = line[line.length - 1]; isIn(last) && this.places.get(last)?.timeline === timeline;) {
      commits.load(last);
      last = commits.ancestry.firstParent(last);
      if (last === NO_COMMIT) break;
      const place = this.knownPlaceOf(last);
      if (place?.timeline === timeline) throw commits.cycleAt(last);
      line.push(last);
      if (!place) this.enter(last, timeline);
    }
    return partitionPoint(line.length, (index) => isIn(line[index])) - 1;
  }

  /**
   * The last place that a file has had, going by each commit that moved it, as `git log --follow` does. The file is
   * followed to each of the commits in turn. Undefined if it was gone before the part of the line that has been read.
   */
  follow(path: Path, stops: Commit[]): Move | undefined {
    let last: Move & { to: Path } = { to: path, isCertain: true, isRename: true };
    for (const stop of stops) {
      const tree = treeOf(this.commits, stop);
      for (const met = new Set<Commit>(); this.contents.trees.versionAt(tree, last.to) === ABSENT;) {
        const mover = this.lastToChange(last.to, stop);
        if (mover === NO_COMMIT || met.has(mover)) return undefined;
        met.add(mover);
        const { to, isCertain, isRename = isCertain } = this.steps.get(mover).moveOf(last.to);
        if (!to) return stop === stops.at(-1) ? last : undefined;
        last = { to, isCertain: last.isCertain && isCertain, isRename: last.isRename === true && isRename };
      }
    }
    return last;
  }

  private lastToChange(path: Path, start: Commit): Commit {
    for (let place = this.placeOf(start); ;) {
      const { timeline, index } = place;
      const found = timeline.lastChange(path, index);
      if (found >= 0) return timeline.line[found];
      place = this.placeOf(timeline.line[timeline.line.length - 1]);
      if (place.timeline === timeline) return NO_COMMIT;
    }
  }

  private knownPlaceOf(commit: Commit): Place | undefined {
    if (this.main?.mainline.arrivalOf(commit) !== commit) return this.places.get(commit);
    const { mainline, timeline } = this.main;
    const position = mainline.positionOf(commit);
    return {
      timeline,
      index: partitionPoint(timeline.line.length, (at) => mainline.positionOf(timeline.line[at]) < position),
    };
  }

  /** The commit is the last of the line. */
  private enter(commit: Commit, timeline: Timeline): Place {
    const place = { timeline, index: timeline.line.length - 1 };
    this.places.set(commit, place);
    return place;
  }
}
