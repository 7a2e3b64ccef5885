import type { Commit } from '../ancestry';
import type { Commits } from '../commits';
import type { Generations } from '../generations';

/** What every walk works on. */
export interface Walks {
  commits: Commits;
  generations: Generations;
}

export type CommitTest = (commit: Commit) => boolean;
