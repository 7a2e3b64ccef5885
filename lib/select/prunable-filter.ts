// `branch --prunable`: the branches whose verdict is `merged` or `landed`.
import type { Bytes } from '../base/bytes';
import type { Scope } from '../fields/scope';
import { isFinished, verdictsAgainst } from '../fields/verdicts';
import { compilePatterns } from '../refs/name-patterns';
import type { RowTest } from './revision-filters';
import type { Selection } from './selection';

const LOCAL = 'refs/heads/';

export function isPrunable(selection: Selection & { count?: number }, base: Bytes, scope: Scope): RowTest {
  const verdicts = verdictsAgainst(base, scope);
  const isSurelyListed = compileListedTest(selection);
  // A finished branch that the query leaves out will not be deleted, so its local upstream has to stay too.
  return ({ ref }) =>
    isFinished(verdicts.of(ref)) &&
    (!ref.name.startsWith(LOCAL) || verdicts.stackedOn(ref.name).every(({ name }) => isSurelyListed(name)));
}

/** Whether the query lists a finished local branch. Only names are tested: with any other filter the answer is no. */
function compileListedTest(selection: Selection & { count?: number }): (ref: Bytes) => boolean {
  const { view, patterns, exclude, ignoreCase, revisions, authors, forked, conditions } = selection;
  const hasOtherFilter =
    [revisions, authors, forked, conditions].some(({ length }) => length > 0) ||
    [selection.since, selection.until, selection.startAfter, selection.excludeHidden, selection.count].some(Boolean) ||
    selection.gone ||
    selection.caseClones;
  if (hasOtherFilter) return () => false;
  const [isWanted, isExcluded] = [patterns, exclude].map((list) =>
    list.length > 0 ? compilePatterns(list, { pathname: view === 'refs', ignoreCase }) : undefined,
  );
  return (ref) => {
    const name = view === 'refs' ? ref : ref.slice(LOCAL.length);
    return (isWanted?.(name) ?? true) && !isExcluded?.(name);
  };
}
