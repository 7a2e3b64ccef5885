// Whether a change that came into a history was later reverted, and did not come back.
//
// The change counts as reverted from a commit where reverting it would change nothing, until a commit where applying it
// again would change nothing. A revert must undo every file, so one file that is not undone rules out every commit up to
// the next that changes this file. The search leaps there, and `PathChange` prefers to blame a file that rarely changes.
import { memoized } from '../../base/once';
import { ROOT } from '../../base/tree-path';
import { partitionPoint } from '../../base/typed-arrays';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, Doubt, isLack } from '../diff/doubt';
import { DEFAULT_SETTINGS } from '../diff/settings';
import type { FileChange } from '../diff/trees';
import { ABSENT, type Version } from '../diff/version';
import { Change } from './change';
import { type Context, eitherOf, FOREVER, isCertain, type Obstacle, stepTo, treeOf } from './context';
import type { Past } from './suspects';
import type { Timeline } from './timeline';
import type { Timelines } from './timelines';

export type Fate = 'reverted' | Doubt | 'stands';

/** A missing object is the mildest doubt: it hints at no revert, while other doubts arise only where one is possible. */
const gravityOf = (fate: Fate): number => (fate instanceof Doubt ? (isLack(fate) ? 1 : 2) : fate === 'stands' ? 0 : 3);

export const worstOf = (fates: Fate[]): Fate =>
  fates.reduce((worst, fate) => (gravityOf(fate) > gravityOf(worst) ? fate : worst), 'stands');

export interface Arrival {
  before: Version;
  after: Version;
  /** Whether the change has come into a commit's history. */
  isIn: CommitTest;
}

/** What one commit showed. It holds for later commits too, for as long as the obstacle remains. */
interface Look {
  fate: Fate;
  obstacle: Obstacle;
  /** Where the change was undone, if the fate is `reverted`. */
  undoneAt: Commit;
  /** The reverts in this history after which the change came back. */
  overcome: Commit[];
}

const LEFT_OUT = new Doubt('history', 'a merge left out the change, and may have kept an equivalent');
const STANDS: Look = { fate: 'stands', obstacle: FOREVER, undoneAt: NO_COMMIT, overcome: [] };

/** The looks along one timeline, oldest first. Tips that share a part of their history share these. */
interface Trail {
  looks: { index: number; look: Look }[];
  /** The index of the next commit to look at, or -1. */
  next: number;
}

export class Reverts {
  /** True until a commit is found that has undone the change, or may have. */
  isQuiet = true;
  private readonly context: Context;
  private readonly change: Change;
  private readonly undoing: Change;
  private readonly trailOn = memoized((timeline: Timeline): Trail => ({
    looks: [],
    next: this.timelines.oldestIndexOn(timeline, this.isSearched),
  }));
  private readonly completeTrees = new Map<Commit, Version | undefined>();
  /** The revert as it would be made in a later tree: the change's files go back, and the tree's other files stay. */
  private readonly undoingAmid = memoized((tree: Version) => {
    const [{ trees }, files] = [this.context, this.change.theirs.files()];
    const [before, after] = [trees.withFiles(tree, files, 'after'), trees.withFiles(tree, files, 'before')];
    return new Change(this.context, before, after, tree);
  });

  constructor(
    context: Context,
    private readonly timelines: Timelines,
    private readonly arrival: Arrival,
    /** The commits to search. An earlier query has found no sign of a revert in the others. */
    private readonly isNew: CommitTest = () => true,
  ) {
    // Whether a change was undone hangs on content alone, so the user's settings and moves of directories are left out.
    this.context = { ...context, settings: { ...DEFAULT_SETTINGS, directoryRenames: 'stay' } };
    this.change = new Change(this.context, arrival.before, arrival.after);
    this.undoing = new Change(this.context, arrival.after, arrival.before);
  }

  /** Whether to revert a commit is to revert the change. It is not if a part came earlier, as the bottom of a stack does. */
  cameWholeWith(commit: Commit): boolean {
    const { before, after } = stepTo(this.context, commit);
    return !this.undoing.obstacleIn(before) && !this.change.obstacleIn(after);
  }

  /** The change must have come into the tip's history. */
  searchUpTo(tip: Commit): Look {
    if (this.arrival.before === this.arrival.after) return STANDS;
    const { commits } = this.context;
    for (const goals = [tip]; ;) {
      const look = this.lookAt(tip);
      if (look) return look;
      const goal = goals[goals.length - 1];
      const needed = this.lookAt(goal) ? undefined : this.advanceTowards(goal);
      if (this.lookAt(goal)) goals.pop();
      else if (needed !== undefined && goals.push(needed) > commits.count) throw commits.cycleAt(needed);
    }
  }

  /** The look that holds at a commit. Undefined if the search has not come so far. */
  private lookAt(commit: Commit): Look | undefined {
    const { timeline, index } = this.timelines.placeOf(commit);
    const { looks, next } = this.trailOn(timeline);
    return next < index ? looks[partitionPoint(looks.length, (at) => looks[at].index >= index) - 1].look : undefined;
  }

  private readonly isSearched: CommitTest = (commit) => this.isNew(commit) && this.arrival.isIn(commit);

