// How a commit's history has a given change, for --contains-change and %(change).
//
// A commit is a pick of the original if cherry-picking the original onto that commit would change nothing, while
// cherry-picking it onto any of the commit's parents would change something. One search serves all refs. It turns back
// at the ancestors of the original, which cannot have picked it.
import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import { toHex } from '../base/object-id';
import { memoized, once } from '../base/once';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { Commits } from '../history/commits';
import { containsAny, containsMatch, MATCH, NO_MATCH, UNDECIDED } from '../history/walks/contains';
import { mergedIntoAny } from '../history/walks/merged';
import type { CommitTest, Walks } from '../history/walks/walks';
import { Change, type Trial } from './change';
import { type Contents, treeOf } from './contents';
import { startIgnoring } from './ignored-paths';
import type { Move } from './renames';
import { Reverts } from './reverts';
import { Timelines } from './timelines';
import { ABSENT, type Version } from './version';

/**
 * - `original`: the history has the commit itself.
 * - `picked`: it has another commit with the same change.
 * - `reverted`: it had the change, a later commit exactly undid it, and it never came back.
 * - `edited`: it has a commit that claims to be a backport, but whose content differs.
 */
export type Presence = 'original' | 'picked' | 'reverted' | 'edited';

interface Step {
  before: Version;
  after: Version;
}

/** One way in which the change may have come in. */
interface Source {
  presence: Presence;
  isIn: CommitTest;
  reverts: () => Reverts | undefined;
}

export class PickedChange {
  private readonly commits: Commits;
  private readonly timelines: Timelines;
  private readonly precedesOriginal: CommitTest;
  private readonly sources: Source[];
  private readonly hasClaim: CommitTest;
  private readonly change = once(() => {
    const step = this.stepOf(this.original);
    return step && new Change(this.contents, step.before, step.after);
  });
  /** Kept only for the commits where renames may matter. */
  private readonly trials = new Map<Commit, Trial>();
  private readonly knownMoves = new Map<Bytes, Move>();
  private readonly revertsOfClaim = memoized((claim: Commit) =>
    this.revertsOf(claim, containsAny(this.walks, [claim])),
  );
  private compared = 0;

  /** `claimsToBePick` tells whether a commit's message or author marks it as a backport of the original. */
  constructor(
    private readonly walks: Walks,
    private readonly contents: Contents,
    private readonly original: Commit,
    private readonly claimsToBePick: CommitTest,
    private readonly isIgnored?: (path: Bytes) => boolean,
  ) {
    this.commits = walks.commits;
    this.timelines = new Timelines(contents, walks.commits);
    const step = isIgnored && contents.lacks.attempt(() => this.stepOf(original));
    const hadFiles = (): boolean => this.wholeStepOf(original)?.before !== step?.after;
    if (step && step.before === step.after && hadFiles())
      throw fatal('BAD_OPTION', `--ignore-path leaves no file of the change in ${toHex(this.commits.idOf(original))}`);
    this.precedesOriginal = mergedIntoAny(walks, [original]);
    const source = (presence: Presence, isIn: CommitTest): Source => ({
      presence,
      isIn,
      reverts: once(() => this.revertsOf(original, isIn)),
    });
    const hasPick = this.searchFor((commit) => this.isPick(commit));
    this.sources = [source('original', containsAny(walks, [original])), source('picked', hasPick)];
    this.hasClaim = this.searchFor(claimsToBePick);
  }

  /** The test of --contains-change. */
  readonly isIn: CommitTest = (tip) => {
    const source = this.sourceIn(tip);
    return source !== undefined && this.presenceIn(tip) === source.presence;
  };

  /** Returns undefined if the history lacks the change, or if that is in doubt. */
  presenceIn(tip: Commit): Presence | undefined {
    const source = this.sourceIn(tip);
    if (source) return this.unlessReverted(source.presence, source.reverts, tip);
    return this.contents.lacks.attempt(() => this.editedIn(tip));
  }

  private sourceIn(tip: Commit): Source | undefined {
    const { lacks } = this.contents;
    const source = lacks.attempt(() => this.sources.find(({ isIn }) => isIn(tip)));
    if (!source) lacks.explain();
    return source;
  }

