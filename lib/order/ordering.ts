import type { Bytes } from '../base/bytes';

/** The part of a query that says in what order, and which page. */
export interface Ordering {
  /** As in Git, the last key is the primary key. */
  sort: Bytes[];
  /**
   * Whether ties fall back on `refname`, or on the config's `branch.sort` or `tag.sort`. `--no-sort` turns this off.
   */
  hasDefaultSort: boolean;

  /** The most refs on all pages together. 0 means no limit. */
  count: number;
  /** The most refs on one page. 0 means no limit. */
  pageSize: number;
  cursor: Bytes | undefined;
}

export const byName = (): Ordering => ({ sort: [], hasDefaultSort: true, count: 0, pageSize: 0, cursor: undefined });

export const isPaged = ({ pageSize, cursor }: Ordering): boolean => pageSize > 0 || cursor !== undefined;
