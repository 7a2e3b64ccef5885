import type { Bytes } from '../base/bytes';
import { toFailure } from '../base/failures';
import { badCursor, fingerprintOf } from '../order/cursor-token';
import { Paging } from '../order/paging';
import { Ranking } from '../order/ranking';
import { sortList } from '../order/sort-keys';
import { currentTime, Repository } from '../repository/repository';
import { ConfigLoader } from '../setup/config-files';
import { FilePool } from '../system/open-files';
import { Plan, type Presenter } from './plan';
import { isPaged, type Query } from './query';
import { contextAt, findRepositories, type Target } from './sources';

/** These would recur in every repository, so they end a listing over many. */
const FAULTS_OF_THE_QUERY = ['BAD_OPTION', 'BAD_FORMAT', 'BAD_DATE', 'BAD_CURSOR'];

/** One run of a query: enumerate, filter, order, cut and present. It must be closed. */
export class Listing {
  /** Set once `next` has returned false, if another page follows. */
  nextCursor: string | null = null;
  private readonly paging: Paging;
  private readonly pool = new FilePool();
  private readonly configLoader: ConfigLoader;
  private readonly open = new Set<Repository>();
  private readonly failed = new Set<Bytes>();
  /** The paths under --repos, or the one empty source of a lone repository. */
  private sources: Bytes[] = [];
  private realPaths = new Map<Bytes, Bytes>();
  private sourceIndex = 0;
  private streaming: Plan | undefined;
  private ranking: Ranking | undefined;
  private shown = 0;

  constructor(
    private readonly target: Target,
    private readonly query: Query,
    private readonly presenter: Presenter,
  ) {
    this.paging = new Paging(query, currentTime(target.context.host));
    this.configLoader = new ConfigLoader(target.context.host, target.context.settings);
  }

  /** Compiles the query, and sorts the refs unless they can stream. */
  start(): void {
    const { target, paging } = this;
    if (target.globs.length > 0) this.realPaths = findRepositories(target);
    this.sources = target.globs.length > 0 ? [...this.realPaths.keys()] : [''];
    const first = this.openNext();
    if (!first) return;
    if (first.keys.length > 0) {
      this.rank(first);
      return;
    }
    paging.resumePosition(first);
    const resumeAt = paging.resumesAfter?.source ?? '';
    if (first.source < resumeAt) {
      this.release(first);
      while (this.sourceIndex < this.sources.length && this.sources[this.sourceIndex] < resumeAt) this.sourceIndex++;
    }
    this.stream(first.source < resumeAt ? this.openNext() : first);
  }

  /** Presents one ref; false when there are no more. */
  next(): boolean {
    while (this.shown < this.paging.limit) {
      const plan = this.advance();
      if (!plan) break;
      let isPresented = true;
      try {
        plan.scope.check(plan.row);
        plan.present(plan.row);
      } catch (error) {
        this.giveUpOn(plan.source, error);
        plan.abandon();
        isPresented = false;
      }
      // A ref that failed still takes its place on the page, so the cursor moves past it.
      if (++this.shown === this.paging.limit && this.paging.mayContinue) this.offerNextPage(plan);
      if (isPresented) return true;
    }
    return false;
  }

  close(): void {
    for (const repository of this.open) repository.close();
    this.open.clear();
    this.streaming = this.ranking = undefined;
  }

  private advance(): Plan | undefined {
    if (this.ranking) return this.ranking.next();
    for (let plan = this.streaming; plan; plan = this.streaming) {
      try {
        if (plan.advance()) return plan;
      } catch (error) {
        this.giveUpOn(plan.source, error);
      }
      this.release(plan);
      this.stream(this.openNext());
    }
    return undefined;
  }

  private offerNextPage({ source, row: { ref } }: Plan): void {
    const token = this.paging.tokenAfter({ source, name: ref.name, keys: this.ranking?.lastKeys() ?? [] }, ref.id);
    if (this.advance()) this.nextCursor = token;
  }

  private stream(plan: Plan | undefined): void {
    const previous = this.paging.resumesAfter;
    this.streaming = plan;
    if (plan)
      this.attempt(plan.source, () => {
        plan.begin(previous?.source === plan.source ? previous.name : undefined, this.paging.limit);
      });
  }

  private rank(first: Plan): void {
    const { paging } = this;
    const keySource = paging.sourceOfLongKey ?? first.source;
    const after = paging.resumePosition(keySource === first.source ? first : this.plan(keySource));
    // One more than the page shows whether another follows.
    const ranking = new Ranking(first.keys, paging.limit + 1, after);
    for (let plan: Plan | undefined = first; plan; plan = this.openNext()) {
      const current = plan;
      this.attempt(current.source, () => {
        current.begin();
        while (current.advance()) {
          current.scope.check(current.row);
          ranking.offer(current);
        }
      });
      if (this.sources.length > 1) current.scope.repository.close();
    }
    ranking.sort();
    this.ranking = ranking;
  }

  private openNext(): Plan | undefined {
    const { sources } = this;
    let plan: Plan | undefined;
    while (!plan && this.sourceIndex < sources.length) {
      if (sources.length > 1)
        this.target.context.host.progress('Reading repositories', this.sourceIndex, sources.length);
      const source = sources[this.sourceIndex++];
      plan = this.attempt(source, () => this.plan(source));
    }
    return plan;
  }

  private plan(source: Bytes): Plan {
    const { target, query, paging, pool, configLoader } = this;
    const directory = this.realPaths.get(source);
    // Only a cursor can name a repository that the globs do not match.
    if (source && !directory) throw badCursor('has expired: the repository that it sorts after is gone');
    const context = directory ? contextAt(target.context, source, directory) : target.context;
    const repository = new Repository(context, { namespace: query.namespace, now: paging.now, pool, configLoader });
    this.open.add(repository);
    const sort = sortList(query, source ? undefined : repository.config);
    if (isPaged(query)) paging.bindTo(fingerprintOf(query, sort, target.globs));
    return new Plan(query, this.presenter, {
      repository,
      source,
      sort,
      isPaged: isPaged(query),
      pin: (revision, resolve) => (isPaged(query) && !source ? paging.pin(repository, revision, resolve) : resolve()),
    });
  }

  private release({ scope: { repository } }: Plan): void {
    repository.close();
    this.open.delete(repository);
  }

  private attempt<T>(source: Bytes, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.giveUpOn(source, error);
      return undefined;
    }
  }

  /** Among many repositories a bad one is reported, and the rest are listed. */
  private giveUpOn(source: Bytes, error: unknown): void {
    const failure = toFailure(error);
    if (!source || FAULTS_OF_THE_QUERY.includes(failure.code)) throw failure;
    if (!this.failed.has(source)) this.target.onFailure(source, failure);
    this.failed.add(source);
  }
}
