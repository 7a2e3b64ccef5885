// What became of branches in one tip's history: where the work of each landed, and whether it was reverted afterwards.
import { memoized } from '../../base/once';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import { containsAny } from '../../history/walks/contains';
import type { MergeBases } from '../../history/walks/merge-bases';
import type { CommitTest } from '../../history/walks/walks';
import { attempt, Doubt, isLack } from '../diff/doubt';
import type { Earlier, Facts } from '../facts';
import { type Context, eitherOf, NOT_COUNTED, stepTo } from './context';
import { type Landing, LandingSearch, noLanding } from './landing-search';
import { arrivalsOfAncestor } from './merged-work';
import { type Arrival, Reversible } from './reversible';
import { type Fate, MAY_STAND, Reverts, worstOf } from './reverts';
import { type Timelines, timelinesIn } from './timeline';
import { workOf } from './work';

/** What became of a commit's work in the tip's history. The words are those of `%(verdict)`, in docs/branches.md. */
export type Outcome = 'merged' | 'landed' | 'reverted' | 'open' | 'unknown';

/** What happened to work after it came in. The commit is its revert. */
interface Sequel extends Pick<Landing, 'commit' | 'watch'> {
  fate: Fate;
  caveat?: Doubt | undefined;
  /** Whether no commit has shown any sign of a revert. */
  isQuiet: boolean;
}

const sequelInDoubt = (doubt: Doubt): Sequel => ({ ...noLanding(), fate: doubt, isQuiet: false });

export class Landings {
  private readonly timelines: Timelines;
  private readonly landingOf = memoized((branch: Commit): Landing => {
    const search = new LandingSearch(this.context, this.bases, this.timelines);
    const found = this.recall<Landing>(branch, ['landing'], (earlier) => search.find(branch, earlier));
    return found instanceof Doubt ? noLanding(found) : found;
  });
  private readonly sequelOf = memoized((branch: Commit): Sequel => {
    const topic = ['after', this.landingOf(branch).commit];
    const found = this.recall<Sequel>(branch, topic, (earlier) => this.findSequel(branch, earlier));
    return found instanceof Doubt ? sequelInDoubt(found) : found;
  });

  constructor(
    private readonly context: Context,
    readonly bases: MergeBases,
    private readonly facts: Facts,
  ) {
    this.timelines = timelinesIn(context, bases.mainline);
  }

  outcomeOf(branch: Commit): Outcome {
    const { commit, doubt } = this.landingOf(branch);
    const { fate, caveat } = commit === NO_COMMIT ? { fate: doubt } : this.sequelOf(branch);
    if (!fate) return 'open';
    if (caveat) this.context.explain(branch, caveat, MAY_STAND);
    if (fate instanceof Doubt) this.explainGap(branch, fate, `reverts could not be ruled out, and ${NOT_COUNTED}`);
    if (commit === NO_COMMIT || fate === 'reverted') return fate === 'reverted' ? fate : 'unknown';
    // The commits of an ancestor stay in the tip's history, so nothing is lost even if it was reverted.
    if (this.isAncestor(branch)) return fate === 'stands' || isLack(fate) ? 'merged' : 'unknown';
    return fate === 'stands' ? 'landed' : 'unknown';
  }

  /** Quicker than `of` for an ancestor, since it need not find where the ancestor was merged. */
  readonly hasLanded: CommitTest = (branch) => {
    if (attempt(() => this.isAncestor(branch)) === true) return true;
    const { commit, doubt } = this.landingOf(branch);
    if (doubt && commit === NO_COMMIT) this.context.explain(branch, doubt, NOT_COUNTED);
    return commit !== NO_COMMIT;
  };

  /** Whether the commit is the tip or an ancestor of the tip. */
  readonly isAncestor: CommitTest = (commit) => this.bases.isShared(commit);

  /** The commit that brought the work in. NO_COMMIT if the work has not landed, or if that is in doubt. */
  of(branch: Commit): Commit {
    const { commit, doubt } = this.landingOf(branch);
    this.explainGap(branch, doubt, commit === NO_COMMIT ? NOT_COUNTED : 'work may have landed earlier than is shown');
    return commit;
  }

