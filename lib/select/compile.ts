// Turns a selection into the tests that a ref must pass.
import type { Bytes } from '../base/bytes';
import { blaming } from '../base/failures';
import { groupBy } from '../base/group-by';
import type { Scope } from '../fields/scope';
import { Need } from '../objects/needs';
import { ObjectType } from '../objects/object-type';
import { isRootRef } from '../refs/ref-name';
import { needsRepository } from '../setup/layout';
import { FILTERS } from './filters/table';
import { nameMatcher } from './name-matcher';
import { isUse, operandsOf, usesIn } from './predicates';
import { type Filter, type Predicate, READS, type RowTest, type Selection, type Use } from './selection';

interface Test {
  passes: RowTest;
  /** Lower ranks run first. */
  rank: number;
}

/** Whether a filter that Git lacks may ask about history. */
export const hasOwnHistoryFilter = ({ filters }: Selection): boolean =>
  usesIn(filters).some(({ filter }) => !filter.isGits && ['history', 'contents', 'field'].includes(filter.reads));

/** By what the filter reads, and then by its place in the table. */
const rankOf = (filter: Filter): number => READS.indexOf(filter.reads) + FILTERS.indexOf(filter) / FILTERS.length;
const [BEFORE_FILTERS, BEFORE_OBJECTS] = [-1, READS.indexOf('object') - 0.5 / FILTERS.length];

const byRank = (tests: Test[]): Test[] => tests.sort((a, b) => a.rank - b.rank);

/** The tests come cheapest first. */
export function compileFilters(selection: Selection, scope: Scope, warn: (message: Bytes) => void): RowTest[] {
  const uses = usesIn(selection.filters);
  if (scope.repository.isOnlyList) refuseUnanswerable(uses, selection);
  const values = new Map(uses.map((use) => [use, resolve(use, scope)]));

  const compileUses = (group: Use[], isOperand: boolean, isInverted: boolean): Test[] => {
    const { filter } = group[0];
    const context = { scope, selection, isOperand, isInverted, warn };
    const compiled = blaming(filter.name, () =>
      filter.compile(
        group.map((use) => values.get(use)),
        context,
      ),
    );
    return [compiled].flat().map((passes) => ({ passes, rank: rankOf(filter) }));
  };
  const compileOperand = (predicate: Predicate, isInverted: boolean): Test => {
    const isNegation = 'not' in predicate;
    const operands = isUse(predicate)
      ? compileUses([predicate], true, isInverted)
      : byRank(operandsOf(predicate).map((operand) => compileOperand(operand, isInverted !== isNegation)));
    const tests = operands.map(({ passes }) => passes);
    const someHolds: RowTest = (row) => tests.some((passes) => passes(row));
    const allHold: RowTest = (row) => tests.every((passes) => passes(row));
    const passes: RowTest = isNegation ? (row) => !allHold(row) : 'any' in predicate ? someHolds : allHold;
    passes.waitsForSurvey = tests.some(({ waitsForSurvey }) => waitsForSurvey);
    return { passes, rank: operands.at(-1)?.rank ?? BEFORE_FILTERS };
  };

  const plain = groupBy(selection.filters.filter(isUse), ({ filter }) => filter);
  const groups = FILTERS.map((filter) => plain.get(filter) ?? []).filter(({ length }) => length > 0);
  return byRank([
    ...testsOfView(selection, scope),
    ...groups.flatMap((group) => compileUses(group, false, false)),
    ...selection.filters.flatMap((predicate) => (isUse(predicate) ? [] : compileOperand(predicate, false))),
  ]).map(({ passes }) => passes);
}

function resolve({ filter, argument }: Use, scope: Scope): unknown {
  const given = typeof argument === 'string' ? scope.repository.precompose(argument) : argument;
  return blaming(filter.name, () => filter.resolve?.(given, scope.options) ?? given);
}

/** Under --refs-from there are only names and ids. A field that needs more is refused when it is compiled. */
function refuseUnanswerable(uses: Use[], { commitsOnly }: Selection): void {
  const refused = uses.find(({ filter }) => !filter.worksOnList && filter.reads !== 'name' && filter.reads !== 'field');
  if (refused ?? commitsOnly) throw needsRepository(`--${refused?.filter.name ?? 'verbose'}`);
}

/** The tests that no filter stands for. */
function testsOfView(selection: Selection, scope: Scope): Test[] {
  const { includeRootRefs, patterns, commitsOnly } = selection;
  const tests: Test[] = [];
  if (includeRootRefs)
    tests.push({ passes: ({ ref }) => ref.compareName('refs/') >= 0 || isRootRef(ref.name), rank: BEFORE_FILTERS });
  if (patterns.length > 0) {
    const matches = blaming('patterns', () => nameMatcher(selection, patterns));
    const passes: RowTest = ({ ref }) => matches(ref.name);
    tests.push({ passes: Object.assign(passes, { isOfPatterns: true }), rank: BEFORE_FILTERS });
  }
  if (commitsOnly) tests.push({ passes: leadsToCommit(scope), rank: BEFORE_OBJECTS });
  return tests;
}

function leadsToCommit(scope: Scope): RowTest {
  const { repository } = scope;
  scope.need(Need.Type | Need.Target);
  return ({ peeledId }) => peeledId !== undefined && repository.objects.typeOf(peeledId) === ObjectType.Commit;
}
