// Where a branch's work landed in a tip's history: the earliest commit into which merging the branch would change
// nothing, or which is the branch's squash. test/landed/definition.js has the full definition.
import type { Path } from '../../base/tree-path';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { MergeBases } from '../../history/walks/merge-bases';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, Doubt, isLack } from '../diff/doubt';
import { isUnknown, type Version } from '../diff/version';
import type { Earlier } from '../facts';
import { Change } from './change';
import { type Context, filesChangedBy, FOREVER, isCertain, type Obstacle, type Past, treeOf } from './context';
import { findHeir } from './heirs';
import { isSquash } from './squashes';
import { timelinesIn } from './timeline';
import { Trails } from './trails';
import { CUT_OFF, SEVERAL_BASES, type Work, workOf } from './work';

export interface Landing {
  /** NO_COMMIT if none was found. */
  commit: Commit;
  /** Set if the search passed over a commit that may have had the work. */
  doubt?: Doubt | undefined;
  /** Only a later commit that may remove this obstacle can change the result. */
  watch: Obstacle;
}

const MERGED_AGAIN = new Doubt('history', 'the work landed, and then an older part of it was merged again');

export const noLanding = (doubt?: Doubt): Landing => ({ commit: NO_COMMIT, doubt, watch: FOREVER });

export class LandingSearch {
  constructor(
    private readonly context: Context,
    private readonly bases: MergeBases,
    private readonly timelines = timelinesIn(context, bases.mainline),
  ) {}

  find(branch: Commit, earlier?: Earlier<Landing>): Landing {
    const { bases, context } = this;
    if (bases.isShared(branch)) return { commit: bases.mainline.arrivalOf(branch), watch: FOREVER };
    if (bases.with(branch)?.length === 0) return noLanding(context.isShallow ? CUT_OFF : undefined);
    const work = workOf(context, bases, branch);
    if (work instanceof Doubt) return noLanding(work);
    if (work.before === work.after) return noLanding();
    const files = work.forks.length > 1 ? context.trees.changedFiles(work.before, work.after) : undefined;
    if (files?.every(({ before }) => isUnknown(before))) return noLanding(SEVERAL_BASES);
    const news = earlier && this.firstToHold(branch, work, earlier.base);
    const doubt = earlier?.fact.doubt;
    const isAsBefore = news?.commit === NO_COMMIT && (news.doubt ?? doubt)?.why === doubt?.why;
    if (isAsBefore) return { ...news, doubt };
    return this.lookBeforeFork(branch, this.firstToHold(branch, work));
  }

  /** To merge the bottom of a stack moves the fork of its top, which may have been squashed earlier, if it existed then. */
  private lookBeforeFork(branch: Commit, found: Landing): Landing {
    const [{ context }, merge] = [this, this.bases.mergeThatMovedForkOf(branch)];
    if (merge === NO_COMMIT || (found.commit === NO_COMMIT ? found.doubt : found.commit !== merge)) return found;
    const before = new MergeBases(context, context.commits.ancestry.firstParent(merge));
    const { commit, doubt } = new LandingSearch(context, before).find(branch);
    if (commit === NO_COMMIT) return { ...found, doubt: found.doubt ?? doubt };
    return found.commit === merge ? { ...found, commit } : { ...found, doubt: MERGED_AGAIN };
  }

  private firstToHold(branch: Commit, work: Work, since?: Commit): Landing {
    const change = new Change(this.context, work.before, work.after);
    const [{ mainline, tip }, landing] = [this.bases, noLanding()];
    const descends: CommitTest = (commit) => work.forks.every((fork) => mainline.reaches(commit, fork));
    const heirAt = (commit: Commit): Obstacle | undefined =>
      findHeir(this.context, change, [commit, descends], this.deletedBy(branch, work));
    const obstacleAt = (commit: Commit, past: Past): Obstacle | undefined => {
      const tree = treeOf(this.context, commit);
      if (tree === work.after) return this.findThrownAway(change, commit);
      const own = change.obstacleIn(tree, past);
      // A squash settles the matter, and is quicker to recognize than `findTakenBack` is.
      const triesSquash = own ? !own.isAbsent : this.bases.ownCommitsOf(branch).length > 1;
      const squash = triesSquash && attempt(() => isSquash(this.context, work, commit, descends));
      const found = squash === true ? undefined : (own ?? this.findTakenBack(branch, work.after, tree));
      if (!found) return heirAt(commit) ?? this.findThrownAway(change, commit);
      // Work that was taken back still lands if it is squashed later.
      const paths = own ? found.paths : [...found.paths, ...change.theirs.paths()];
      return { ...found, paths, doubt: squash instanceof Doubt ? squash : found.doubt };
    };
    const isSearched: CommitTest = (at) => (since === undefined || mainline.isSince(since, at)) && descends(at);
    const trails = new Trails(this.context, this.timelines, isSearched, (commit, _, past) => {
      const obstacle = landing.commit === NO_COMMIT ? obstacleAt(commit, past) : FOREVER;
      if (!obstacle) landing.commit = commit;
      if (!isLack(landing.doubt)) landing.doubt = obstacle?.doubt ?? landing.doubt;
      return { obstacle: obstacle ?? FOREVER };
    });
    return Object.assign(landing, { watch: trails.upTo(tip).obstacle });
  }

  /**
   * Work that is on a side branch must survive the main line's merge of that side. If the side has edited the work since,
   * the merge must at least not have ignored the side's version of a file of the work.
   */
  private findThrownAway(change: Change, commit: Commit): Obstacle | undefined {
    const { mainline } = this.bases;
    const { commits, trees } = this.context;
    const merge = mainline.arrivalOf(commit);
    const obstacle = merge === commit ? undefined : change.obstacleIn(treeOf(this.context, merge));
    if (!obstacle) return undefined;
    const [main, ...others] = commits.ancestry.parentsOf(merge);
    const mergeKeeps = (parent: Commit, path: Path): boolean =>
      trees.versionAt(treeOf(this.context, merge), path) === trees.versionAt(treeOf(this.context, parent), path);
    const isLostFrom = (side: Commit): boolean =>
      !isCertain(change.obstacleIn(treeOf(this.context, side))) ||
      change.theirs.paths().some((path) => mergeKeeps(main, path) && !mergeKeeps(side, path));
    return others.some((side) => mainline.reaches(side, commit) && isLostFrom(side)) ? obstacle : undefined;
  }

  /**
   * Say a branch adds a file in one commit and deletes it in the next, and only the first commit was squashed. Merging
   * the whole branch changes nothing, yet the deletion never landed. So the candidate must also hold the rest of the
   * branch from each earlier commit on.
   */
  private findTakenBack(branch: Commit, theirs: Version, ours: Version): Obstacle | undefined {
    for (const earlier of this.bases.ownCommitsOf(branch).slice(1)) {
      const obstacle = new Change(this.context, treeOf(this.context, earlier), theirs).obstacleIn(ours);
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  /** The files that a commit of the branch deleted for good, if the base has changed them since the fork. */
  private deletedBy(branch: Commit, { forks, after }: Work): Path[] {
    const [{ trees, commits }, { bases }] = [this.context, this];
    const { line, index } = this.timelines.placeOf(bases.mainline.arrivalOf(forks[0]));
    const own = bases.ownCommitsOf(branch).filter((commit) => commits.ancestry.parentsOf(commit).length === 1);
    const paths = own.flatMap((at) => filesChangedBy(this.context, at).flatMap((it) => (it.after ? [] : it.path)));
    return paths.filter((path) => !trees.has(after, path) && line.nextChance({ paths: [path] }, index) >= 0);
  }
}