  /** The commit that undid the work of a branch whose outcome is `reverted`. */
  revertOf(branch: Commit): Commit {
    return this.sequelOf(branch).commit;
  }

  /**
   * The outcome for an open branch that is an ancestor of `upper`, which has landed. The branch has landed with `upper`,
   * unless its own work was undone on the way, or in the tip's history since.
   */
  outcomeWithin(branch: Commit, upper: Commit): Outcome {
    const { context, bases, facts } = this;
    const landing = this.landingOf(upper).commit;
    const findFate = (): Fate => {
      const work = workOf(context, bases, branch);
      if (work instanceof Doubt) return work;
      const fateAt = (tip: Commit, timelines: Timelines, isIn: CommitTest): Fate =>
        new Reverts(context, timelines, { ...work, isIn }).searchUpTo(tip).fate;
      return worstOf([
        fateAt(upper, timelinesIn(context), containsAny(context, [branch])),
        fateAt(bases.tip, this.timelines, bases.containing(landing)),
      ]);
    };
    const fate = attempt(() => facts(branch, ['within', upper, landing], findFate));
    return fate === 'stands' ? 'landed' : fate === 'reverted' ? 'open' : 'unknown';
  }

  /** Warns of a missing object or a limit. For any other doubt, the word `unknown` says enough. */
  private explainGap(branch: Commit, doubt: Doubt | undefined, consequence: string): void {
    if (doubt?.cause === 'missing-object' || doubt?.cause === 'limit') this.context.explain(branch, doubt, consequence);
  }

  /** A fact holds until a new commit touches its watch or, for a `Sequel`, claims a revert. Then `find` goes on from it. */
  private recall<Fact extends Landing>(
    branch: Commit,
    topic: (string | Commit)[],
    find: (earlier?: Earlier<Fact>) => Fact,
  ): Fact | Doubt {
    const holds = ({ base, fact }: Earlier<Fact>): boolean => {
      const { line: timeline, index } = this.timelines.placeOf(base);
      return timeline.nextChance('fate' in fact ? { ...fact.watch, heeds: () => true } : fact.watch, index) < 0;
    };
    return attempt(() => this.facts<Fact>(branch, topic, (old) => (old && holds(old) ? old.fact : find(old))));
  }

  /** Any sign of a revert among the new commits has the whole history searched, so the answer is the same either way. */
  private findSequel(branch: Commit, earlier: Earlier<Sequel> | undefined): Sequel {
    const { context, bases } = this;
    const arrivals = this.arrivalsOf(branch);
    if (arrivals instanceof Doubt) return sequelInDoubt(arrivals);
    const searchFrom = (base?: Commit): Sequel => {
      const isNew = (commit: Commit): boolean => base === undefined || bases.mainline.isSince(base, commit);
      const searches = arrivals.map((arrival) => new Reverts(context, this.timelines, arrival, isNew));
      const looks = searches.map((search) => search.searchUpTo(bases.tip));
      const revert = looks.findLast(({ fate }) => fate === 'reverted');
      return {
        fate: worstOf(looks.map(({ fate }) => fate)),
        commit: revert?.undoneAt ?? NO_COMMIT,
        caveat: revert?.caveat,
        isQuiet: searches.every(({ isQuiet }) => isQuiet),
        watch: eitherOf(looks.map(({ obstacle }) => obstacle)),
      };
    };
    const news = earlier?.fact.isQuiet ? searchFrom(earlier.base) : undefined;
    return news?.isQuiet ? news : searchFrom();
  }

  private arrivalsOf(branch: Commit): Arrival[] | Doubt {
    const { context, bases } = this;
    if (bases.isShared(branch)) return arrivalsOfAncestor(context, bases, branch);
    const [work, { commit }] = [workOf(context, bases, branch), this.landingOf(branch)];
    if (work instanceof Doubt) return work;
    const [whole, last] = [work, stepTo(context, commit)].map((step) => ({ ...step, isIn: bases.containing(commit) }));
    return new Reversible(context, whole).cameWholeWith(last) ? [whole] : [whole, last];
  }
}
