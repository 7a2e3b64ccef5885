// Filters under --refs-from, where there are names and ids but no repository.
import { lowerCase } from '../base/bytes';
import { usageError } from '../base/failures';
import { parseId, sameId } from '../base/object-id';
import { PEELED } from '../refs/ref';
import { expandName } from '../repository/name-rules';
import type { Repository } from '../repository/repository';
import { needsRepository } from '../setup/layout';
import type { RowTest } from './filters/history';
import { partsInUse, type Selection } from './selection';

/**
 * The parts of a selection that need no more than the list. Any other part is refused, so a new filter starts out safe.
 */
const ANSWERABLE = [
  ...['view', 'patterns', 'exclude', 'ignoreCase', 'includeRootRefs', 'startAfter', 'namespace', 'excludeHidden'],
  ...['revisions', 'caseClones', 'conditions', 'releases', 'prereleases'],
];

const flagOf = (part: string): string => (part === 'authors' ? 'author' : lowerCase(part.replace(/[A-Z]/g, '-$&')));

export function refuseUnanswerable(selection: Selection): void {
  const refused = [
    ...selection.revisions.map(({ filter }) => filter).filter((filter) => filter !== 'points-at'),
    ...partsInUse(selection).flatMap((part) => (ANSWERABLE.includes(part) ? [] : flagOf(part))),
    ...(selection.commitsOnly ? ['verbose'] : []),
  ];
  if (refused.length > 0) throw needsRepository(`--${refused[0]}`);
}

/** `--points-at`, for a full id or the name of a listed ref. An annotated tag matches by its peeled line too. */
export function pointsAtListed({ revisions }: Selection, repository: Repository): RowTest {
  const wanted = revisions.map(({ revision }) => {
    const id = parseId(revision, repository.layout.hash) ?? expandName(repository, revision).at(0)?.id;
    if (id) return id;
    throw usageError(
      `with --refs-from, --points-at takes a full id or a listed ref, not '${revision}'`,
      'BAD_REVISION',
    );
  });
  return ({ ref }) => wanted.some((id) => sameId(id, ref.id) || ((ref.flags & PEELED) !== 0 && sameId(id, ref.peeled)));
}
