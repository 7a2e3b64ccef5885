import type { Bytes } from '../../base/bytes';
import { DEFAULT_BASE, verdictsAgainst } from '../../fields/bases';
import { nameMatcher } from '../name-matcher';
import { argumentsOf, isUse } from '../predicates';
import type { Filter, FilterContext } from '../selection';
import { EXCLUDE } from './exclude';
import { SKIP_BROKEN } from './skip-broken';

export const PRUNABLE: Filter<Bytes> = {
  name: 'prunable',
  help: "Only branches that are safe to delete. See 'refsift help landed'.",
  argument: { placeholder: '<base>', presence: 'optional', parse: (base = DEFAULT_BASE) => base },
  reads: 'contents',
  command: 'branch',
  choosesAmongAll: true,
  compile([base], context) {
    const isPrunable = verdictsAgainst(base, context.scope).prunableAmong(isSurelyListed(context));
    return ({ ref }) => isPrunable(ref);
  },
};

/** Whether the query lists a finished local branch. Only names are tested: with any other filter the answer is no. */
function isSurelyListed({ selection, scope }: FilterContext): (ref: Bytes) => boolean {
  const { patterns, filters, count, startAfter, excludeHidden, groupBy = [], changedFrom } = selection;
  const goesByName = filters.every((use) => isUse(use) && [PRUNABLE, EXCLUDE, SKIP_BROKEN].includes(use.filter));
  if (!goesByName || count || startAfter !== undefined || excludeHidden || groupBy.length > 0 || changedFrom)
    return () => false;
  const [isWanted, isExcluded] = [patterns, argumentsOf(selection, EXCLUDE).map(scope.repository.precompose)].map(
    (list) => nameMatcher(selection, list),
  );
  return (ref) => (patterns.length === 0 || isWanted(ref)) && !isExcluded(ref);
}
