import { type Bytes, trim } from '../base/bytes';
import { usageError } from '../base/failures';

export const OPERATORS = ['=', '!=', '<', '<=', '>', '>=', '~', '!~'] as const;
export type Operator = (typeof OPERATORS)[number];

export type ValueType = 'text' | 'number' | 'boolean' | 'date';

/** One `--where`. */
export interface Condition {
  key: Bytes;
  operator: Operator;
  value: Bytes;
  /** What the value was before the library made text of it. */
  givenAs?: ValueType;
}

/** The first operator with a space on each side ends the key. */
export function parseCondition(text: Bytes): Condition {
  const match = new RegExp(` (${OPERATORS.join('|')}) `).exec(text);
  const operator = OPERATORS.find((candidate) => candidate === match?.[1]);
  if (!match || !operator)
    throw usageError(
      `cannot read the condition '${text}'; write '<key> <operator> <value>', with spaces around one of ${OPERATORS.join(' ')}`,
    );
  return { key: trim(text.slice(0, match.index)), operator, value: text.slice(match.index + match[0].length) };
}

export const conditionText = ({ key, operator, value }: Condition): Bytes => `${key} ${operator} ${value}`;
