// --where: a sort key, compared with a value.
import { type Bytes, toBuffer, trim, viewOf } from '../base/bytes';
import { fatal } from '../base/failures';
import type { Field } from '../fields/field';
import { LAYOUT_FIELDS } from '../fields/layout-fields';
import type { Row } from '../fields/row';
import type { Scope } from '../fields/scope';
import { definitionOf } from '../fields/table';
import { type ParsedKey, parseKey, type TextOrder } from '../order/sort-keys';
import { dateArgument, patternArgument } from '../select/arguments';
import { type Condition, conditionText, type Operator, type ValueType } from '../select/condition';
import type { RowTest } from '../select/revision-filters';
import type { Selection } from '../select/selection';
import type { Selector } from '../select/selector';

/** Negative if the row's value comes before the given one. Undefined if the field does not apply. */
type Comparison = (row: Row) => number | undefined;

const HOLDS: Record<Exclude<Operator, '~' | '!~'>, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function applyConditions({ conditions, ignoreCase }: Selection, selector: Selector, scope: Scope): void {
  for (const condition of conditions) {
    const key = parseKey(condition.key, ignoreCase, scope);
    const test = compileCondition(condition, key, ignoreCase, scope);
    // Which ref is the base depends on all the others that are selected.
    if (key.atom.name === 'is-base') selector.requireAfterSurvey(test);
    else selector.require(test);
  }
}

function compileCondition(condition: Condition, key: ParsedKey, ignoreCase: boolean, scope: Scope): RowTest {
  const { operator, value, givenAs } = condition;
  const place = `--where='${conditionText(condition)}'`;
  const { field, atom, direction } = key;
  const type = typeOf(key);
  if (Object.hasOwn(LAYOUT_FIELDS, atom.name))
    throw fatal('BAD_FORMAT', `%(${atom.name}) has no value, and works only in --format`);

  if (operator === '~' || operator === '!~') {
    if (givenAs) throw fatal('BAD_OPTION', `${place} needs a regular expression, not a ${givenAs}`);
    const matches = patternArgument(value, { ignoreCase, matchesStrayBytes: true }, place);
    return (row) => {
      const text = type === 'boolean' ? truthOf(field, row)?.toString() : field.text(row);
      return (text !== undefined && matches(text)) === (operator === '~');
    };
  }
  if (givenAs && givenAs !== type) throw fatal('BAD_OPTION', `${place} needs a ${type} value, not a ${givenAs}`);
  const expect = (isRight: boolean, expected: string): void => {
    if (!isRight) throw fatal('BAD_OPTION', `${place} needs ${expected}, not '${value}'`);
  };
  const comparisons: Record<ValueType, () => Comparison> = {
    boolean() {
      expect(/^(true|false)$/.test(trim(value)), 'true or false');
      const wanted = Number(trim(value) === 'true');
      return (row) => {
        const truth = truthOf(field, row);
        return truth === undefined ? undefined : Number(truth) - wanted;
      };
    },
    number() {
      expect(/^[+-]?\d+(\.\d+)?$/.test(trim(value)), 'a number');
      return withSpan(field, Number(value), Number(value));
    },
    date() {
      const [first, last] = (['start', 'end'] as const).map((bound) =>
        dateArgument(value, bound, scope.repository.clock, place),
      );
      return withSpan(field, first, last);
    },
    text() {
      expect(key.textOrder.covers?.(value) ?? true, 'a version');
      expect(atom.name !== 'ahead-behind' || /^\d+ \d+$/.test(value), 'two counts (ahead: and behind: are numbers)');
      return withText(field, key.textOrder, value);
    },
  };
  const compare = comparisons[type]();
  return (row) => {
    const order = compare(row);
    return order === undefined ? operator === '!=' : HOLDS[operator](order * direction);
  };
}

function typeOf({ atom, field, isNumeric, hasPrefix }: ParsedKey): ValueType {
  const { role, type } = definitionOf(atom);
  if (isNumeric) return role === 'date' ? 'date' : 'number';
  return type === 'boolean' && field.value && !hasPrefix ? 'boolean' : 'text';
}

function truthOf(field: Field, row: Row): boolean | undefined {
  const value = field.value?.(row);
  return typeof value === 'boolean' ? value : undefined;
}

/** A day is a span, which every moment in it equals. Fractions of a second only break ties in a sort. */
function withSpan(field: Field, first: number, last: number): Comparison {
  return (row) => {
    if (!field.number || (field.value?.(row) ?? field.text(row)) === undefined) return undefined;
    const number = Math.floor(field.number(row));
    return number < first ? -1 : Number(number > last);
  };
}

function withText(field: Field, { toKey = (text) => text, order, covers }: TextOrder, value: Bytes): Comparison {
  const bytesOf = (text: Bytes): DataView => viewOf(toBuffer(toKey(text)));
  const given = bytesOf(value);
  return (row) => {
    const text = field.text(row);
    if (text === undefined || covers?.(text) === false) return undefined;
    const own = bytesOf(text);
    return order(own, 0, own.byteLength, given, 0, given.byteLength);
  };
}
