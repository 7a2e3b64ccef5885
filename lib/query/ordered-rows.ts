// The two ways in which the selected refs of every repository reach their order, from where the last page ended.
import type { Bytes } from '../base/bytes';
import type { Paging } from '../order/paging';
import { Ranking } from '../order/ranking';
import { progressCounter } from '../system/host';
import type { Plan } from './plan';
import type { RepositoryWalk } from './repository-walk';

const COMPARISONS_BETWEEN_PROGRESS_REPORTS = 2 ** 15;

export interface OrderedRows {
  /** The plan whose row now shows the next ref. */
  next(): Plan | undefined;
  /** The sort keys of that ref. */
  lastKeys(): Bytes[];
}

/** In name order, refs stream as they are stored, and a page is a seek. */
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
      // Closing may fill the cache, so a lone repository waits until its output is out.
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
  // One more than the page shows whether another follows.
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
