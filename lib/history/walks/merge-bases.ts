// The merge bases of one tip with many commits. Those of a commit are the best among its parents', so each is
// worked out once.
import type { Commit } from '../ancestry';
import { Mainline } from './mainline';
import { mergedIntoAny } from './merged';
import type { CommitTest, Walks } from './walks';

export class MergeBases {
  readonly mainline: Mainline;
  private readonly isMerged: CommitTest;
  /** For commits that the tip does not reach. Null where history is cut off before it meets the tip's. */
  private readonly known = new Map<Commit, Commit[] | null>();

  constructor(
    private readonly walks: Walks,
    tip: Commit,
  ) {
    this.mainline = new Mainline(walks, tip);
    this.isMerged = mergedIntoAny(walks, [tip]);
  }

  /** Whether the tip reaches the commit. */
  isShared(commit: Commit): boolean {
    return this.mainline.has(commit) || (!this.known.has(commit) && this.isMerged(commit));
  }

  /** Empty for unrelated histories, and null if a shallow clone may hide one. */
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

  private bestOf(parents: Commit[]): Commit[] | null {
    const lists = parents.map((parent) => (this.known.has(parent) ? this.known.get(parent) : [parent]));
    if (!lists.every((list) => list !== null && list !== undefined)) return null;
    if (lists.length === 1) return lists[0];
    const all = [...new Set(lists.flat())];
    return all.filter((commit) => !all.some((other) => other !== commit && this.mainline.reaches(other, commit)));
  }
}
