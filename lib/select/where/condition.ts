import { type Bytes, encodeText, trim } from '../../base/bytes';
import { usageError } from '../../base/failures';
import { badOption, dateText, isDate, OptionReader } from '../../base/option-reader';

export const OPERATORS = ['=', '!=', '<', '<=', '>', '>=', '~', '!~'] as const;
export type Operator = (typeof OPERATORS)[number];

export type ValueType = 'text' | 'number' | 'boolean' | 'date';

/** One `--where`. */
export interface Condition {
  key: Bytes;
  operator: Operator;
  value: Bytes;
  /** Whether the value was typed between quotes, which `value` still includes. That is usually a slip. */
  isQuoted?: boolean;
  /** Whether the condition was given as one text, so that the value is simply all that follows the operator. */
  isOneText?: boolean;
  /** Set if the library was given a number, a boolean or a Date, which `value` holds as text. */
  givenAs?: ValueType;
}

/** Where an operator stands in the text of a condition, with the spaces that belong to it. */
type Split = RegExpExecArray | undefined;

/** An `=` after one of these modifiers is a part of the key, as in `refname:lstrip=2`. */
const AWAITS_A_VALUE = /[:,]([lr]?strip|lines|key|(key_value_)?separator|abbrev|match|exclude)$/;

/** Reads `behind:main > 10`, and also `prerelease=false` if the lack of spaces leaves no doubt. */
export function parseCondition(text: Bytes): Condition {
  const condition = tryParseCondition(text);
  if (condition) return condition;
  throw usageError(
    `cannot read the condition '${text}'; write '<key> <operator> <value>', with spaces around one of ${OPERATORS.join(' ')}`,
  );
}

export function tryParseCondition(text: Bytes): Condition | undefined {
  const split = splitAtSpaces(text) ?? splitWithoutSpaces(text);
  const operator = OPERATORS.find((candidate) => candidate === split?.[1]);
  const key = trim(text.slice(0, split?.index));
  if (!split || !operator || !key) return undefined;
  const value = text.slice(split.index + split[0].length);
  return { key, operator, value, isQuoted: /^("[^"]*"|'[^']*')$/.test(trim(value)), isOneText: true };
}

/** The library's `{ key, operator, value }`. */
export function readCondition(given: unknown): Condition {
  const malformed = (): Error => badOption('where', 'a string or { key, operator, value }');
  if (typeof given !== 'object' || given === null) throw malformed();
  const parts = new OptionReader(given, 'where');
  const [key, operator, value] = [parts.text('key'), parts.choice('operator', OPERATORS), parts.take('value')];
  parts.finish();
  if (key === undefined || !operator) throw malformed();
  if (typeof value === 'string') return { key, operator, value: encodeText(value) };
  if (isDate(value)) return { key, operator, value: dateText(value), givenAs: 'date' };
  if (typeof value === 'number') return { key, operator, value: String(value), givenAs: 'number' };
  if (typeof value === 'boolean') return { key, operator, value: String(value), givenAs: 'boolean' };
  throw badOption('where', 'given a value that is a string, a number, a boolean or a Date');
}

/** Splits at the first operator with a space on each side. A key may hold `=` or `~` only after a colon. */
function splitAtSpaces(text: Bytes): Split {
  const split = / (!?[=~]|[<>]=?)(?: |$)/.exec(text);
  return split && !/^[^:]*[=<>~]/.test(text.slice(0, split.index)) ? split : undefined;
}

function splitWithoutSpaces(text: Bytes): Split {
  const splits = [...text.matchAll(/(!?[=~]|[<>]=?) */g)];
  const split = splits.find(({ 1: operator, index }) => operator !== '=' || !AWAITS_A_VALUE.test(text.slice(0, index)));
  if (!split) return undefined;
  const [key, value] = [text.slice(0, split.index), text.slice(split.index + split[0].length)];
  // `==`, `=~` and `<>` are other languages' operators. An address may start with `<`, though.
  const isForeignOperator = /^[=~>]|^<(?![^>]*>$)/.test(value) || key.endsWith('!');
  // In `ahead:main~1>0`, the first operator may be a part of the key.
  const mayEndLater = key.includes(':') && /^[=~]$/.test(split[1]) && split !== splits.at(-1);
  return isForeignOperator || mayEndLater ? undefined : split;
}

export const conditionText = ({ key, operator, value }: Condition): Bytes => `${key} ${operator} ${value}`;
