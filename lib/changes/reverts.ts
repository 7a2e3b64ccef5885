// Whether a change that came into a history was later reverted, and did not come back.
//
// At any commit a change is in one of three states. It is *held* if its lines are there, *undone* if reverting it would
// change nothing, and otherwise *altered*, as when its lines have been edited since. The change counts as reverted from
// a commit where it is undone, until a commit where applying it again would change nothing.
//
// A state lasts for many commits, so most commits need no look. The gaps between looks grow along the first-parent line
// while the state stays the same, and bisection finds the commit at which the state changed.
import { once } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { CommitTest } from '../history/walks/walks';
import { Change, type Trial } from './change';
import { type Contents, treeOf } from './contents';
import type { FileChange } from './trees';
import { ABSENT, type Version } from './version';

/** After each change of state, this many commits are all looked at. A revert in several steps happens within them. */
const CLOSELY_WATCHED = 16;
/** After those, the gap to the next look is this many times as long as the state has lasted. */
const GAP_GROWTH = 3;
/** How deep to follow side branches that were merged into side branches. */
const DEEPEST_SIDE = 8;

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
  /** If the change may be the last of a series: the trees from which the series may have started. */
  earlierStarts?: () => Version[];
}

interface Look {
  state: 'held' | 'undone' | 'altered';
  fate: Fate;
  /** For how many commits the state has lasted. */
  age: number;
  tree: Version;
  earlier: Look | undefined;
  /** Where the trials of the change and of its revert last found missing files. */
  applying?: Trial | undefined;
  reverting?: Trial | undefined;
}

export class Reverts {
  private readonly contents: Contents;
  private readonly change: Change;
  /** The same change, tested without merging lines or following renames. That is enough to rule out a revert. */
  private readonly roughChange: Change;
  private readonly undoing: Change;
  private readonly files = once((): FileChange[] => [...this.change.files().values()]);
  /** Tips that share a part of their first-parent lines share these looks. */
  private readonly looks = new Map<Commit, Look>();
  private readonly fates = new Map<Commit, Fate>();

  constructor(
    contents: Contents,
    private readonly commits: Commits,
    private readonly arrival: Arrival,
  ) {
    // A revert is a matter of content, whatever merge drivers the files have.
    this.contents = { ...contents, testStyleOf: () => 'strict' };
    this.change = new Change(this.contents, arrival.before, arrival.after);
    this.roughChange = new Change({ ...contents, testStyleOf: () => 'rough' }, arrival.before, arrival.after);
    this.undoing = new Change(this.contents, arrival.after, arrival.before);
  }

  /** The change must have come into the tip's history. */
  fateAt(tip: Commit, depth = 0): Fate {
    const fate = this.fates.get(tip) ?? this.follow(this.lineUpTo(tip), depth);
    this.fates.set(tip, fate);
    return fate;
  }

  /** The tip's first-parent line, oldest first, from the last look or else from where the change came in. */
  private lineUpTo(tip: Commit): Commit[] {
    const { commits, looks, arrival } = this;
    const line = [tip];
    for (let commit = tip; !looks.has(commit);) {
      commits.load(commit);
      commit = commits.ancestry.firstParent(commit);
      if (commit === NO_COMMIT || !arrival.isIn(commit)) break;
      if (line.push(commit) > commits.count) throw commits.cycleAt(commit);
    }
    return line.reverse();
  }

  private follow(line: Commit[], depth: number): Fate {
    let last = this.looks.get(line[0]) ?? this.lookAtNext(line[0], undefined, depth);
    this.looks.set(line[0], last);
    // A look that the tip cut short is not kept, so that no answer depends on which tips were asked about before.
    for (let at = 0, isRegular = true; at < line.length - 1;) {
      const due = at + (isWatched(last) ? 1 : GAP_GROWTH * last.age);
      isRegular &&= due < line.length;
      // The first look ahead is at the commit that is due. If the state differs there, the rest bisect.
      let end = Math.min(due, line.length - 1);
      for (let next = end; end > at + 1; next = (at + end) >> 1) {
        const look = this.lookAhead(line[next], last, next - at);
        if (look) [last, at] = [look, next];
        else end = next;
      }
      if (at < end) last = this.lookAtNext(line[++at], last, depth);
      if (isRegular) this.looks.set(line[at], last);
    }
    return last.fate;
  }

  /** Looks at a commit `gap` commits after the last look. Returns undefined if the state is no longer the same. */
  private lookAhead(commit: Commit, last: Look, gap: number): Look | undefined {
    const tree = treeOf(this.commits, commit);
    const age = last.age + gap;
    if (last.state === 'held') return this.roughChange.isInPlaceIn(tree) ? { ...last, tree, age } : undefined;
    const look = this.look(tree, last);
    return look.state === last.state ? { ...look, age, fate: worstOf([carried(last, look), look.fate]) } : undefined;
  }

