// A history, cut into first-parent lines so that each commit is on one `Timeline`. The first commit that is asked about
// starts a line, which grows down as far as questions reach. A later line ends at the commit where it joins another.
import { partitionPoint } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { Mainline } from '../../history/walks/mainline';
import type { CommitTest } from '../../history/walks/walks';
import type { Context } from './context';
import { Timeline } from './timeline';

interface LinePlace {
  timeline: Timeline;
  index: number;
}

export class Timelines {
  private readonly places = new Map<Commit, LinePlace>();

  /** With `main`, every commit must be in that mainline's history, and the mainline's own timeline is shared. */
  constructor(
    private readonly context: Context,
    private readonly main?: { mainline: Mainline; timeline: Timeline },
  ) {}

  placeOf(commit: Commit): LinePlace {
    return this.knownPlaceOf(commit) ?? this.enter(commit, new Timeline(this.context, [commit]));
  }

  /** Grows a line down to its oldest commit that passes the test. Every descendant of such a commit must pass too. */
  oldestIndexOn(timeline: Timeline, isIn: CommitTest): number {
    const { commits } = this.context;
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

  private knownPlaceOf(commit: Commit): LinePlace | undefined {
    if (this.main?.mainline.arrivalOf(commit) !== commit) return this.places.get(commit);
    const { mainline, timeline } = this.main;
    const position = mainline.positionOf(commit);
    const index = partitionPoint(timeline.line.length, (at) => mainline.positionOf(timeline.line[at]) < position);
    return { timeline, index };
  }

  /** The commit is the last of the line. */
  private enter(commit: Commit, timeline: Timeline): LinePlace {
    const place = { timeline, index: timeline.line.length - 1 };
    this.places.set(commit, place);
    return place;
  }
}
