// Dates and patterns that a user gives to a filter. `place` names the option in errors.
import { type Bound, parseExactDate } from '../../format/dates/exact-date';
import type { Clock } from '../../format/dates/time-zone';
import type { Bytes } from '../base/bytes';
import { fatal, messageOf } from '../base/failures';
import { compilePosixRegex, type RegexOptions } from '../base/posix-regex';
import type { Matcher } from '../base/wildmatch';

export function dateArgument(text: Bytes, bound: Bound, clock: Clock, place: Bytes): number {
  const seconds = parseExactDate(text, bound, clock);
  if (seconds !== undefined && !Number.isNaN(seconds)) return seconds;
  throw fatal(
    'BAD_DATE',
    `cannot read the date '${text}' for ${place}; write it like 2024-01-31, 2024-01-31T12:00:00Z or '3 months ago'`,
  );
}

/** Compiles a POSIX extended regular expression, or throws an error that says what is wrong with it. */
export function patternArgument(pattern: Bytes, options: RegexOptions, place: Bytes): Matcher {
  let cause = 'it is malformed';
  try {
    const matches = compilePosixRegex(pattern, options);
    if (matches) return matches;
  } catch (error) {
    cause = messageOf(error);
  }
  throw fatal('BAD_OPTION', `cannot use the regular expression of ${place}: ${cause}`);
}
