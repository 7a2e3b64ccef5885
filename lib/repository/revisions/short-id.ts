import { type Bytes, lowerCase } from '../../base/bytes';
import { type ObjectId, parseId } from '../../base/object-id';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { Commits } from '../../history/commits';
import { ObjectType, TYPE_NAMES } from '../../objects/object-type';
import { peel } from '../../objects/tag';
import type { Repository } from '../repository';
import { SHORTEST_ABBREVIATION, type TypeHint } from '../settings';
import { abbreviator } from '../short-names';

/**
 * The object whose id starts with `digits`. If several do, the object is found only when just one has the type that
 * `hint` asks for.
 */
export function resolveShortId(
  repository: Repository,
  digits: Bytes,
  hint: TypeHint,
  { quiet = false } = {},
): ObjectId | undefined {
  const { hash } = repository.layout;
  const prefix = digits.length >= SHORTEST_ABBREVIATION ? parseId(digits.padEnd(hash.hexLength, '0'), hash) : undefined;
  if (!prefix) return undefined;
  const { objects, host } = repository;
  const candidates = objects.withPrefix(prefix, digits.length);
  if (candidates.length < 2) return candidates.at(0);

  const fitting = candidates.filter((id) => {
    const type = objects.typeOf((hint.endsWith('ish') ? peel(objects, id) : undefined) ?? id);
    return hint.startsWith(TYPE_NAMES[type]) || (hint === 'treeish' && type === ObjectType.Commit);
  });
  if (fitting.length === 1) return fitting[0];
  if (quiet) return undefined;
  const abbreviate = abbreviator(repository);
  host.report('error', `short object ID ${lowerCase(digits)} is ambiguous`);
  host.report(
    'hint',
    `The candidates are: ${candidates.map((id) => `${abbreviate(id)} (${TYPE_NAMES[objects.typeOf(id)]})`).join(', ')}`,
  );
  return undefined;
}

/** The commit that a message names by its id, or by the start of its id. NO_COMMIT if the repository has none. */
export function commitNamedBy(repository: Repository, commits: Commits, digits: Bytes): Commit {
  const id = parseId(digits, repository.layout.hash) ?? resolveShortId(repository, digits, 'commit', { quiet: true });
  return id ? commits.commitOf(id) : NO_COMMIT;
}
