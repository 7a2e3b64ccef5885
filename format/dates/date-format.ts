import { afterPrefix, type Bytes } from '../../lib/base/bytes';
import { twoDigits } from '../../lib/base/numbers';
import { FormatError } from '../format-error';
import { type CalendarTime, formatZone, MONTHS, secondsToZone, toSeconds, WEEKDAYS, zoneToSeconds } from './calendar';
import type { LocalRule } from './posix-zone';
import { formatTime, type ZonedTime } from './strftime';
import { calendarOf, type Clock } from './time-zone';
import { checkRange, digitsOf, type Timestamp } from './timestamp';

export type DateFormatter = (time: Timestamp) => Bytes;

export interface DateOptions {
  clock: Clock;
  isTerminal: () => boolean;
  /** Whether to fail on the timestamps that Git cannot show. */
  hasGitLimits: boolean;
}

type Layout = (time: ZonedTime, isLocal: boolean, clock: Clock) => Bytes;

/** Beyond this a year no longer fits the C library's calendar, and Git prints the epoch. */
const LAST_CALENDAR_SECOND = 6.7768036191676e16;

const weekday = (t: ZonedTime): Bytes => WEEKDAYS[t.weekday].slice(0, 3);
const month = (t: ZonedTime): Bytes => MONTHS[t.month].slice(0, 3);
const fourDigits = (year: number): Bytes => (year < 0 || year > 999 ? `${year}` : `${year}`.padStart(4, '0'));
const isoDay = (t: ZonedTime): Bytes => `${fourDigits(t.year)}-${twoDigits(t.month + 1)}-${twoDigits(t.day)}`;
const minutes = (t: ZonedTime): Bytes => `${twoDigits(t.hour)}:${twoDigits(t.minute)}`;
const timeOfDay = (t: ZonedTime): Bytes => `${minutes(t)}:${twoDigits(t.second)}`;
const zoneWithColon = (zone: Bytes): Bytes => `${zone.slice(0, -2)}:${zone.slice(-2)}`;

const LAYOUTS: Partial<Record<string, Layout>> = {
  default: (t, isLocal) =>
    `${weekday(t)} ${month(t)} ${t.day} ${timeOfDay(t)} ${t.year}${isLocal ? '' : ` ${formatZone(t.zone)}`}`,
  short: isoDay,
  iso: (t) => `${isoDay(t)} ${timeOfDay(t)} ${formatZone(t.zone)}`,
  'iso-strict': (t) => `${isoDay(t)}T${timeOfDay(t)}${t.zone ? zoneWithColon(formatZone(t.zone)) : 'Z'}`,
  rfc: (t) => `${weekday(t)}, ${t.day} ${month(t)} ${t.year} ${timeOfDay(t)} ${formatZone(t.zone)}`,
  human: humanDate,
};

/** Compiles a format of `git log --date`. `auto:` picks its format only on a terminal. */
export function compileTimestampFormat(format: Bytes, { clock, isTerminal, hasGitLimits }: DateOptions): DateFormatter {
  const automatic = afterPrefix(format, 'auto:');
  const chosen = automatic === undefined ? format : isTerminal() ? automatic : 'default';
  const syntax = /^(relative|iso(?:8601)?(?:-strict)?|rfc(?:2822)?|short|default|human|raw|unix|format)(-local)?([^]*)/;
  const [, name = '', local, rest] = syntax.exec(chosen === 'local' ? 'default-local' : chosen) ?? [];
  if (name === 'format' && !rest.startsWith(':'))
    throw new FormatError(`date format missing colon separator: ${chosen}`);
  if (!name || (name !== 'format' && rest)) throw new FormatError(`unknown date format ${chosen}`);

  const isLocal = Boolean(local);
  if (name === 'unix') return digitsOf;
  const formatter = formatterFor(name, rest.slice(1), isLocal, clock);
  if (!hasGitLimits || (!isLocal && (name === 'raw' || name === 'relative'))) return formatter;
  return (time) => {
    checkRange(time, isLocal ? 0 : time.zone);
    return formatter(time);
  };
}

