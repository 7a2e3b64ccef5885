// Whether a change that came into a history was later reverted, and did not come back.
//
// At any commit a change is in one of three states. It is *held* if applying it again would change nothing, *undone* if
// reverting it would change nothing, and otherwise *altered*, as when its lines have been edited since. The change
// counts as reverted from a commit where it is undone until a commit where it is held again.
//
// States last for many commits, so most commits need no look. The gaps between looks double along the first-parent line
// while the state stays the same, and bisection finds the commit at which it changed.
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import type { CommitTest } from '../history/walks/walks';
import { Change, type Trial } from './change';
import { type Contents, treeOf } from './contents';
import { ABSENT, type Version } from './version';

/** After each change of state, this many commits are all looked at. A revert in several steps happens within them. */
const CLOSELY_WATCHED = 32;
/** How deep to follow side branches that were merged into side branches. */
const DEEPEST_SIDE = 100;

/**
 * - `perhaps-reverted`: every file looks reverted, but the answer depends on renames that are in doubt.
 * - `unchecked`: a partial clone lacks an object that would tell.
 */
export type Fate = 'reverted' | 'perhaps-reverted' | 'unchecked' | 'stands';

const WORST_FIRST: Fate[] = ['reverted', 'perhaps-reverted', 'unchecked', 'stands'];

/** By what stands in the way of saying that reverting the change would change nothing. */
const FATES = {
  none: 'reverted',
  doubt: 'perhaps-reverted',
  'missing-object': 'unchecked',
  certain: 'stands',
} as const;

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
  applying: Trial;
  reverting: Trial | undefined;
}

export class Reverts {
  private readonly contents: Contents;
  private readonly change: Change;
  private readonly undoing: Change;
  /** Tips that share a part of their first-parent lines share these. */
  private readonly looks = new Map<Commit, Look>();

  constructor(
    contents: Contents,
    private readonly commits: Commits,
    private readonly arrival: Arrival,
  ) {
    // A revert is a matter of content, whatever merge drivers the files have.
    this.contents = { ...contents, mergeStyleOf: () => 'strict' };
    this.change = new Change(this.contents, arrival.before, arrival.after);
    this.undoing = new Change(this.contents, arrival.after, arrival.before);
  }

  /** The change must have come into the tip's history. */
  fateAt(tip: Commit, depth = 0): Fate {
    const line = this.lineUpTo(tip);
    let last = this.looks.get(line[0]);
    if (!last) {
      const look = this.look(line[0]);
      this.looks.set(line[0], (last = { ...look, fate: this.judge(line[0], look, undefined, depth) }));
    }
    // A look that the tip cut short is not kept, so that no answer depends on which tips were asked about before.
    for (let at = 0, isRegular = true; at < line.length - 1;) {
      const due = at + (isWatched(last) ? 1 : last.age);
      isRegular &&= due < line.length;
      let next = Math.min(due, line.length - 1);
      let look = this.look(line[next], last);
      while (look.state !== last.state && next > at + 1) {
        const middle = (at + next) >> 1;
        const between = this.look(line[middle], last);
        if (between.state === last.state) [last, at] = [continued(last, between, middle - at), middle];
        else [look, next] = [between, middle];
      }
      const isSame: boolean = look.state === last.state;
      if (!isSame || isWatched(last)) look = { ...look, fate: this.judge(line[next], look, last, depth) };
      last = isSame ? continued(last, look, next - at) : look;
      at = next;
      if (isRegular) this.looks.set(line[at], last);
    }
    return last.fate;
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

  /** The fate in the result goes by this commit alone. */
  private look(commit: Commit, earlier?: Look): Look {
    const tree = treeOf(this.commits, commit);
    this.contents.host.progress('Looking for a revert', this.looks.size);
    const known = earlier && this.mayMoveFiles(tree, earlier) ? undefined : earlier;
    const applying = this.change.tryOn(tree, known?.applying);
    if (!applying.obstacle)
      return { state: 'held', fate: 'stands', age: 0, tree, earlier, applying, reverting: undefined };
    const reverting = this.undoing.tryOn(tree, known?.reverting, () => this.lastCompleteTree(earlier));
    const fate = FATES[reverting.obstacle?.grounds ?? 'none'];
    const state = fate === 'reverted' || fate === 'perhaps-reverted' ? 'undone' : 'altered';
    return { state, fate, age: 0, tree, earlier, applying, reverting };
  }

  /**
   * The latest tree that had all the files of the change in their places. A revert deletes the files that the change
   * added, and a similar file that already stood beside them must not make that deletion pass for a rename.
   */
  private lastCompleteTree(from: Look | undefined): Version {
    const { trees } = this.contents;
    const files = [...this.change.files().values()].filter(({ after }) => after !== ABSENT);
    for (let look = from; look; look = look.earlier) {
      const { tree } = look;
      if (files.every(({ path }) => trees.versionAt(tree, path) !== ABSENT)) return tree;
    }
    return ABSENT;
  }

  /** Whether a missing file may have turned up in a new place since the earlier look. */
  private mayMoveFiles(tree: Version, earlier: Look): boolean {
    const { trees, lacks } = this.contents;
    if (!isWatched(earlier) || ![earlier.applying, earlier.reverting].some((trial) => trial?.moves?.size)) return false;
    return lacks.attempt(() => trees.changedFiles(earlier.tree, tree).some(({ before }) => before === ABSENT)) ?? false;
  }

  /** Settles the fate at a commit, given the look at its first parent. */
  private judge(commit: Commit, look: Look, parent: Look | undefined, depth: number): Fate {
    if (look.state === 'held') return 'stands';
    if (look.state === 'undone') return parent && this.isMereRemoval(parent) ? parent.fate : look.fate;
    if (parent?.fate === 'reverted' || (parent?.state === 'held' && this.undoesSeries(commit))) return 'reverted';
    // One side branch may both revert the change and edit its lines.
    const sides = depth < DEEPEST_SIDE ? this.commits.ancestry.parentsOf(commit).slice(1) : [];
    const fates = sides.filter(this.arrival.isIn).map((side) => this.fateAt(side, depth + 1));
    return worstOf([look.fate, parent?.fate ?? 'stands', ...fates]);
  }

  /** Deleting or moving files that a change added, long after they were rewritten, is no revert of that change. */
  private isMereRemoval({ state, age }: Look): boolean {
    if (state !== 'altered' || age < CLOSELY_WATCHED) return false;
    return [...this.change.files().values()].every(({ before }) => before === ABSENT);
  }

  /** Whether the commit reverts the change together with some of the commits before it. */
  private undoesSeries(commit: Commit): boolean {
    const { commits, contents, arrival } = this;
    const [tree, parentTree] = [commit, commits.ancestry.firstParent(commit)].map((each) => treeOf(commits, each));
    return (arrival.earlierStarts?.() ?? []).some((start) => {
      const undoing = new Change(contents, arrival.after, start);
      return !undoing.obstacleIn(tree) && undoing.obstacleIn(parentTree) !== undefined;
    });
  }
}

const isWatched = ({ age }: Look): boolean => age < CLOSELY_WATCHED;

const worstOf = (fates: Fate[]): Fate => WORST_FIRST.find((fate) => fates.includes(fate)) ?? 'stands';

/** A later look that found the same state. */
function continued(last: Look, look: Look, gap: number): Look {
  // What was judged to be a mere removal stays one.
  const fate = look.state === 'undone' && last.fate === 'stands' ? 'stands' : worstOf([last.fate, look.fate]);
  return { ...look, fate, age: last.age + gap };
}