  private editedIn(tip: Commit): Presence | undefined {
    const { commits } = this;
    if (!this.hasClaim(tip)) return undefined;
    let claim = tip;
    while (!this.claimsToBePick(claim)) claim = commits.ancestry.parentsOf(claim).find(this.hasClaim) ?? NO_COMMIT;
    return this.unlessReverted('edited', () => this.revertsOfClaim(claim), tip);
  }

  /** A partial clone can rarely rule out a revert. It warns, rather than deny every change that was edited later. */
  private unlessReverted(presence: Presence, reverts: () => Reverts | undefined, tip: Commit): Presence | undefined {
    const { lacks } = this.contents;
    const fate = lacks.attempt(() => reverts()?.fateAt(tip) ?? 'stands') ?? 'unchecked';
    if (fate === 'unchecked') lacks.explain('a revert that cannot be compared goes unnoticed');
    if (fate === 'perhaps-reverted') return undefined;
    return fate === 'reverted' ? fate : presence;
  }

  private revertsOf(commit: Commit, isIn: CommitTest): Reverts | undefined {
    const step = this.stepOf(commit);
    return step && new Reverts(this.contents, this.commits, this.timelines, { ...step, isIn });
  }

  private stepOf(commit: Commit): Step | undefined {
    const step = this.wholeStepOf(commit);
    return step && this.isIgnored
      ? { ...step, before: startIgnoring(this.contents.trees, this.isIgnored, step) }
      : step;
  }

  /** A merge's change is the step from its first parent. Returns undefined at the edge of a shallow clone. */
  private wholeStepOf(commit: Commit): Step | undefined {
    const { commits } = this;
    const after = treeOf(commits, commit);
    const parent = commits.ancestry.firstParent(commit);
    if (commits.isCutOff(commit)) return undefined;
    return { before: parent === NO_COMMIT ? ABSENT : treeOf(commits, parent), after };
  }

  private searchFor(matches: CommitTest): CommitTest {
    return containsMatch(this.commits, [], (commit) => {
      if (this.precedesOriginal(commit)) return NO_MATCH;
      this.contents.host.progress('Looking for the change', ++this.compared);
      return matches(commit) ? MATCH : UNDECIDED;
    });
  }

  private isPick(commit: Commit): boolean {
    const { commits } = this;
    const [change, tree] = [this.change(), treeOf(commits, commit)];
    const parents = commits.ancestry.parentsOf(commit);
    if (!change?.mayBeIn(tree) || parents.length === 0) return false;
    if (this.trialOf(commit, change).obstacle || !this.trialOf(parents[0], change).obstacle) return false;
    // Those trials took moved files to be where they were in earlier commits. These look afresh.
    const lacksChange = (parent: Commit): boolean => change.obstacleIn(treeOf(commits, parent))?.grounds === 'certain';
    return parents.every(lacksChange) && !change.obstacleIn(tree);
  }

  /** Each commit's trial builds on that of its first parent, so that renames are looked for once and not each time. */
  private trialOf(commit: Commit, change: Change): Trial {
    const { commits, trials } = this;
    const untried: Commit[] = [];
    let below = commit;
    while (below !== NO_COMMIT && !trials.has(below)) {
      if (untried.push(below) > commits.count) throw commits.cycleAt(below);
      const isLowest = !change.mayBeIn(treeOf(commits, below)) || this.precedesOriginal(below);
      below = isLowest ? NO_COMMIT : commits.ancestry.firstParent(below);
    }
    let trial = trials.get(below) ?? this.hintFromOtherBranches();
    for (const each of untried.reverse())
      trials.set(each, (trial = change.tryOn(treeOf(commits, each), { known: trial.moves })));
    for (const [path, move] of trial.moves ?? []) if (move.to) this.knownMoves.set(path, move);
    return trial;
  }

  /** Neighbouring releases tend to keep a file under the same name. A trial checks each such hint before using it. */
  private hintFromOtherBranches(): Trial {
    return { obstacle: undefined, moves: new Map(this.knownMoves) };
  }
}
