// Reasons to keep a branch that have nothing to do with its commits: its name, the config, and what points at it.
import { afterPrefix, type Bytes } from '../base/bytes';
import { groupBy } from '../base/group-by';
import { once } from '../base/once';
import { compileGlob, type Matcher } from '../base/wildmatch';
import { SYMBOLIC } from '../refs/ref';
import { asBoolean, asString } from '../setup/config';
import { findDefaultBranch, sharedHead, USUAL_DEFAULT_NAMES } from '../repository/default-branch';
import type { Repository } from '../repository/repository';
import { branchesInUse } from '../repository/worktrees';

const [LOCAL, REMOTE] = ['refs/heads/', 'refs/remotes/'];

/** docs/branches.md lists these too. */
const LONG_LIVED_NAMES =
  'develop development dev devel next maint stable staging production prod gh-pages ' +
  'release release/* releases/* release-[0-9]* stable/* stable-[0-9]* *-stable support/* maint-[0-9]* ' +
  '[0-9]*.x v[0-9]*.x [0-9].[0-9]* v[0-9].[0-9]*';

export const isBranch = (ref: Bytes): boolean => ref.startsWith(LOCAL) || ref.startsWith(REMOTE);

/** Every method takes the full name of a local or remote-tracking branch. */
export class KeptBranches {
  private readonly inUse = once(() => branchesInUse(this.repository));
  private readonly longLived = once(() => this.readLongLivedNames());
  private readonly optedOut = once(() => this.readOptOuts());
  private readonly links = once(() => this.findLinks());
  private readonly followers = once(() => this.findFollowers());
  /** The base, the default branch, and the upstreams of those that are local. */
  private readonly bases = once(() => {
    const { repository, baseRef } = this;
    const named = [baseRef, findDefaultBranch(repository)].flatMap((ref) => (ref && isBranch(ref) ? ref : []));
    return [...named, ...named.flatMap((ref) => this.upstreamOf(ref) ?? [])];
  });

  /** `baseRef` is the full name of the ref that branches are compared with, if the base was given as a ref. */
  constructor(
    private readonly repository: Repository,
    private readonly baseRef: Bytes | undefined,
  ) {}

  /**
   * With `origin/main` as the base or the default branch, this is true of `main` here and on every remote, and of a
   * branch that a push refspec sends to `origin/main`. A topic that merely has `origin/main` as its upstream is not.
   */
  isBaseOrCounterpart(ref: Bytes): boolean {
    const name = this.plainName(ref);
    const pushedTo = ref.startsWith(LOCAL) ? this.repository.remotes.updatedByPushing(name) : undefined;
    return this.bases().some((base) => base === pushedTo || this.plainName(base) === name);
  }

  isInUse(ref: Bytes): boolean {
    return this.inUse().has(ref);
  }

  isProtected(ref: Bytes): boolean {
    const name = this.plainName(ref);
    return this.longLived().some((matches) => matches(name)) || this.optedOut().has(ref) || this.links().has(ref);
  }

  /** The local branches that have `ref` as their upstream. The config may name some that no longer exist. */
  followersOf(ref: Bytes): Bytes[] {
    return this.followers().get(ref) ?? [];
  }

  /** `topic` for both `refs/heads/topic` and `refs/remotes/origin/topic`. A remote's name may have slashes too. */
  private plainName(ref: Bytes): Bytes {
    const path = afterPrefix(ref, REMOTE);
    if (path === undefined) return ref.slice(LOCAL.length);
    const remotes = this.repository.remotes.names.filter((remote) => path.startsWith(`${remote}/`));
    return path.slice(Math.max(path.indexOf('/'), ...remotes.map(({ length }) => length)) + 1);
  }

  private upstreamOf(ref: Bytes): Bytes | undefined {
    const branch = afterPrefix(ref, LOCAL);
    return branch === undefined ? undefined : this.repository.remotes.upstream.counterpart(branch).ref;
  }

  private readLongLivedNames(): Matcher[] {
    const configured = this.repository.config.all('refsift.protectedbranch').map(asString);
    // As with Git's own lists, an empty value discards the values before it.
    const globs =
      configured.length > 0
        ? configured.slice(configured.lastIndexOf('') + 1)
        : [...USUAL_DEFAULT_NAMES, ...LONG_LIVED_NAMES.split(' ')];
    return globs.map((glob) => compileGlob(glob, { pathname: false }));
  }

  private readOptOuts(): Set<Bytes> {
    const refs = new Set<Bytes>();
    for (const entry of this.repository.config.section('branch')) {
      if (entry.name !== 'deletemerged' || entry.subsection === undefined) continue;
      if (asBoolean(entry)) refs.delete(LOCAL + entry.subsection);
      else refs.add(LOCAL + entry.subsection);
    }
    return refs;
  }

  /** Symbolic refs, which someone set up on purpose, and their targets, without which they would dangle. */
  private findLinks(): Set<Bytes | undefined> {
    const { refs } = this.repository;
    const linked = new Set(['HEAD', sharedHead(this.repository)].map((head) => refs.resolve(head).name));
    for (const prefix of [LOCAL, REMOTE])
      for (const ref of refs.under(prefix)) if (ref.flags & SYMBOLIC) linked.add(ref.name).add(ref.target);
    return linked;
  }

  private findFollowers(): Map<Bytes | undefined, Bytes[]> {
    const refs = Array.from(this.repository.remotes.configuredBranches, (branch) => LOCAL + branch);
    return groupBy(refs, (ref) => this.upstreamOf(ref));
  }
}
