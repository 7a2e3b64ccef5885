// Conditions on dates. Comparing a formatted date as text would put `999999999` after `1700000000`, and Friday before
// Monday. So the value decides what is compared:
//
//   committerdate:short < 1 year ago     the value is a date, so the moments are compared
//   committerdate:format:%H:%M < 9:30    the value is written like the field, so their numbers are compared
//   committerdate:format:%a = Mon        neither, so the texts are compared, and only for equality
import { parseExactDate } from '../../../format/dates/exact-date';
import { parseAtomName } from '../../../format/template-parser';
import { type Bytes, splitOnce, trim } from '../../base/bytes';
import type { Scope } from '../../fields/scope';
import { compileField } from '../../fields/table';
import type { ParsedKey } from '../../fields/orders/keys';
import { dateArgument } from '../arguments';
import type { Condition } from './condition';
import { asksForOrder, asOption, type Comparison, withSpan } from './comparison';
import { compareAsSorted } from './texts';

/** How the text of each of Git's named formats starts, for those that start with numbers. */
const NAMED_FORMATS: [RegExp, Bytes][] = [
  [/^(short|iso(8601)?(-strict)?)(-local)?$/, '%Y-%m-%d'],
  [/^(unix|raw)(-local)?$/, '%s'],
];
/** Runs of strftime's numeric conversions in which each is a part of the one before, so that numbers order as times. */
const LARGEST_UNIT_FIRST = ['YmdHMS', 'ymdHMS', 'YjHMS', 'GVuHMS', 'YWuHMS', 'YUwHMS', 's'];
const DIGITS: Partial<Record<Bytes, string>> = { Y: '{4}', G: '{4}', j: '{1,3}', s: '+' };

export function compareDates(condition: Condition, key: ParsedKey, scope: Scope): Comparison {
  const { clock } = scope.repository;
  const { value } = condition;
  const [name, format] = splitOnce(key.atom.source, ':');
  const byMoment = (): Comparison => {
    const [first, last] = (['start', 'end'] as const).map((end) =>
      dateArgument(value, end, clock, asOption(condition)),
    );
    return withSpan(compileField(parseAtomName(name), scope), first, last);
  };
  if (format === undefined) return byMoment();

  const byNumbers = compareNumbers(key, format, trim(value));
  if (byNumbers) return byNumbers;
  const byText = compareAsSorted(key.field.text, key.textOrder, value);
  // Every text of `short` and `unix` is one that `compareNumbers` takes, so any other value has to be a date.
  const mayBeText = !asksForOrder(condition) && !/^(short|unix)/.test(format);
  if (mayBeText && parseExactDate(value, 'start', clock) === undefined) return byText;
  const compareMoments = byMoment();
  // `committerdate:relative = 2 days ago` holds for every ref that shows those words.
  return (row) => (byText(row) === 0 ? 0 : compareMoments(row));
}

/** Undefined unless `value` is written like the format, or like its start: `2024-01` then stands for the whole month. */
function compareNumbers({ field }: ParsedKey, format: Bytes, value: Bytes): Comparison | undefined {
  const shape = shapeOf(format);
  const given = shape?.exec(value);
  if (!shape || given?.[0] !== value) return undefined;
  const wanted = given.slice(1).filter(Boolean).map(Number);
  return (row) => {
    const own = shape.exec(field.text(row) ?? '');
    return own ? (wanted.map((number, i) => Number(own[i + 1]) - number).find(Boolean) ?? 0) : undefined;
  };
}

/** Captures each number of a date in this format; all but the first may be left out. Undefined for other formats. */
function shapeOf(format: Bytes): RegExp | undefined {
  const strftime = /^format(?:-local)?:(.*)/s.exec(format)?.[1] ?? NAMED_FORMATS.find(([is]) => is.test(format))?.[1];
  const spelledOut = strftime?.replaceAll('%F', '%Y-%m-%d').replaceAll('%T', '%H:%M:%S').replaceAll('%R', '%H:%M');
  const parts = [...(spelledOut ?? '').matchAll(/([^%]*)%-?(.?)/gs)];
  const units = parts.map(([, , unit]) => unit || '%').join('');
  if (!units || !LARGEST_UNIT_FIRST.some((run) => run.includes(units))) return undefined;
  const numbers = parts.map(([, before, unit]) => `${before.replace(/\W/g, '\\$&')}(\\d${DIGITS[unit] ?? '{1,2}'})`);
  return new RegExp(`^${numbers.reduceRight((rest, number) => `${number}(?:${rest})?`)}`);
}
