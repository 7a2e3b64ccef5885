import { type Bytes, trimEnd } from '../base/bytes';
import { SYMBOLIC } from '../refs/ref';
import { isDirectory, listNames, readInStoredOrder } from '../system/files';
import { readOptional, unlessObstructed } from '../system/obstacles';
import { canonicalPath, isAbsolute, withSlashes } from '../system/paths';
import type { Repository } from './repository';

const withoutDotGit = (path: Bytes): Bytes => path.replace(/\/\.git$/, '');

/** The path of the worktree that has each branch checked out, by the branch's full name. */
export function checkedOutBranches({ layout: { commonDir }, refs, allRefs }: Repository): Map<Bytes, Bytes> {
  const paths = new Map<Bytes, Bytes>();
  const note = (head: Bytes, path: Bytes): void => {
    const { name, flags } = allRefs.resolve(head);
    if (name?.startsWith(refs.namespace) && flags & SYMBOLIC) paths.set(name.slice(refs.namespace.length), path);
  };
  note('main-worktree/HEAD', withoutDotGit(canonicalPath(commonDir)));
  for (const id of namesInStoredOrder(`${commonDir}/worktrees`)) {
    const directory = `${commonDir}/worktrees/${id}`;
    const path = withoutDotGit(withSlashes(trimEnd(readOptional(`${directory}/gitdir`) ?? '')));
    if (path) note(`worktrees/${id}/HEAD`, isAbsolute(path) ? path : canonicalPath(`${directory}/${path}`));
  }
  return paths;
}

/** When two worktrees have one branch, Git names the one that the file system lists last. */
function namesInStoredOrder(path: Bytes): Bytes[] {
  if (!isDirectory(path)) return [];
  try {
    return readInStoredOrder(path);
  } catch {
    // Without entry types Node looks each name up, which can fail. A failure of the directory itself recurs here.
    return unlessObstructed(() => listNames(path)) ?? [];
  }
}
