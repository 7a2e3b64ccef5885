// The merge bases of one tip with many commits, as from `git merge-base --all <tip> <commit>`.
//
// To find a commit's merge bases, take those of its parents and drop any that is an ancestor of another. The result is
// kept for every commit on the way, so branches that share commits share the work.
import { type Commit, NO_COMMIT } from '../ancestry';
import { Mainline } from './mainline';
import { mergedIntoAny } from './merged';
import type { CommitTest, Walks } from './walks';

export class MergeBases {
  readonly mainline: Mainline;
  private readonly isMerged: CommitTest;
  /** The merge bases of commits that the tip lacks. Null if a shallow clone ends before the histories meet. */
  private readonly known = new Map<Commit, Commit[] | null>();

  constructor(
    private readonly walks: Walks,
    readonly tip: Commit,
  ) {
    this.mainline = new Mainline(walks, tip);
    this.isMerged = mergedIntoAny(walks, [tip]);
  }

  /** Whether the commit is the tip or an ancestor of the tip. */
  isShared(commit: Commit): boolean {
    return this.mainline.has(commit) || (!this.known.has(commit) && this.isMerged(commit));
  }

  /** Returns a test of whether a commit is in the tip's history and contains `ancestor`, which must be there too. */
  containing(ancestor: Commit): CommitTest {
    return (commit) => this.isShared(commit) && this.mainline.reaches(commit, ancestor);
  }

  /** Returns no merge bases for unrelated histories, and null if a shallow clone may hide a merge base. */
  with(other: Commit): Commit[] | null {
    const { commits } = this.walks;
    if (this.isShared(other)) return [other];
    for (const path = [other]; !this.known.has(other);) {
      const commit = path[path.length - 1];
      commits.load(commit);
      const parents = commits.ancestry.parentsOf(commit);
      const pending = parents.find((parent) => !this.known.has(parent) && !this.isShared(parent));
      if (pending === undefined) {
        this.known.set(commit, commits.isCutOff(commit) ? null : this.bestOf(parents));
        path.pop();
      } else if (path.push(pending) > commits.count) throw commits.cycleAt(pending);
    }
    return this.known.get(other) ?? null;
  }

  /** The commit and those of its ancestors that the tip lacks, as from `git rev-list <tip>..<commit>`. */
  ownCommitsOf(other: Commit): Commit[] {
    const { commits } = this.walks;
    const own = new Set([other]);
    for (const commit of own) {
      commits.load(commit);
      for (const parent of commits.ancestry.parentsOf(commit)) if (!this.isShared(parent)) own.add(parent);
    }
    return [...own];
  }

  /** The merge that took the newest merge base into the first-parent line, if `other` existed by then. Else NO_COMMIT. */
  mergeThatMovedForkOf(other: Commit): Commit {
    const [{ commits }, { mainline }] = [this.walks, this];
    const fork = this.with(other)
      ?.toSorted((a, b) => mainline.positionOf(a) - mainline.positionOf(b))
      .at(0);
    if (fork === undefined) return NO_COMMIT;
    const merge = mainline.arrivalOf(fork);
    return merge === fork || commits.readDate(merge) < commits.readDate(other) ? NO_COMMIT : merge;
  }

  private bestOf(parents: Commit[]): Commit[] | null {
    const lists = parents.map((parent) => (this.known.has(parent) ? this.known.get(parent) : [parent]));
    if (!lists.every((list) => list !== null && list !== undefined)) return null;
    if (lists.length === 1) return lists[0];
    const all = [...new Set(lists.flat())];
    return all.filter((commit) => !all.some((other) => other !== commit && this.mainline.reaches(other, commit)));
  }
}