  /** Looks at a commit, given the look at its first parent if the change had come in there. */
  private lookAtNext(commit: Commit, parent: Look | undefined, depth: number): Look {
    const look = this.look(treeOf(this.commits, commit), parent);
    const age = look.state === parent?.state ? parent.age + 1 : 0;
    if (look.state !== 'altered') return { ...look, age };
    if (parent?.state === 'held' && this.undoesSeries(look.tree, parent.tree)) return { ...look, fate: 'reverted' };
    // One side branch may both revert the change and edit its lines.
    const sides = depth < DEEPEST_SIDE ? this.commits.ancestry.parentsOf(commit).slice(1) : [];
    const fates = sides.filter(this.arrival.isIn).map((side) => this.fateAt(side, depth + 1));
    return { ...look, age, fate: worstOf([look.fate, parent ? carried(parent, look) : 'stands', ...fates]) };
  }

  /** The fate in the result goes by this tree alone. */
  private look(tree: Version, earlier: Look | undefined): Look {
    this.contents.host.progress('Looking for a revert', this.looks.size);
    // While commits are closely watched, missing files are looked for afresh.
    const known = earlier && isWatched(earlier) ? undefined : earlier;
    const look = { age: 0, tree, earlier };
    // To say that reverted work is back takes the full test.
    const applying = earlier && isUndone(earlier.fate) ? this.change.tryOn(tree, known?.applying) : undefined;
    if (applying ? !applying.obstacle : this.seemsHeld(tree, earlier))
      return { ...look, state: 'held', fate: 'stands' };
    if (earlier && this.isBeyondReverting(tree, earlier))
      return { ...look, state: 'altered', fate: 'stands', applying };

    const since = once(() => this.lastCompleteTree(earlier));
    const reverting = this.undoing.tryOn(tree, known?.reverting, since);
    const fate = reverting.obstacle ? FATES[reverting.obstacle.grounds] : 'reverted';
    return { ...look, state: isUndone(fate) ? 'undone' : 'altered', fate, applying, reverting };
  }

  /** While commits are closely watched, this also notices a deleted file that comes back under another name. */
  private seemsHeld(tree: Version, earlier: Look | undefined): boolean {
    if (!this.roughChange.isInPlaceIn(tree)) return false;
    return !earlier || !isWatched(earlier) || !this.roughChange.tryOn(tree, undefined, () => earlier.tree).obstacle;
  }

  /**
   * Long after the change was altered, it is no revert if its files are merely deleted or moved. A file that the change
   * edited or deleted must still be at its path, or at a path to which it was followed.
   */
  private isBeyondReverting(tree: Version, earlier: Look): boolean {
    if (earlier.state !== 'altered' || isWatched(earlier)) return false;
    const { trees, lacks } = this.contents;
    const wasFollowed = [...(earlier.reverting?.moves?.values() ?? [])].some(({ to }) => to);
    const remains = ({ path, before }: FileChange): boolean =>
      before !== ABSENT && (wasFollowed || trees.versionAt(tree, path) !== ABSENT);
    return lacks.attempt(() => this.files().some(remains)) === false;
  }

  /**
   * The latest tree that had all the files of the change in their places. A revert deletes the files that the change
   * added, and a similar file that already stood beside them must not make that deletion pass for a rename.
   */
  private lastCompleteTree(from: Look | undefined): Version | undefined {
    const { trees } = this.contents;
    const files = this.files().filter(({ after }) => after !== ABSENT);
    for (let look = from; look; look = look.earlier) {
      const { tree } = look;
      if (files.every(({ path }) => trees.versionAt(tree, path) !== ABSENT)) return tree;
    }
    return undefined;
  }

  /** Whether the step from `parentTree` to `tree` reverts the change together with some of the commits before it. */
  private undoesSeries(tree: Version, parentTree: Version): boolean {
    const { contents, arrival } = this;
    return (arrival.earlierStarts?.() ?? []).some((start) => {
      const undoing = new Change(contents, arrival.after, start);
      const isUndoneIn = (ours: Version): boolean => !undoing.tryOn(ours, undefined, () => parentTree).obstacle;
      return isUndoneIn(tree) && !isUndoneIn(parentTree);
    });
  }
}

const isWatched = ({ age }: Look): boolean => age < CLOSELY_WATCHED;

const isUndone = (fate: Fate): boolean => fate === 'reverted' || fate === 'perhaps-reverted';

/** The earlier fate still holds at a later look, unless reverted work may be back. */
const carried = ({ fate }: Look, later: Look): Fate =>
  fate === 'reverted' && later.applying?.obstacle?.grounds === 'doubt' ? 'perhaps-reverted' : fate;

const worstOf = (fates: Fate[]): Fate => WORST_FIRST.find((fate) => fates.includes(fate)) ?? 'stands';
