// `branch --prunable`: the branches whose verdict is `merged` or `landed`.
import type { Bytes } from '../../base/bytes';
import { verdictsAgainst } from '../../fields/branch-fields';
import type { Scope } from '../../fields/scope';
import { nameMatcher } from '../name-matcher';
import type { RowTest } from './history';
import { partsInUse, type Selection } from '../selection';

/** The options that leave out a finished branch only by its name, or not at all. */
const TESTED_BY_NAME = [
  'view',
  'patterns',
  'exclude',
  'ignoreCase',
  'namespace',
  'includeRootRefs',
  'skipBroken',
  'prunable',
];

export function isPrunable(selection: Selection & { count?: number }, base: Bytes, scope: Scope): RowTest {
  const isListed = verdictsAgainst(base, scope).prunableAmong(compileListedTest(selection));
  return ({ ref }) => isListed(ref);
}

/** Whether the query lists a finished local branch. Only names are tested: with any other filter the answer is no. */
function compileListedTest(selection: Selection & { count?: number }): (ref: Bytes) => boolean {
  const { patterns, exclude, count } = selection;
  const hasOtherFilter = partsInUse(selection).some((name) => !TESTED_BY_NAME.includes(name));
  if (hasOtherFilter || count) return () => false;
  const [isWanted, isExcluded] = [patterns, exclude].map((list) =>
    list.length > 0 ? nameMatcher(selection, list) : undefined,
  );
  return (ref) => (isWanted?.(ref) ?? true) && !isExcluded?.(ref);
}
