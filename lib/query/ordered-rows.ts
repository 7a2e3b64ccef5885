// Yields the selected refs of all repositories in order, starting where the previous page ended. Refs are stored in
// name order, so that order needs no sorting (`StreamedRows`). Any other order does (`rankedRows`).
import type { Bytes } from '../base/bytes';
import type { Paging } from '../order/paging';
import { Ranking } from '../order/ranking';
import { progressCounter } from '../system/host';
import type { Plan } from './plan';
import type { RepositoryWalk } from './repository-walk';

const COMPARISONS_BETWEEN_PROGRESS_REPORTS = 2 ** 15;

export interface OrderedRows {
  /** Puts the next ref in its repository's row, and returns that repository's plan. */
  next(): Plan | undefined;
  /** The sort keys of that ref. */
  lastKeys(): Bytes[];
}

/** Passes refs on as they are read. A later page starts by seeking to the last name shown. */
export class StreamedRows implements OrderedRows {
  private current: Plan | undefined;

  constructor(
    first: Plan,
    private readonly walk: RepositoryWalk,
    private readonly paging: Paging,
  ) {
    const resumeAt = paging.resumePosition(first)?.source ?? '';
    if (first.source < resumeAt) {
      walk.release(first);
      walk.skipTo(resumeAt);
    }
    this.begin(first.source < resumeAt ? walk.next() : first);
  }

  next(): Plan | undefined {
    for (let plan = this.current; plan; plan = this.current) {
      try {
        if (plan.selector.advance()) return plan;
      } catch (error) {
        this.walk.giveUpOn(plan.source, error);
      }
      // Closing may take time to write the cache, so a single repository is closed only after its output is printed.
      if (this.walk.hasSeveral) this.walk.release(plan);
      this.begin(this.walk.next());
    }
    return undefined;
  }

  lastKeys(): Bytes[] {
    return [];
  }

  private begin(plan: Plan | undefined): void {
    const { resumesAfter, limit } = this.paging;
    this.current = plan;
    if (plan)
      this.walk.attempt(plan.source, () => {
        plan.selector.begin(resumesAfter?.source === plan.source ? resumesAfter.name : undefined, limit);
      });
  }
}

/** Under any other sort, every ref is read before the first is known. */
export function rankedRows(first: Plan, walk: RepositoryWalk, paging: Paging): OrderedRows {
  const keySource = paging.sourceOfLongKey ?? first.source;
  const after = paging.resumePosition(keySource === first.source ? first : walk.open(keySource));
  // Keep one ref more than the page holds, to learn whether another page follows.
  const ranking = new Ranking<Plan>(first.keys, paging.limit + 1, after);
  for (let next: Plan | undefined = first; next; next = walk.next()) {
    const plan = next;
    walk.attempt(plan.source, () => {
      plan.selector.begin();
      while (plan.selector.advance()) {
        plan.scope.check(plan.row);
        ranking.offer(plan);
      }
    });
    if (walk.hasSeveral) plan.scope.repository.close();
  }
  ranking.sort(progressCounter(walk.host, 'Sorting', COMPARISONS_BETWEEN_PROGRESS_REPORTS));
  return ranking;
}
