// Where a branch's work landed in a tip's history: the earliest commit into which merging the branch would change
// nothing, or which is the branch's squash. docs/landed.md has the full definition.
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { containsAny } from '../history/walks/contains';
import type { MergeBases } from '../history/walks/merge-bases';
import type { CommitTest, Walks } from '../history/walks/walks';
import { Change, type Trial } from './change';
import { type Contents, treeOf } from './contents';
import { HistorySearch } from './history-search';
import { arrivalsOfAncestor } from './merged-work';
import type { Obstacle } from './obstacle';
import { type Arrival, type Fate, Reverts } from './reverts';
import { squashTest } from './squashes';
import { Timelines } from './timelines';
import type { FileChange } from './trees';
import { ABSENT, Kind, kindOf, type Path, type Version } from './version';
import { type Work, workOf } from './work';

/**
 * What became of a commit's work in the tip's history.
 *
 * - `merged`: the commit is an ancestor of the tip.
 * - `landed`: the work came in by a squash or a rebase.
 * - `reverted`: the work came in, a later commit exactly undid it, and it never came back.
 * - `open`: the commit has work that the tip lacks.
 * - `unknown`: the answer is in doubt, as in a partial clone.
 */
export type Outcome = 'merged' | 'landed' | 'reverted' | 'open' | 'unknown';

interface Landing {
  /** NO_COMMIT if none was found. */
  commit: Commit;
  /** Whether a commit was passed over that may have had the work. */
  hasDoubt: boolean;
  /** If the commit is the work's squash: why merging the work into it once more would not leave it as it is. */
  obstacle?: Obstacle | undefined;
}

interface SearchOptions {
  /** Can reject a commit that holds the work. */
  alsoCheck?: (commit: Commit) => Obstacle | undefined;
  /** Can accept any other commit. */
  isSquash?: (commit: Commit, change: Change) => boolean;
  /** Has the last word on a commit that was accepted. */
  checkSurvival?: (change: Change, commit: Commit) => Obstacle | undefined;
  last?: Commit;
}

const NOT_LANDED: Landing = { commit: NO_COMMIT, hasDoubt: false };
const IN_DOUBT: Landing = { commit: NO_COMMIT, hasDoubt: true };

const UNCOMPARED = 'reverts could not be ruled out, and work that cannot be compared counts as not landed';

export class Landings {
  private readonly search: HistorySearch;
  private readonly timelines: Timelines;
  private readonly landings = new Map<Commit, Landing>();
  private readonly reverts = new Map<Commit, Commit>();
  private readonly outcomes = new Map<Commit, Outcome>();

  constructor(
    private readonly walks: Walks,
    private readonly contents: Contents,
    readonly bases: MergeBases,
  ) {
    this.search = new HistorySearch(contents, walks.commits, this.bases.mainline);
    this.timelines = new Timelines(contents, walks.commits, {
      mainline: this.bases.mainline,
      timeline: this.search.main,
    });
  }

  /** Quicker than `of` for an ancestor, since it need not find where the ancestor was merged. */
  readonly hasLanded: CommitTest = (branch) => {
    const { lacks } = this.contents;
    if (lacks.attempt(() => this.isAncestor(branch))) return true;
    const landing = this.landingOf(branch);
    if (landing === IN_DOUBT) lacks.explain();
    return landing.commit !== NO_COMMIT;
  };

  /** Whether the commit is the tip or an ancestor of the tip. */
  readonly isAncestor: CommitTest = (commit) => this.bases.isShared(commit);

  /** The commit that brought the work in. NO_COMMIT if the work has not landed, or if that is in doubt. */
  of(branch: Commit): Commit {
    const { commit, hasDoubt } = this.landingOf(branch);
    if (hasDoubt)
      this.contents.lacks.explain(commit === NO_COMMIT ? undefined : 'work may have landed earlier than is shown');
    return commit;
  }

  outcomeOf(branch: Commit): Outcome {
    const { lacks } = this.contents;
    const outcome = this.outcomes.get(branch) ?? lacks.attempt(() => this.findOutcome(branch)) ?? 'unknown';
    this.outcomes.set(branch, outcome);
    if (outcome === 'unknown') lacks.explain(UNCOMPARED);
    return outcome;
  }

  /** The commit that undid the work of a branch whose outcome is `reverted`. */
  revertOf(branch: Commit): Commit {
    return this.reverts.get(branch) ?? NO_COMMIT;
  }

