import { afterPrefix, type Bytes, trimEnd } from '../base/bytes';
import { fatal } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import { SYMBOLIC } from '../refs/ref';
import { PER_WORKTREE_DIRECTORIES } from '../refs/ref-name';
import { RefStore } from '../refs/ref-store';
import { asBoolean, Config } from '../setup/config';
import { readConfigFile } from '../setup/config-files';
import { exists, isDirectory, listNames, readInStoredOrder } from '../system/files';
import { inaccessible, readOptional, unlessObstructed } from '../system/obstacles';
import { canonicalPath, isAbsolute, withSlashes } from '../system/paths';
import type { Repository } from './repository';

const withoutDotGit = (path: Bytes): Bytes => path.replace(/\/\.git$/, '');

interface Worktree {
  path: Bytes;
  /** Holds the state of a rebase or bisection in this worktree. */
  gitDir: Bytes;
  /** The name by which every worktree can read this worktree's HEAD. */
  head: Bytes;
}

/** The path of the worktree that has each branch checked out, by the branch's full name. */
export function checkedOutBranches(repository: Repository): Map<Bytes, Bytes> {
  const paths = new Map<Bytes, Bytes>();
  for (const { head, path } of listWorktrees(repository, readOptional)) {
    const branch = afterPrefix(branchAt(repository, head) ?? '', repository.refs.namespace);
    if (branch) paths.set(branch, path);
  }
  return paths;
}

/** The HEADs of the other worktrees that are on no branch, each under the name by which this worktree can read it. */
export function otherDetachedHeads(repository: Repository): { name: Bytes; id: ObjectId; path: Bytes }[] {
  const here = canonicalPath(repository.layout.gitDir);
  return listWorktrees(repository, readState).flatMap(({ head, gitDir, path }) => {
    const { id, flags } = repository.allRefs.resolve(head);
    return id && !(flags & SYMBOLIC) && canonicalPath(gitDir) !== here ? { name: head, id, path } : [];
  });
}

/** The full names of the branches that `git branch -D` refuses to delete, because a worktree is using them. */
export function branchesInUse(repository: Repository): Set<Bytes> {
  const worktrees = listWorktrees(repository, readState).slice(isBareRepository(repository) ? 1 : 0);
  const names = worktrees.flatMap(({ head, gitDir }) => {
    const linesOf = (file: Bytes): Bytes[] => readState(`${gitDir}/${file}`)?.split('\n') ?? [];
    const bisected = exists(`${gitDir}/BISECT_LOG`) ? linesOf('BISECT_START') : [];
    // Throws if HEAD is unreadable. `branchAt` alone would take that for a detached HEAD.
    repository.allRefs.read(head);
    return [
      branchAt(repository, head) ?? '',
      ...['rebase-apply/head-name', 'rebase-merge/head-name', 'rebase-merge/update-refs'].flatMap(linesOf),
      ...bisected.map((name) => (name.startsWith('refs/heads/') ? name : `refs/heads/${name}`)),
    ];
  });
  return new Set(names.flatMap((name) => afterPrefix(name, repository.refs.namespace) ?? []));
}

/** The symbolic refs that each worktree has to itself. */
export function symbolicRefsOfWorktrees(repository: Repository): { name: Bytes; target: Bytes }[] {
  const { layout, precompose } = repository;
  return listWorktrees(repository, readState).flatMap(({ gitDir }) => {
    const refs = RefStore.open({ ...layout, gitDir }, precompose);
    try {
      return refs.symbolicRefs(PER_WORKTREE_DIRECTORIES);
    } finally {
      refs.close();
    }
  });
}

/** Whether the repository has no main worktree. Unlike `layout.isBare`, this is also true in its linked worktrees. */
export function isBareRepository({ layout, host }: Repository): boolean {
  const { gitDir, commonDir, configFiles, hasWorktreeConfig } = layout;
  if (gitDir === commonDir) return layout.isBare;
  const path = `${commonDir}/config.worktree`;
  const ofMainWorktree = hasWorktreeConfig ? readConfigFile(host, path, { shownPath: path })?.blocks : undefined;
  return new Config([...configFiles[0].blocks, ...(ofMainWorktree ?? [])]).get('core.bare', asBoolean) ?? false;
}

/** The main worktree comes first. As in Git, a bare repository is listed in its place. */
function listWorktrees({ layout: { commonDir } }: Repository, read: (path: Bytes) => Bytes | undefined): Worktree[] {
  const linked = namesInStoredOrder(`${commonDir}/worktrees`).flatMap((id) => {
    const gitDir = `${commonDir}/worktrees/${id}`;
    const path = withoutDotGit(withSlashes(trimEnd(read(`${gitDir}/gitdir`) ?? '')));
    if (!path) return [];
    return { path: isAbsolute(path) ? path : canonicalPath(`${gitDir}/${path}`), gitDir, head: `worktrees/${id}/HEAD` };
  });
  return [{ path: withoutDotGit(canonicalPath(commonDir)), gitDir: commonDir, head: 'main-worktree/HEAD' }, ...linked];
}

function branchAt({ allRefs }: Repository, head: Bytes): Bytes | undefined {
  const { name, flags } = allRefs.resolve(head);
  return flags & SYMBOLIC ? name : undefined;
}

/** Undefined if the file is absent. A file that cannot be read might name any branch, so that is an error. */
const readState = (path: Bytes): Bytes | undefined =>
  readOptional(path, (obstacle) => {
    if (obstacle.code !== 'ENOENT' && obstacle.code !== 'ENOTDIR')
      throw fatal('IO_ERROR', inaccessible(path, obstacle));
  });

/**
 * Lists a directory without sorting. If two worktrees have the same branch, Git names the worktree that the file system
 * lists last.
 */
function namesInStoredOrder(path: Bytes): Bytes[] {
  if (!isDirectory(path)) return [];
  try {
    return readInStoredOrder(path);
  } catch {
    // Some file systems give no entry types, so Node stats each entry, and that can fail. Listing only the names avoids
    // the stat. If the directory itself is at fault, this fails in the same way.
    return unlessObstructed(() => listNames(path)) ?? [];
  }
}
