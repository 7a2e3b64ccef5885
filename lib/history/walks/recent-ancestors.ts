import type { Commit } from '../ancestry';
import type { Commits } from '../commits';
import { CommitQueue } from './commit-queue';

/** The nearest ancestors of a commit, at most `count` of them, in the order of `git log`. */
export function* recentAncestorsOf(commits: Commits, tip: Commit, count: number): Generator<Commit, void> {
  const [queue, met] = [new CommitQueue(), new Set<Commit>()];
  commits.load(tip);
  for (let commit = tip, left = count; left > 0; left--) {
    for (const parent of commits.ancestry.parentsOf(commit).filter((each) => !met.has(each))) {
      met.add(parent);
      commits.load(parent);
      queue.push(parent, commits.ancestry.date(parent));
    }
    if (queue.size === 0) return;
    yield (commit = queue.pop());
  }
}