/** Like `compileTimestampFormat`, for a time that is not read from an identity. `zone` is Git's hhmm number. */
export function compileDateFormat(
  format: Bytes,
  clock: Clock,
  isTerminal: () => boolean,
): (seconds: number, zone: number) => Bytes {
  const formatter = compileTimestampFormat(format, { clock, isTerminal, hasGitLimits: true });
  return (seconds, zone) => formatter({ seconds, zone, exact: undefined });
}

function formatterFor(name: Bytes, pattern: Bytes, isLocal: boolean, clock: Clock): DateFormatter {
  if (name === 'relative') return ({ seconds }) => relativeDate(seconds, clock.now);
  if (name === 'raw')
    return (time) => `${digitsOf(time)} ${formatZone(isLocal ? inLocalZone(time.seconds, clock).zone : time.zone)}`;
  const layout = LAYOUTS[name.replace(/\d+/, '')] ?? ((time: ZonedTime) => formatTime(pattern, time));
  return ({ seconds, zone }) =>
    layout(isLocal ? inLocalZone(seconds, clock) : inZone(seconds, zone, clock), isLocal, clock);
}

function inLocalZone(seconds: number, clock: Clock): ZonedTime {
  if (Math.abs(seconds) > LAST_CALENDAR_SECOND) return inZone(seconds, 0, clock);
  const rule = clock.zone.ruleAt(seconds);
  const time = calendarOf(seconds, clock.zone, rule.offset);
  // Git can work out a local offset only for the years 1970 to 2099, and prints +0000 outside them.
  const isKnown = seconds < 0 || (time.year >= 1970 && time.year <= 2099);
  const hasLeaps = clock.zone.leapSeconds(seconds).total !== 0;
  return zoned(time, seconds, isKnown ? secondsToZone(hasLeaps ? toSeconds(time) - seconds : rule.offset) : 0, rule);
}

function inZone(seconds: number, zone: number, clock: Clock): ZonedTime {
  if (Math.abs(seconds) > LAST_CALENDAR_SECOND) return zoned(calendarOf(0, clock.zone), seconds, 0);
  return zoned(calendarOf(seconds + zoneToSeconds(zone), clock.zone), seconds, zone);
}

function zoned(time: CalendarTime, seconds: number, zone: number, local?: LocalRule): ZonedTime {
  const { year, month, day, hour, minute, second, weekday } = time;
  return { year, month, day, hour, minute, second, weekday, seconds, zone, local };
}

/** The `human` format, which leaves out the parts that the date shares with the present, such as the year. */
function humanDate(t: ZonedTime, isLocal: boolean, clock: Clock): Bytes {
  const today = inLocalZone(clock.now, clock);
  if (t.year !== today.year) return `${month(t)} ${t.day} ${t.year}`;
  const daysAgo = t.month === today.month ? today.day - t.day : Infinity;
  if (daysAgo === 0) return relativeDate(t.seconds, clock.now);
  if (daysAgo < 0 || daysAgo >= 5) return `${weekday(t)} ${month(t)} ${t.day} ${minutes(t)}`;
  return `${weekday(t)} ${minutes(t)}${isLocal || t.zone === today.zone ? '' : ` ${formatZone(t.zone)}`}`;
}

function relativeDate(seconds: number, now: number): Bytes {
  return seconds > now ? 'in the future' : `${describeSpan(now - seconds)} ago`;
}

function describeSpan(seconds: number): Bytes {
  const count = (amount: number, unit: string): Bytes => `${amount} ${unit}${amount === 1 ? '' : 's'}`;
  const inMinutes = Math.round(seconds / 60);
  const hours = Math.round(inMinutes / 60);
  const days = Math.round(hours / 24);
  if (seconds < 90) return count(seconds, 'second');
  if (inMinutes < 90) return count(inMinutes, 'minute');
  if (hours < 36) return count(hours, 'hour');
  if (days < 14) return count(days, 'day');
  if (days < 70) return count(Math.round(days / 7), 'week');
  if (days < 365) return count(Math.round(days / 30), 'month');
  if (days >= 5 * 365) return count(Math.floor((days + 183) / 365), 'year');
  const months = Math.round((days * 12) / 365);
  const years = count(Math.floor(months / 12), 'year');
  return months % 12 ? `${years}, ${count(months % 12, 'month')}` : years;
}
