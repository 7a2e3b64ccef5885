import type { Plan } from './plan';
import type { RepositoryWalk } from './repository-walk';
import type { Rows, Window } from './stages';

/** The selected refs of each repository in turn, in name order. A later page starts by seeking to the last name shown. */
export class SelectedRows implements Rows {
  private current: Plan | undefined;

  constructor(
    first: Plan,
    private readonly walk: RepositoryWalk,
    private readonly window: Window,
  ) {
    const resumeAt = window.after?.source ?? '';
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
        this.walk.abandon(plan, error);
      }
      // Closing may take time to write the cache, so a single repository is closed only after its output is printed.
      if (this.walk.hasSeveral) this.walk.release(plan);
      this.begin(this.walk.next());
    }
    return undefined;
  }

  private begin(plan: Plan | undefined): void {
    const { after, most } = this.window;
    this.current = plan;
    try {
      plan?.selector.begin(after?.source === plan.source ? after.name : undefined, most);
    } catch (error) {
      if (plan) this.walk.abandon(plan, error);
    }
  }
}
