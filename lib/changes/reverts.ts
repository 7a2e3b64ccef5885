// Whether a change that came into a history was later reverted, and did not come back.
//
// The change counts as reverted from a commit where reverting it would change nothing, until a commit where applying it
// again would change nothing. A revert must undo every file, so one file that is not undone rules out every commit up to
// the next that changes this file. The search leaps there, and `PathChange` sees to it that quiet files get their turn.
import { once } from '../base/once';
import { partitionPoint } from '../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { CommitTest } from '../history/walks/walks';
import { Change, type Trial } from './change';
import { type Contents, treeOf } from './contents';
import type { Timeline } from './timeline';
import type { Timelines } from './timelines';
import { ABSENT, type Path, type Version } from './version';

/**
 * - `perhaps-reverted`: every file looks reverted, but the answer depends on renames that are in doubt.
 * - `unchecked`: a partial clone lacks an object that would tell.
 */
export type Fate = 'reverted' | 'perhaps-reverted' | 'unchecked' | 'stands';

const WORST_FIRST: Fate[] = ['reverted', 'perhaps-reverted', 'unchecked', 'stands'];

/** The fate for each kind of obstacle to calling the change undone. */
const FATES = { doubt: 'perhaps-reverted', 'missing-object': 'unchecked', certain: 'stands' } as const;

export interface Arrival {
  before: Version;
  after: Version;
  /** Whether the change has come into a commit's history. */
  isIn: CommitTest;
}

/** What one commit showed. It holds for later commits too, until one of them changes a path of an obstacle. */
interface Look {
  fate: Fate;
  applying?: Trial | undefined;
  reverting?: Trial | undefined;
}

/** The looks along one timeline, oldest first. Tips that share a part of their history share these. */
interface Trail {
  looks: { index: number; look: Look }[];
  /** The index of the next commit to look at, or -1. */
  next: number;
}

export class Reverts {
  private readonly change: Change;
  private readonly undoing: Change;
  private readonly trails = new Map<Timeline, Trail>();

  constructor(
    private readonly contents: Contents,
    private readonly commits: Commits,
    private readonly timelines: Timelines,
    private readonly arrival: Arrival,
  ) {
    // A revert is a matter of content, whatever merge drivers the files have, and whatever other files stand beside them.
    const strict: Contents = { ...contents, testStyleOf: () => 'strict' };
    this.change = new Change(strict, arrival.before, arrival.after);
    this.undoing = new Change(strict, arrival.after, arrival.before, false);
  }

  /** The change must have come into the tip's history. */
  fateAt(tip: Commit): Fate {
    if (this.arrival.before === this.arrival.after) return 'stands';
    for (const goals = [tip]; ;) {
      const look = this.lookAt(tip);
      if (look) return look.fate;
      const goal = goals[goals.length - 1];
      const needed = this.lookAt(goal) ? undefined : this.advanceTowards(goal);
      if (this.lookAt(goal)) goals.pop();
      else if (needed !== undefined && goals.push(needed) > this.commits.count) throw this.commits.cycleAt(needed);
    }
  }

  /** The look that holds at a commit. Undefined if the search has not come so far. */
  private lookAt(commit: Commit): Look | undefined {
    const { timeline, index } = this.timelines.placeOf(commit);
    const { looks, next } = this.trailOn(timeline);
    return next < index ? looks[partitionPoint(looks.length, (at) => looks[at].index >= index) - 1].look : undefined;
  }

  private trailOn(timeline: Timeline): Trail {
    const trail = this.trails.get(timeline) ?? {
      looks: [],
      next: this.timelines.oldestIndexOn(timeline, this.arrival.isIn),
    };
    this.trails.set(timeline, trail);
    return trail;
  }

