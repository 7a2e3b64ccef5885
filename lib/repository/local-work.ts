// Work that no branch holds: the entries of the stash, and the detached HEADs of worktrees. A listing shows each as a
// ref, under a name that Git takes as a revision: `stash@{0}` or `worktrees/review/HEAD`.
import { type Bytes, compareBytes } from '../base/bytes';
import type { ObjectId } from '../base/object-id';
import type { Repository } from './repository';
import { otherDetachedHeads } from './worktrees';

const KINDS = {
  branch: /^refs\/heads\//,
  remote: /^refs\/remotes\//,
  tag: /^refs\/tags\//,
  stash: /^(refs\/stash|stash@\{\d+\})$/,
  worktree: /^(main-worktree\/|worktrees\/[^/]+\/)?HEAD$/,
};
export const REF_KINDS = Object.keys(KINDS) as (keyof typeof KINDS)[];

export const kindOfRef = (name: Bytes): keyof typeof KINDS | undefined =>
  REF_KINDS.find((kind) => KINDS[kind].test(name));

/** In name order. This worktree's own HEAD is left out, because a listing of branches has that already. */
export function workOutsideBranches(repository: Repository): { name: Bytes; id: ObjectId }[] {
  const { refs } = repository;
  const { id: latest } = refs.resolve('refs/stash');
  const logged = (refs.reflog('refs/stash') ?? []).map(({ newId }) => newId);
  const stashes = (logged.length === 0 && latest ? [latest] : logged).map((id, i) => ({ name: `stash@{${i}}`, id }));
  return [...stashes, ...otherDetachedHeads(repository)].sort((a, b) => compareBytes(a.name, b.name));
}
