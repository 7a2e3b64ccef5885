import { once } from '../../base/once';
import type { Commit } from '../ancestry';
import { onFirstParentLines } from './first-parent-lines';
import { MergeBases } from './merge-bases';
import type { Walks } from './walks';

/** The change from an ancestor to a commit. */
export interface Step {
  parent: Commit;
  commit: Commit;
}

/**
 * A step as a later commit sees it: `below` on its first-parent line, `merged` into that line, or `away` from its
 * history. A step is `rolled-back` if it ends at the later commit's first parent, and starts at that commit's own tree.
 */
export interface PlacedStep extends Step {
  /** This takes a walk, and few steps are ever asked. */
  place: () => 'below' | 'merged' | 'away' | 'rolled-back';
}

export const placed = (walks: Walks, step: Step, later: Commit): PlacedStep => ({
  ...step,
  place: once(() => {
    if (onFirstParentLines(walks.commits, [later])(step.commit)) return 'below';
    return new MergeBases(walks, later).isShared(step.commit) ? 'merged' : 'away';
  }),
});