  /**
   * The outcome for an open branch that is an ancestor of `upper`, which has landed. The branch has landed with `upper`,
   * unless its own work was undone on the way, or in the tip's history since.
   */
  outcomeWithin(branch: Commit, upper: Commit): Outcome {
    const { walks, contents, bases } = this;
    const landing = this.landingOf(upper).commit;
    const fates = contents.lacks.attempt(() => {
      const work = this.workOf(branch);
      const fateAt = (tip: Commit, timelines: Timelines, isIn: CommitTest): Fate =>
        work ? new Reverts(contents, walks.commits, timelines, { ...work, isIn }).fateAt(tip) : 'unchecked';
      return [
        fateAt(upper, new Timelines(contents, walks.commits), containsAny(walks, [branch])),
        fateAt(bases.tip, this.timelines, (commit) => bases.mainline.reaches(commit, landing)),
      ];
    }) ?? ['unchecked'];
    if (fates.every((fate) => fate === 'stands')) return 'landed';
    return fates.includes('reverted') ? 'open' : 'unknown';
  }

  private findOutcome(branch: Commit): Outcome {
    const { walks, contents, bases } = this;
    const landing = this.landingOf(branch);
    if (landing.commit === NO_COMMIT) return landing.hasDoubt ? 'unknown' : 'open';
    const isMerged = bases.isShared(branch);
    const fates = contents.lacks.attempt(() => {
      const arrivals = isMerged
        ? arrivalsOfAncestor(walks, contents.trees, bases.mainline, branch)
        : this.arrivalsAt(landing, branch);
      const fateOf = (arrival: Arrival): Fate => {
        const reverts = new Reverts(contents, walks.commits, this.timelines, arrival);
        const fate = reverts.fateAt(bases.tip);
        if (fate === 'reverted') this.reverts.set(branch, reverts.revertBefore(bases.tip));
        return fate;
      };
      return arrivals?.map(fateOf) ?? ['perhaps-reverted'];
    }) ?? ['unchecked'];
    if (fates.includes('reverted')) return 'reverted';
    if (fates.includes('perhaps-reverted')) return 'unknown';
    if (!fates.includes('unchecked')) return isMerged ? 'merged' : 'landed';
    // The commits of an ancestor stay in the tip's history, so nothing is lost even if it was reverted.
    contents.lacks.explain(UNCOMPARED);
    return isMerged ? 'merged' : 'unknown';
  }

  private arrivalsAt({ commit, obstacle }: Landing, branch: Commit): Arrival[] | undefined {
    const work = this.workOf(branch);
    if (!work) return undefined;
    const { commits } = this.walks;
    const isIn: CommitTest = (later) => this.bases.mainline.reaches(later, commit);
    if (!obstacle) return [{ ...work, isIn }];
    if (obstacle.grounds !== 'certain') return undefined;
    // The work does not merge into its own squash, so reverting the squash may not look like reverting the work.
    return [
      { ...work, isIn },
      { before: treeOf(commits, commits.ancestry.firstParent(commit)), after: treeOf(commits, commit), isIn },
    ];
  }

  private landingOf(branch: Commit): Landing {
    const { lacks } = this.contents;
    const landing = this.landings.get(branch) ?? lacks.attempt(() => this.findLanding(branch)) ?? IN_DOUBT;
    this.landings.set(branch, landing);
    return landing;
  }

  private findLanding(branch: Commit): Landing {
    const { bases, contents } = this;
    this.showProgress();
    if (bases.isShared(branch)) return { commit: bases.mainline.arrivalOf(branch), hasDoubt: false };
    if (bases.with(branch)?.length === 0) return contents.isShallow ? IN_DOUBT : NOT_LANDED;
    const work = this.workOf(branch);
    if (!work) return IN_DOUBT;
    if (work.before === work.after) return NOT_LANDED;
    if (contents.trees.isVirtual(work.before)) {
      const files = contents.trees.changedFiles(work.before, work.after);
      if (files.every(({ before }) => kindOf(before) === Kind.Unknown)) return files.length > 0 ? IN_DOUBT : NOT_LANDED;
    }
    return this.firstToHold(work, {
      alsoCheck: (commit) => this.findTakenBack(branch, commit),
      isSquash: squashTest(contents, this.walks.commits, bases.mainline, work),
      checkSurvival: (change, commit) => this.findThrownAway(change, commit),
    });
  }

  private workOf(branch: Commit): Work | undefined {
    return workOf(this.walks, this.contents.trees, this.bases, branch);
  }

