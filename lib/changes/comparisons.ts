// What a branch has done since it forked from a base, and how that would merge into the base.
import type { Bytes } from '../base/bytes';
import { memoized } from '../base/once';
import type { Commit } from '../history/ancestry';
import type { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { type Contents, treeOf } from './contents';
import { type Diffstat, diffstatOf } from './diffstat';
import { type Merge, mergeTrees } from './tree-merge';
import type { FileChange } from './trees';
import { workOf } from './work';

/** An answer, or why there is none. */
export type Answer<Value> = { value: Value; why?: Bytes | undefined } | { value?: undefined; why: Bytes };

export class Comparisons {
  private last: { branch: Commit; merge: Merge } | undefined;

  readonly hasConflict = memoized((branch: Commit) =>
    this.answer(branch, (): Answer<boolean> => {
      const merge = this.mergeOf(branch);
      return merge.kind === 'unknown' ? { why: merge.why } : { value: merge.kind === 'conflict' };
    }),
  );

  /** The paths that would conflict. */
  readonly conflictsOf = memoized((branch: Commit) =>
    this.answer(branch, (): Answer<Bytes[]> => {
      const merge = this.mergeOf(branch);
      if (merge.kind === 'unknown') return { why: merge.why };
      const { paths = [], why } = merge.kind === 'conflict' ? merge.findAll() : {};
      return { value: paths, why };
    }),
  );

  readonly diffstatOf = memoized((branch: Commit) =>
    this.answer(branch, (): Answer<Diffstat> => {
      const value = diffstatOf(this.contents, this.filesOf(branch));
      return value ? { value } : { why: 'a file is too large or too repetitive to compare as Git would' };
    }),
  );

  constructor(
    private readonly walks: Walks,
    private readonly contents: Contents,
    private readonly bases: MergeBases,
  ) {}

  changedFilesOf(branch: Commit): Answer<FileChange[]> {
    return this.answer(branch, () => ({ value: this.filesOf(branch) }));
  }

  private answer<Value>(branch: Commit, find: () => Answer<Value>): Answer<Value> {
    const attempt = (): Answer<Value> => {
      const forks = this.bases.with(branch);
      if (forks === null) return { why: 'this shallow clone ends before the merge base' };
      return forks.length > 0 ? find() : { why: 'the histories are unrelated' };
    };
    return this.contents.lacks.attempt(attempt) ?? { why: 'this clone lacks an object that is needed' };
  }

  /** Keeps only the last merge, since each holds the whole diff of both sides. */
  private mergeOf(branch: Commit): Merge {
    if (this.last?.branch !== branch) this.last = { branch, merge: this.merge(branch) };
    return this.last.merge;
  }

  private merge(branch: Commit): Merge {
    const { walks, contents } = this;
    const work = workOf(walks, contents.trees, this.bases, branch);
    if (!work) return { kind: 'unknown', why: 'there are several merge bases, and their own merge is in doubt' };
    return mergeTrees(contents, work.before, treeOf(walks.commits, this.bases.tip), work.after);
  }

  /** Of several merge bases, `git diff <base>...<branch>` takes the newest. */
  private filesOf(branch: Commit): FileChange[] {
    const { commits } = this.walks;
    const forks = this.bases.with(branch) ?? [];
    const newest = forks.reduce((best, fork) => (commits.readDate(fork) > commits.readDate(best) ? fork : best));
    return this.contents.trees.changedFiles(treeOf(commits, newest), treeOf(commits, branch));
  }
}
