import type { Bytes } from '../base/bytes';
import type { HidingSection } from '../repository/hidden-refs';

/** Which refs a query ranges over. All but `refs` match patterns against short names, as `git branch` and `git tag` do. */
export const VIEWS = ['refs', 'branches', 'remotes', 'all-branches', 'tags'] as const;
export type View = (typeof VIEWS)[number];

export type RevisionFilter = 'points-at' | 'contains' | 'no-contains' | 'merged' | 'no-merged';

/** Which refs to list, in what order, and how many. The CLI and the library both build one of these. */
export interface Query {
  view: View;
  patterns: Bytes[];
  exclude: Bytes[];
  ignoreCase: boolean;
  includeRootRefs: boolean;
  startAfter: Bytes | undefined;
  namespace: Bytes | undefined;
  excludeHidden: HidingSection | undefined;

  /** In the order given, which is the order that they are resolved and complained of in. */
  revisions: { filter: RevisionFilter; revision: Bytes }[];
  since: Bytes | undefined;
  until: Bytes | undefined;
  gone: boolean;
  caseClones: boolean;
  skipBroken: boolean;
  /** As under `git branch -v`. */
  commitsOnly: boolean;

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

export function emptyQuery(view: View): Query {
  return {
    view,
    patterns: [],
    exclude: [],
    ignoreCase: false,
    includeRootRefs: false,
    startAfter: undefined,
    namespace: undefined,
    excludeHidden: undefined,
    revisions: [],
    since: undefined,
    until: undefined,
    gone: false,
    caseClones: false,
    skipBroken: false,
    commitsOnly: false,
    sort: [],
    hasDefaultSort: true,
    count: 0,
    pageSize: 0,
    cursor: undefined,
  };
}

export const isPaged = ({ pageSize, cursor }: Query): boolean => pageSize > 0 || cursor !== undefined;

export const listsLocalBranches = (view: View): boolean => view === 'branches' || view === 'all-branches';

/** The Git command whose config applies to a view. */
export const commandOf = (view: View): 'branch' | 'tag' | undefined =>
  view === 'refs' ? undefined : view === 'tags' ? 'tag' : 'branch';