  private firstToHold(
    { forks, before, after }: Work,
    { alsoCheck, isSquash, checkSurvival, last }: SearchOptions,
  ): Landing {
    const change = new Change(this.contents, before, after);
    let trial: Trial | undefined;
    let hasDoubt = false as boolean;
    const test = (commit: Commit): Obstacle | undefined => {
      this.showProgress();
      trial = this.tryOn(commit, change, trial);
      const own = trial.obstacle ?? alsoCheck?.(commit);
      const hasWork = !own || (!trial.obstacle?.isAbsent && isSquash?.(commit, change));
      const obstacle = hasWork ? checkSurvival?.(change, commit) : own;
      hasDoubt ||= obstacle !== undefined && obstacle.grounds !== 'certain';
      return obstacle;
    };
    const commit = this.search.first(forks, test, last);
    if (commit !== NO_COMMIT) return { commit, hasDoubt, obstacle: trial?.obstacle };
    return hasDoubt ? IN_DOUBT : NOT_LANDED;
  }

  /**
   * Work that is on a side branch must survive the main line's merge of that side. If the side has edited the work since,
   * the merge must at least not have ignored the side's version of a file of the work.
   */
  private findThrownAway(change: Change, commit: Commit): Obstacle | undefined {
    const { mainline } = this.bases;
    const { commits } = this.walks;
    const { trees } = this.contents;
    const merge = mainline.arrivalOf(commit);
    const obstacle = merge === commit ? undefined : change.obstacleIn(treeOf(commits, merge));
    if (!obstacle) return undefined;
    const [main, ...others] = commits.ancestry.parentsOf(merge);
    const isIgnored = (side: Commit, { path }: FileChange): boolean => {
      const [merged, onMain, onSide] = [merge, main, side].map((each) => trees.versionAt(treeOf(commits, each), path));
      return merged === onMain && merged !== onSide;
    };
    const isLostFrom = (side: Commit): boolean =>
      change.obstacleIn(treeOf(commits, side))?.grounds !== 'certain' ||
      change.files().some((file) => isIgnored(side, file));
    return others.some((side) => mainline.reaches(side, commit) && isLostFrom(side)) ? obstacle : undefined;
  }

  /** A search often leaps to the very commit that moved a file, and then that commit's own diff shows where it went. */
  private tryOn(commit: Commit, change: Change, earlier: Trial | undefined): Trial {
    const { commits } = this.walks;
    const tree = treeOf(commits, commit);
    const parent = commits.ancestry.firstParent(commit);
    let isNarrowed = false as boolean;
    const since = (lastPath: Path): Version | undefined => {
      const parentTree = parent === NO_COMMIT ? ABSENT : treeOf(commits, parent);
      if (this.contents.trees.versionAt(parentTree, lastPath) === ABSENT) return undefined;
      isNarrowed = true;
      return parentTree;
    };
    const trial = change.tryOn(tree, { known: earlier?.moves, since });
    // A yes must not rest on a narrowed search, nor on where files were in an earlier commit. Nor must a new doubt.
    const needsProof = trial.obstacle ? isNarrowed && trial.obstacle.grounds === 'doubt' : isNarrowed || earlier?.moves;
    return needsProof ? change.tryOn(tree) : trial;
  }

  /**
   * Say a branch adds a file in one commit and deletes it in the next, and only the first commit was squashed. Merging
   * the whole branch changes nothing, yet the deletion never landed. So wherever an earlier commit of the branch has
   * come in, the candidate must also hold the rest of the branch from that commit on.
   */
  private findTakenBack(branch: Commit, candidate: Commit): Obstacle | undefined {
    const { commits } = this.walks;
    const [ours, theirs] = [treeOf(commits, candidate), treeOf(commits, branch)];
    if (ours === theirs) return undefined;
    for (const earlier of this.bases.ownCommitsOf(branch).slice(1)) {
      const obstacle = new Change(this.contents, treeOf(commits, earlier), theirs).obstacleIn(ours);
      if (!obstacle || this.bases.with(earlier)?.length === 0) continue;
      const work = this.workOf(earlier);
      const { commit, hasDoubt } = work ? this.firstToHold(work, { last: candidate }) : IN_DOUBT;
      if (commit !== NO_COMMIT) return obstacle;
      if (hasDoubt) return { ...obstacle, grounds: 'doubt' };
    }
    return undefined;
  }

  private showProgress(): void {
    this.contents.host.progress('Looking for landed work', this.landings.size);
  }
}