  /** Takes one more look on the goal's line, or returns a commit of another line that the search must reach first. */
  private advanceTowards(goal: Commit): Commit | undefined {
    const { commits, timelines } = this;
    const { timeline } = timelines.placeOf(goal);
    const trail = this.trailOn(timeline);
    const commit = timeline.line[trail.next];
    const isJoint = trail.looks.length === 0 && timelines.placeOf(commit).timeline !== timeline;
    commits.load(commit);
    // One side branch may both revert the change and edit its lines, so that no commit of this line shows the revert.
    const sources = isJoint ? [commit] : commits.ancestry.parentsOf(commit).slice(1).filter(this.arrival.isIn);
    const looks = sources.flatMap((source) => this.lookAt(source) ?? []);
    if (looks.length < sources.length) return sources.find((source) => !this.lookAt(source));

    const look = isJoint ? looks[0] : this.look(commit, trail.looks.at(-1)?.look, looks);
    const paths = [look.applying, look.reverting].flatMap((trial) => trial?.obstacle?.paths ?? []);
    const next = timeline.nextChange(paths, trail.next);
    trail.looks.push({ index: trail.next, look });
    trail.next = next;
    return undefined;
  }

  private look(commit: Commit, earlier: Look | undefined, sides: Look[]): Look {
    this.contents.host.progress('Looking for a revert', this.trails.size);
    const inherited = worstOf([earlier, ...sides].map((look) => look?.fate ?? 'stands'));
    const reverting = this.tryReverting(commit, earlier?.reverting);
    const own = reverting.obstacle ? FATES[reverting.obstacle.grounds] : 'reverted';
    // Without the trees of the change itself, every commit would be in doubt. This fails then, and ends the search.
    if (own === 'unchecked') this.change.files();
    if (own === 'stands' && inherited === 'stands') return { fate: own, reverting };

    const applying = this.change.tryOn(
      treeOf(this.commits, commit),
      own === 'reverted' ? earlier?.applying : undefined,
    );
    if (!applying.obstacle) return { fate: 'stands', reverting, applying: own === 'reverted' ? ANY_CHANGE : undefined };
    const mayBeBack = inherited === 'reverted' && applying.obstacle.grounds === 'doubt';
    return { fate: worstOf([own, mayBeBack ? 'perhaps-reverted' : inherited]), applying, reverting };
  }

  /**
   * A revert deletes the files that the change added, and a similar file that already stood beside them must not make
   * that deletion pass for a rename. So a file can have moved only to a path that is new since the file was last seen.
   */
  private tryReverting(commit: Commit, earlier: Trial | undefined): Trial {
    const tree = treeOf(this.commits, commit);
    const trial = this.undoing.tryOn(tree, earlier, (lastPath) => this.lastTreeWith([lastPath], commit));
    if (trial.obstacle?.grounds === 'certain' || !trial.moves?.size) return trial;
    // Anything but a sure no must not rest on where files were in an earlier commit.
    const paths = this.change.files().flatMap(({ path, after }) => (after === ABSENT ? [] : [path]));
    const lastComplete = once(() => this.lastTreeWith(paths, commit));
    return this.undoing.tryOn(tree, undefined, lastComplete);
  }

  /** The latest tree on the commit's first-parent line, since the change came in, that had all these paths. */
  private lastTreeWith(paths: Path[], start: Commit): Version | undefined {
    const { commits } = this;
    const { trees } = this.contents;
    for (let commit = start; commit !== NO_COMMIT && this.arrival.isIn(commit);) {
      const tree = treeOf(commits, commit);
      if (paths.every((path) => trees.versionAt(tree, path) !== ABSENT)) return tree;
      commit = commits.ancestry.firstParent(commit);
    }
    return undefined;
  }
}

/** For a tree that both holds a change and has it undone, as where lines repeat. */
const ANY_CHANGE: Trial = { obstacle: { paths: [[]], grounds: 'certain' }, moves: undefined };

export const worstOf = (fates: Fate[]): Fate => WORST_FIRST.find((fate) => fates.includes(fate)) ?? 'stands';
