// Whether a change that came into a history was later reverted, and did not come back.
//
// The change counts as reverted from a commit where reverting it would change nothing, until a commit where applying it
// again would change nothing. A revert must undo every file, so one file that is not undone rules out every commit up to
// the next that changes this file. The search leaps there, and `PathChange` sees to it that quiet files get their turn.
import { memoized, once } from '../base/once';
import { partitionPoint } from '../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { CommitTest } from '../history/walks/walks';
import { Change } from './change';
import { type Contents, treeOf } from './contents';
import type { Obstacle } from './obstacle';
import type { Move } from './renames';
import type { Timeline } from './timeline';
import type { Timelines } from './timelines';
import { ABSENT, type Path, textOf, type Version } from './version';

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

/** What one commit showed. It holds for later commits too, until one of them changes one of the paths. */
interface Look {
  fate: Fate;
  paths: Path[];
  /** Where the change came into this line. */
  start: Commit;
  /** Where the change was undone, if the fate is `reverted`. */
  undoneAt: Commit;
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
  /** Where a merge of the change into a commit finds the files that are not in their places. */
  private readonly movesAt = memoized((commit: Commit) => this.change.tryOn(treeOf(this.commits, commit)).moves);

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
    return this.arrival.before === this.arrival.after ? 'stands' : this.searchUpTo(tip).fate;
  }

  /** The commit that completed the revert. The fate at the tip must be `reverted`. */
  revertBefore(tip: Commit): Commit {
    return this.searchUpTo(tip).undoneAt;
  }

  private searchUpTo(tip: Commit): Look {
    for (const goals = [tip]; ;) {
      const look = this.lookAt(tip);
      if (look) return look;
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

    const look = isJoint ? looks[0] : this.look(commit, [...trail.looks.slice(-1).map(({ look }) => look), ...looks]);
    const next = timeline.nextChange(look.paths, trail.next);
    trail.looks.push({ index: trail.next, look });
    trail.next = next;
    return undefined;
  }

  /** `earlier` has the looks that hold at the commit's parents. */
  private look(commit: Commit, earlier: Look[]): Look {
    this.contents.host.progress('Looking for a revert', this.trails.size);
    const inherited = worstOf(earlier.map(({ fate }) => fate));
    const start = earlier.at(0)?.start ?? commit;
    const toReverting = this.obstacleTo(
      this.undoing,
      start,
      commit,
      once(() => this.lastCompleteTree(commit)),
    );
    const own = toReverting ? FATES[toReverting.grounds] : 'reverted';
    // Without the trees of the change itself, every commit would be in doubt. This fails then, and ends the search.
    if (own === 'unchecked') this.change.files();
    // Where lines repeat, a tree can both hold a change and have it undone. Any commit may end that.
    const stands: Look = { fate: 'stands', paths: toReverting?.paths ?? [[]], start, undoneAt: NO_COMMIT };
    if (own === 'stands' && inherited === 'stands') return stands;

    const toApplying = this.obstacleTo(this.change, start, commit, () => undefined);
    if (!toApplying) return stands;
    const mayBeBack = inherited === 'reverted' && toApplying.grounds === 'doubt';
    const fate = worstOf([own, mayBeBack ? 'perhaps-reverted' : inherited]);
    const paths = [...toApplying.paths, ...(fate === 'reverted' ? [] : stands.paths)];
    return { fate, paths, start, undoneAt: earlier.find((look) => look.fate === 'reverted')?.undoneAt ?? commit };
  }

  /** To follow moved files is enough for a sure no. Any other answer takes Git's own search for renames. */
  private obstacleTo(
    change: Change,
    start: Commit,
    commit: Commit,
    since: () => Version | undefined,
  ): Obstacle | undefined {
    const tree = treeOf(this.commits, commit);
    // A path that was vacant when the change came in may have been another file's before, or may have become one since.
    const follow = (path: Path): Move | undefined => {
      const isVacant = this.contents.trees.versionAt(treeOf(this.commits, start), path) === ABSENT;
      const first = isVacant ? this.movesAt(start)?.get(textOf(path))?.to : undefined;
      return this.timelines.follow(first ?? path, [start, commit]);
    };
    const { obstacle, moves } = change.tryOn(tree, { follow });
    return obstacle?.grounds === 'certain' || !moves?.size ? obstacle : change.tryOn(tree, { since }).obstacle;
  }

  /**
   * The latest tree that had all the files of the change in their places. A revert deletes the files that the change
   * added, and a similar file that already stood beside them must not make that deletion pass for a rename.
   */
  private lastCompleteTree(start: Commit): Version | undefined {
    const { commits } = this;
    const { trees } = this.contents;
    const files = this.change.files().filter(({ after }) => after !== ABSENT);
    for (let commit = start; commit !== NO_COMMIT && this.arrival.isIn(commit);) {
      const tree = treeOf(commits, commit);
      if (files.every(({ path }) => trees.versionAt(tree, path) !== ABSENT)) return tree;
      commit = commits.ancestry.firstParent(commit);
    }
    return undefined;
  }
}

const worstOf = (fates: Fate[]): Fate => WORST_FIRST.find((fate) => fates.includes(fate)) ?? 'stands';
