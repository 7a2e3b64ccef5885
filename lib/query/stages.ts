// What happens to the selected refs before they are presented: sorting, --count and paging. Each is a stage that wraps
// the rows of the stage before, as the cursors over ref stores wrap one another.
import type { Paging } from '../order/paging';
import { type Position, Ranking } from '../order/ranking';
import type { SortKey } from '../order/sort-keys';
import { progressCounter } from '../system/host';
import type { Plan } from './plan';
import type { RepositoryWalk } from './repository-walk';

const COMPARISONS_BETWEEN_PROGRESS_REPORTS = 2 ** 15;

/** The rows that the next stage will take. A stage uses this to read and keep no more than it must. */
export interface Window {
  /** Only the rows after this one. */
  after: Position | undefined;
  most: number;
}

export const ALL_ROWS: Window = { after: undefined, most: Infinity };

export interface Rows {
  /** Puts the next ref in its repository's row, and returns that repository's plan. */
  next(): Plan | undefined;
  /** The sort keys of that ref, if the rows are sorted by any. */
  keys?(): Position['keys'];
}

export type Source = (window: Window) => Rows;
export type Stage = (input: Source) => Source;

/** Reads every row before it gives the first, but keeps only as many as the window holds. */
export const sorted =
  (keys: SortKey[], walk: RepositoryWalk): Stage =>
  (input) =>
  ({ after, most }) => {
    const ranking = new Ranking<Plan>(keys, most, after);
    const rows = input(ALL_ROWS);
    for (let plan; (plan = rows.next());) {
      try {
        plan.scope.check(plan.row);
        ranking.offer(plan);
      } catch (error) {
        walk.abandon(plan, error);
      }
    }
    ranking.sort(progressCounter(walk.host, 'Sorting', COMPARISONS_BETWEEN_PROGRESS_REPORTS));
    return { next: () => walk.revisit(ranking.next()), keys: () => ranking.lastKeys() };
  };

export const limited =
  (count: number): Stage =>
  (input) =>
  ({ after, most }) => {
    const rows = input({ after, most: Math.min(most, Math.max(count, 1)) });
    let left = count;
    return { next: () => (left-- > 0 ? rows.next() : undefined), keys: () => rows.keys?.() ?? [] };
  };

/** Takes one row more than the page holds, to learn whether another page follows. If so, it calls `onNextPage`. */
export const paged =
  (paging: Paging, after: Position | undefined, onNextPage: (cursor: string) => void): Stage =>
  (input) =>
  () => {
    const rows = input({ after, most: paging.pageSize + 1 });
    let [left, cursor] = [paging.pageSize, ''];
    const next = (): Plan | undefined => {
      const plan = left >= 0 ? rows.next() : undefined;
      if (plan && left === 0) onNextPage(cursor);
      if (!plan || left-- === 0) return undefined;
      const { source, row } = plan;
      if (left === 0) cursor = paging.tokenAfter({ source, name: row.ref.name, keys: rows.keys?.() ?? [] }, row.ref.id);
      return plan;
    };
    return { next };
  };
