// Parses the dates of --since, --until and --where, such as `2024-01-31` or `3 months ago`. Git guesses at a date that
// it does not fully understand; this parser refuses it.
import { type Bytes, lowerCase, trim } from '../../lib/base/bytes';
import { type ClockTime, DAY, daysInMonth, HOUR, MINUTE, toSeconds } from './calendar';
import { type Clock, localCalendar, localToSeconds } from './time-zone';

/** Which end of a day is meant: `--since=2024-01-31` starts at 00:00:00, and `--until=2024-01-31` ends at 23:59:59. */
export type Bound = 'start' | 'end';

export const UNIT_SECONDS = new Map(Object.entries({ second: 1, minute: MINUTE, hour: HOUR, day: DAY, week: 7 * DAY }));

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[t ](\d\d):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?)?$/;
const SPAN = /(\d{1,9}|an?)[ .](second|minute|hour|day|week|month|year)s?,?[ .]+/g;

export function parseExactDate(source: Bytes, bound: Bound, clock: Clock): number | undefined {
  const text = lowerCase(trim(source));
  if (text === 'now') return clock.now;
  if (/^@-?\d{1,15}$/.test(text)) return Number(text.slice(1));
  if (text === 'today' || text === 'yesterday') {
    const today = localCalendar(clock.now, clock.zone);
    return edgeOfDay({ ...today, day: today.day - Number(text === 'yesterday') }, bound, clock);
  }
  return text !== 'ago' && text.replace(SPAN, '') === 'ago' ? timeAgo(text, clock) : parseIsoDate(text, bound, clock);
}

/** Seconds east of Greenwich for `+hh`, `+hhmm` or `+hh:mm`. */
export function parseOffset(text: Bytes): number | undefined {
  const [hours, minutes] = [Number(text.slice(1, 3)), Number(text.slice(3).replace(':', ''))];
  return hours < 24 && minutes < 60 ? (text.startsWith('-') ? -1 : 1) * (hours * HOUR + minutes * MINUTE) : undefined;
}

function edgeOfDay(time: ClockTime, bound: Bound, clock: Clock): number {
  const next = Number(bound === 'end');
  return localToSeconds({ ...time, day: time.day + next, hour: 0, minute: 0, second: 0 }, clock.zone) - next;
}

function parseIsoDate(text: Bytes, bound: Bound, clock: Clock): number | undefined {
  const groups: (string | undefined)[] | undefined = ISO_DATE.exec(text)?.slice(1);
  if (!groups) return undefined;
  const [year, month, day, hour, minute, second] = groups.map((digits) => Number(digits ?? 0));
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month - 1)) return undefined;
  if (hour > 23 || minute > 59 || second > 60) return undefined;
  const time = { year, month: month - 1, day, hour, minute, second };
  const zone = groups[6];
  if (groups[3] === undefined) return edgeOfDay(time, bound, clock);
  if (zone === undefined) return localToSeconds(time, clock.zone);
  const offset = /^[+-]/.test(zone) ? parseOffset(zone) : 0;
  return offset === undefined ? undefined : toSeconds(time) - offset;
}

function timeAgo(text: Bytes, clock: Clock): number {
  let seconds = clock.now;
  for (const [, digits, unit] of text.matchAll(SPAN)) {
    const amount = digits.startsWith('a') ? 1 : Number(digits);
    const length = UNIT_SECONDS.get(unit);
    seconds = length ? seconds - amount * length : monthsBefore(seconds, amount * (unit === 'year' ? 12 : 1), clock);
  }
  return seconds;
}

function monthsBefore(seconds: number, months: number, clock: Clock): number {
  const time = localCalendar(seconds, clock.zone);
  const year = time.year - Math.floor(months / 12);
  const month = time.month - (months % 12);
  return localToSeconds({ ...time, year, month, day: Math.min(time.day, daysInMonth(year, month)) }, clock.zone);
}
