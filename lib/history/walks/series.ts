import type { Commit } from '../ancestry';
import type { Commits } from '../commits';

/** The tip and its nearest ancestors, as far as the first merge, and at most `longest` commits in all. */
export function seriesFrom(commits: Commits, tip: Commit, longest: number): Commit[] {
  const series = [tip];
  for (const commit of series) {
    commits.load(commit);
    const parents = commits.ancestry.parentsOf(commit);
    if (parents.length === 1 && series.length < longest) series.push(parents[0]);
  }
  return series;
}