  /** Takes one more look on the goal's line, or returns a commit of another line that the search must reach first. */
  private advanceTowards(goal: Commit): Commit | undefined {
    const [{ commits }, { timelines }] = [this.context, this];
    const { timeline } = timelines.placeOf(goal);
    const trail = this.trailOn(timeline);
    const commit = timeline.line[trail.next];
    const isJoint = trail.looks.length === 0 && timelines.placeOf(commit).timeline !== timeline;
    commits.load(commit);
    // One side branch may both revert the change and edit its lines, so that no commit of this line shows the revert.
    const sources = isJoint ? [commit] : commits.ancestry.parentsOf(commit).slice(1).filter(this.isSearched);
    const looks = sources.flatMap((source) => this.lookAt(source) ?? []);
    if (looks.length < sources.length) return sources.find((source) => !this.lookAt(source));

    const past = timeline.pastOf(trail.next, trail.looks.at(0)?.index ?? trail.next);
    const look = isJoint ? looks[0] : this.look(commit, trail.looks.at(-1)?.look, looks, past);
    const next = timeline.nextChance(look.obstacle, trail.next);
    trail.looks.push({ index: trail.next, look });
    trail.next = next;
    return undefined;
  }

  private look(commit: Commit, last: Look | undefined, atSides: Look[], past: Past): Look {
    const atParents = last ? [last, ...atSides] : atSides;
    // A side branch that forked between a revert and the change's return does not bring that revert back.
    const overcome = [...new Set(atParents.flatMap((look) => look.overcome))];
    const earlier = atParents.filter((look) => !overcome.includes(look.undoneAt));
    const reverts = earlier.filter(({ fate }) => fate === 'reverted').map(({ undoneAt }) => undoneAt);
    const inherited = worstOf(earlier.map(({ fate }) => fate));
    const toReverting = this.obstacleToUndoing(commit, past);
    const own = toReverting ? (toReverting.doubt ?? (this.isLeftOutBy(commit) ? LEFT_OUT : 'stands')) : 'reverted';
    // If the clone lacks the change's own trees, every commit would be in doubt. Then this throws, and ends the search.
    if (own instanceof Doubt) this.change.theirs.files();
    // Where lines repeat, a tree can both hold a change and have it undone. No path is to blame, so all are watched.
    const stands: Look = { ...STANDS, obstacle: toReverting ?? { paths: [ROOT] }, overcome };
    const worst = worstOf([own, inherited]);
    this.isQuiet &&= worst === 'stands';
    const toApplying = worst === 'stands' ? undefined : this.change.obstacleIn(treeOf(this.context, commit));
    if (!toApplying) return { ...stands, overcome: [...overcome, ...reverts] };

    const doubt = worst === 'reverted' ? toApplying.doubt : undefined;
    if (doubt && isLack(doubt)) this.context.explain(commit, doubt, 'a change that came back may count as reverted');
    const fate = doubt && !isLack(doubt) ? doubt : worst;
    const obstacle = fate === 'reverted' ? toApplying : eitherOf([toApplying, stands.obstacle]);
    return { fate, obstacle, undoneAt: reverts.at(0) ?? commit, overcome };
  }

  /** Whether the commit is a merge that should have brought the change, but kept its first parent's version of each file. */
  private isLeftOutBy(merge: Commit): boolean {
    const [{ trees, commits }, { before, after }] = [this.context, stepTo(this.context, merge)];
    const [first, ...sides] = commits.ancestry.parentsOf(merge);
    const isKept = ({ path }: FileChange): boolean => trees.versionAt(before, path) === trees.versionAt(after, path);
    return sides.some(this.arrival.isIn) && !this.arrival.isIn(first) && this.change.theirs.files().every(isKept);
  }

  /**
   * A revert deletes the files that the change added, and a similar file that already stood beside them must not make
   * that deletion pass for a rename. So the revert is also tried amid the files of the last complete tree.
   */
  private obstacleToUndoing(commit: Commit, past: Past): Obstacle | undefined {
    const tree = treeOf(this.context, commit);
    const plain = this.undoing.plainObstacleIn(tree);
    if (isCertain(plain) || tree === this.arrival.before) return plain;
    const own = this.undoing.obstacleIn(tree, past);
    const amid = attempt(() => {
      const complete = (own && this.lastCompleteTree(commit)) ?? tree;
      return complete === tree ? own : this.undoingAmid(complete).obstacleIn(tree);
    });
    if (amid instanceof Doubt) return { paths: [ROOT], doubt: amid };
    return own && amid && (own === amid ? own : { ...eitherOf([own, amid]), doubt: own.doubt ?? amid.doubt });
  }

  /** The latest tree that had all the files of the change in their places. */
  private lastCompleteTree(start: Commit): Version | undefined {
    const { context, completeTrees } = this;
    const files = this.change.theirs.files().filter(({ after }) => after !== ABSENT);
    let commit = start;
    while (commit !== NO_COMMIT && !completeTrees.has(commit) && this.arrival.isIn(commit)) {
      const own = treeOf(context, commit);
      if (files.every(({ path }) => context.trees.has(own, path))) completeTrees.set(commit, own);
      else commit = context.commits.ancestry.firstParent(commit);
    }
    completeTrees.set(start, completeTrees.get(commit));
    return completeTrees.get(start);
  }
}
