import type { Bytes } from '../base/bytes';
import { fingerprintOf } from '../order/cursor-token';
import { isPaged } from '../order/ordering';
import { Paging } from '../order/paging';
import { sortList } from '../order/sort-keys';
import { currentTime, type Repository } from '../repository/repository';
import { type OrderedRows, rankedRows, StreamedRows } from './ordered-rows';
import { Plan, type Presenter } from './plan';
import type { Query } from './query';
import { RepositoryWalk } from './repository-walk';
import type { Target } from './sources';

const REFS_BETWEEN_PROGRESS_REPORTS = 256;

export interface WatchedTarget extends Target {
  /** Called once it is known that the listing has a ref, on this page or an earlier one. */
  onNotEmpty?: () => void;
}

/** One run of a query: select, order, cut to a page and present. It must be closed. */
export class Listing {
  /** Set once `next` has returned false, if another page follows. */
  nextCursor: string | null = null;
  private readonly paging: Paging;
  private readonly walk: RepositoryWalk;
  private rows: OrderedRows | undefined;
  private shown = 0;

  constructor(
    private readonly target: WatchedTarget,
    private readonly query: Query,
    private readonly presenter: Presenter,
  ) {
    this.paging = new Paging(query, currentTime(target.context.host));
    this.walk = new RepositoryWalk(target, { namespace: query.namespace, now: this.paging.now }, this.plan);
  }

  /** Compiles the query. Unless the refs are wanted in their stored order, this also reads and sorts them all. */
  start(): void {
    const { walk, paging } = this;
    if (paging.resumesAfter) this.target.onNotEmpty?.();
    const first = walk.next();
    if (first)
      this.rows = first.keys.length > 0 ? rankedRows(first, walk, paging) : new StreamedRows(first, walk, paging);
  }

  /** Presents one ref; false when there are no more. */
  next(): boolean {
    const { rows, paging } = this;
    while (rows && this.shown < paging.limit) {
      const plan = rows.next();
      if (!plan) break;
      if (this.shown === 0) this.target.onNotEmpty?.();
      else if (this.shown % REFS_BETWEEN_PROGRESS_REPORTS === 0) this.walk.host.progress('Listing refs', this.shown);
      const isPresented = this.present(plan);
      // A ref that failed still takes its place on the page, so the cursor moves past it.
      if (++this.shown === paging.limit && paging.mayContinue) this.offerNextPage(plan, rows);
      if (isPresented) return true;
    }
    return false;
  }

  close(): void {
    this.walk.close();
    this.rows = undefined;
  }

  private readonly plan = (repository: Repository, source: Bytes): Plan => {
    const { query, paging } = this;
    const sort = sortList(query, source ? undefined : repository.config);
    if (isPaged(query)) paging.bindTo(fingerprintOf(query, sort, this.target.globs));
    return new Plan(query, this.presenter, {
      repository,
      source,
      sort,
      firstEdition: paging.firstEdition,
      isPaged: isPaged(query),
      pin: (revision, resolve) => (isPaged(query) && !source ? paging.pin(repository, revision, resolve) : resolve()),
    });
  };

  private present(plan: Plan): boolean {
    try {
      plan.scope.check(plan.row);
      plan.present(plan.row);
      return true;
    } catch (error) {
      this.walk.giveUpOn(plan.source, error);
      plan.selector.abandon();
      return false;
    }
  }

  private offerNextPage({ source, row: { ref } }: Plan, rows: OrderedRows): void {
    const token = this.paging.tokenAfter({ source, name: ref.name, keys: rows.lastKeys() }, ref.id);
    if (rows.next()) this.nextCursor = token;
  }
}
