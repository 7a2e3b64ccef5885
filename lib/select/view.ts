/** Which refs a query ranges over. All but `refs` match patterns against short names, as `git branch` and `git tag` do. */
export const VIEWS = ['refs', 'branches', 'remotes', 'all-branches', 'tags'] as const;
export type View = (typeof VIEWS)[number];

export const listsLocalBranches = (view: View): boolean => view === 'branches' || view === 'all-branches';

/** The Git command whose config applies to a view. */
export const commandOf = (view: View): 'branch' | 'tag' | undefined =>
  view === 'refs' ? undefined : view === 'tags' ? 'tag' : 'branch';
