import type { Bytes } from '../base/bytes';

/** The part of a query that says in what order, and which page. */
export interface Ordering {
  /** As in Git, the last key counts most. */
  sort: Bytes[];
  /** Whether the keys follow `refname`, or the configured keys of `branch` and `tag`. `--no-sort` drops those. */
  hasDefaultSort: boolean;

  /** Over all pages; 0 is no limit. */
  count: number;
  /** 0 is no limit. */
  pageSize: number;
  cursor: Bytes | undefined;
}

export const byName = (): Ordering => ({ sort: [], hasDefaultSort: true, count: 0, pageSize: 0, cursor: undefined });

export const isPaged = ({ pageSize, cursor }: Ordering): boolean => pageSize > 0 || cursor !== undefined;
