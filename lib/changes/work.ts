// A branch's work: the step from the tree of its merge bases with a tip to its own tree.
import type { Commit } from '../history/ancestry';
import type { MergeBases } from '../history/walks/merge-bases';
import type { Walks } from '../history/walks/walks';
import { treeOf } from './contents';
import type { Trees } from './trees';
import type { Version } from './version';
import { baseTreeOf } from './virtual-base';

export interface Work {
  forks: Commit[];
  before: Version;
  after: Version;
}

/** Returns undefined if the merge bases, or the tree that they stand for, are in doubt. */
export function workOf(walks: Walks, trees: Trees, bases: MergeBases, branch: Commit): Work | undefined {
  const forks = bases.with(branch) ?? [];
  const before = baseTreeOf(walks, trees, forks);
  return before === undefined ? undefined : { forks, before, after: treeOf(walks.commits, branch) };
}
