import { type Bytes, trim } from '../../base/bytes';
import { usageError } from '../../base/failures';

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
  /** Set if the library was given a number, a boolean or a Date, which `value` holds as text. */
  givenAs?: ValueType;
}

/** Where an operator stands in the text of a condition, with the spaces that belong to it. */
type Split = RegExpExecArray | undefined;

/** An `=` after one of these modifiers is a part of the key, as in `refname:lstrip=2`. */
const AWAITS_A_VALUE = /[:,]([lr]?strip|lines|key|(key_value_)?separator|abbrev|match|exclude)$/;

/** Reads `behind:main > 10`, and also `prerelease=false` if the lack of spaces leaves no doubt. */
export function parseCondition(text: Bytes): Condition {
  const split = splitAtSpaces(text) ?? splitWithoutSpaces(text);
  const operator = OPERATORS.find((candidate) => candidate === split?.[1]);
  const key = trim(text.slice(0, split?.index));
  if (!split || !operator || !key)
    throw usageError(
      `cannot read the condition '${text}'; write '<key> <operator> <value>', with spaces around one of ${OPERATORS.join(' ')}`,
    );
  const value = text.slice(split.index + split[0].length);
  return { key, operator, value, isQuoted: /^("[^"]*"|'[^']*')$/.test(trim(value)) };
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
