// Which branch `@{default}` stands for: `refs/remotes/origin/main` in a usual clone.
import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import { SYMBOLIC } from '../refs/ref';
import { asString } from '../setup/config';
import type { Repository } from './repository';
import { isBareRepository } from './worktrees';

export const USUAL_DEFAULT_NAMES = ['main', 'master', 'trunk', 'mainline', 'default'];

/** The full name of the default branch, or undefined if nothing settles which branch that is. */
export function findDefaultBranch(repository: Repository): Bytes | undefined {
  const onRemote = `refs/remotes/${defaultRemote(repository)}/`;
  return (
    targetOf(repository, `${onRemote}HEAD`) ??
    (isBareRepository(repository) ? targetOf(repository, sharedHead(repository)) : undefined) ??
    findByName(repository, onRemote) ??
    findByName(repository, 'refs/heads/')
  );
}

export function requireDefaultBranch(repository: Repository): Bytes {
  const branch = findDefaultBranch(repository);
  if (branch !== undefined) return branch;
  const remote = defaultRemote(repository);
  const remedy = isBareRepository(repository)
    ? 'git symbolic-ref HEAD refs/heads/<branch>'
    : repository.remotes.names.includes(remote)
      ? `git remote set-head ${remote} --auto`
      : 'git config init.defaultBranch <branch>';
  throw fatal('BAD_REVISION', `cannot tell which branch is the default branch; to set it, run: ${remedy}`);
}

/** The HEAD of the repository itself, which in a linked worktree is not the worktree's HEAD. */
export const sharedHead = ({ refs }: Repository): Bytes => (refs.namespace ? 'HEAD' : 'main-worktree/HEAD');

function defaultRemote({ config, remotes: { names } }: Repository): Bytes {
  if (names.length === 1) return names[0];
  const preferred = ['checkout.defaultremote', 'clone.defaultremotename'].map((key) => config.get(key, asString));
  return preferred.find((name) => name !== undefined && names.includes(name)) ?? 'origin';
}

/** Undefined unless `symbolic` is a symbolic ref whose target exists. */
function targetOf({ refs }: Repository, symbolic: Bytes): Bytes | undefined {
  const { name, id, flags } = refs.resolve(symbolic);
  return id && flags & SYMBOLIC ? name : undefined;
}

/** The branch under `prefix` that `init.defaultBranch` names, or else the only one there with a usual name. */
function findByName({ config, refs }: Repository, prefix: Bytes): Bytes | undefined {
  // `master` may be a symbolic ref to `main`, and then the two count as one branch.
  const existing = (names: Bytes[]): Set<Bytes> =>
    new Set(names.map((name) => refs.resolve(prefix + name)).flatMap(({ name, id }) => (id && name ? name : [])));
  const configured = config.get('init.defaultbranch', asString);
  const candidates = [existing(configured ? [configured] : []), existing(USUAL_DEFAULT_NAMES)];
  return candidates
    .find(({ size }) => size === 1)
    ?.values()
    .next().value;
}
