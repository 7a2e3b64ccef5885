// Where work landed in a commit's history: the earliest commit into which merging the work would change nothing.
//
// The search starts where the work forked and moves towards the tip. Each commit that fails names a path at fault, and
// the search leaps to the next commit that changes that path. Most refs are settled by a handful of leaps.
import { type Commit, NO_COMMIT } from '../history/ancestry';
import { MergeBases } from '../history/walks/merge-bases';
import type { CommitTest, Walks } from '../history/walks/walks';
import { Change } from './change';
import { type Contents, treeOf } from './contents';
import { Timeline } from './timeline';
import { baseTreeOf } from './virtual-base';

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

export class Landings {
  private readonly bases: MergeBases;
  private readonly timeline: Timeline;
  private readonly answers = new Map<Commit, Commit>();
  private readonly doubtful = new Set<Commit>();

  constructor(
    private readonly walks: Walks,
    private readonly contents: Contents,
    tip: Commit,
  ) {
    this.bases = new MergeBases(walks, tip);
    this.timeline = new Timeline(contents, walks.commits, this.bases.mainline);
  }

  /** Spares finding where an ancestor came in. */
  readonly hasLanded: CommitTest = (work) =>
    this.contents.lacks.attempt(() => this.bases.isShared(work)) === true || this.of(work) !== NO_COMMIT;

  /** NO_COMMIT if the work has not landed, or that is in doubt. */
  of(work: Commit): Commit {
    const { lacks } = this.contents;
    const answer = this.answers.get(work) ?? lacks.attempt(() => this.find(work)) ?? NO_COMMIT;
    this.answers.set(work, answer);
    if (answer === NO_COMMIT) lacks.explain();
    return answer;
  }

  outcomeOf(work: Commit): Outcome {
    const outcome = this.contents.lacks.attempt((): Outcome => {
      const landing = this.find(work);
      if (landing === NO_COMMIT) return this.doubtful.has(work) ? 'unknown' : 'open';
      if (this.isUndone(landing)) return 'reverted';
      return this.bases.isShared(work) ? 'merged' : 'landed';
    });
    return outcome ?? 'unknown';
  }

  private isUndone(landing: Commit): boolean {
    const { commits } = this.walks;
    const after = treeOf(commits, landing);
    const parent = commits.ancestry.firstParent(landing);
    if (parent === NO_COMMIT || treeOf(commits, parent) === after) return false;
    const undoing = new Change(this.contents, after, treeOf(commits, parent));
    return !undoing.obstacleIn(treeOf(commits, this.bases.mainline.order[0]));
  }

  private find(work: Commit): Commit {
    const { walks, contents } = this;
    const { mainline } = this.bases;
    this.showProgress();
    if (this.bases.isShared(work)) return mainline.arrivalOf(work);
    const forks = this.bases.with(work) ?? [];
    const base = baseTreeOf(walks, contents.trees, forks);
    const theirs = treeOf(walks.commits, work);
    if (base === undefined) this.doubtful.add(work);
    if (base === undefined || base === theirs) return NO_COMMIT;

    const change = new Change(contents, base, theirs);
    for (let position = Math.min(...forks.map((fork) => mainline.positionOf(fork))) - 1; position >= 0;) {
      const candidate = mainline.order[position];
      const obstacle = change.obstacleIn(treeOf(walks.commits, candidate));
      if (obstacle && !obstacle.isCertain) this.doubtful.add(work);
      // A commit that lacks a fork has another merge base with the work.
      if (!obstacle && forks.every((fork) => mainline.reaches(candidate, fork))) return candidate;
      position = obstacle ? this.timeline.nextChange(obstacle.path, position) : position - 1;
      this.showProgress();
    }
    return NO_COMMIT;
  }

  private showProgress(): void {
    this.contents.host.progress('Looking for landed work', this.answers.size);
  }
}
