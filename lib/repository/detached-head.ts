import { afterPrefix, type Bytes } from '../base/bytes';
import { type ObjectId, parseId, sameId } from '../base/object-id';
import { peel } from '../objects/tag';
import { exists } from '../system/files';
import { readOptional } from '../system/obstacles';
import { expandName } from './name-rules';
import type { Repository } from './repository';
import { checkouts } from './revisions/reflog';
import { abbreviator } from './short-names';

/** What `git branch` shows for a detached HEAD, such as `(HEAD detached at v1.0)`. */
export function describeDetachedHead(repository: Repository): Bytes {
  const has = (file: Bytes): boolean => exists(`${repository.layout.gitDir}/${file}`);
  const checkout = lastCheckout(repository);
  const rebase = has('rebase-apply')
    ? !has('rebase-apply/applying') && 'rebase-apply'
    : has('rebase-merge') && 'rebase-merge';
  if (rebase) {
    const branch = branchIn(repository, `${rebase}/head-name`);
    return `(no branch, rebasing ${branch ?? `detached HEAD ${checkout?.name ?? '(null)'}`})`;
  }
  if (has('BISECT_LOG')) return `(no branch, bisect started on ${branchIn(repository, 'BISECT_START') ?? '(null)'})`;
  if (!checkout) return '(no branch)';
  const head = repository.refs.resolve('HEAD').id;
  return `(HEAD detached ${head && sameId(head, checkout.id) ? 'at' : 'from'} ${checkout.name})`;
}

function branchIn(repository: Repository, file: Bytes): Bytes | undefined {
  const { gitDir, hash } = repository.layout;
  const text = readOptional(`${gitDir}/${file}`)?.replace(/\n+$/, '');
  if (!text || text === 'detached HEAD') return undefined;
  const id = parseId(text, hash);
  return id ? abbreviator(repository)(id) : (afterPrefix(text, 'refs/heads/') ?? text);
}

/** What was checked out last. If that ref has moved since, the name is the commit's abbreviated id instead. */
function lastCheckout(repository: Repository): { id: ObjectId; name: Bytes } | undefined {
  const checkout = checkouts(repository).at(0);
  if (!checkout) return undefined;
  const { id, to } = checkout;
  const refs = to === 'HEAD' ? [] : expandName(repository, to);
  const commit = refs.length === 1 ? peel(repository.objects, refs[0].id) : undefined;
  const stillHolds = commit && sameId(commit, id);
  return { id, name: stillHolds ? refs[0].target.replace(/^refs\/(tags|remotes)\//, '') : abbreviator(repository)(id) };
}
