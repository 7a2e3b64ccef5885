// The date formats of `git log --date`, in the C locale.
import { afterPrefix, type Bytes } from '../../lib/base/bytes';
import { twoDigits } from '../../lib/base/numbers';
import { FormatError } from '../format-error';
import { formatZone, MONTHS, secondsToZone, toCalendar, WEEKDAYS, zoneToSeconds } from './calendar';
import { formatTime, type ZonedTime } from './strftime';
import { type Clock, localCalendar } from './time-zone';

/** `zone` is Git's hhmm number. */
export type DateFormatter = (seconds: number | bigint, zone: number) => Bytes;

export interface DateOptions {
  clock: Clock;
  isTerminal: () => boolean;
  /** Whether to fail where Git does, which is before 1970 and from 2^63 on, and to print an impossible zone. */
  isGitText: boolean;
}

type Layout = (time: ZonedTime, isLocal: boolean, clock: Clock) => Bytes;

/** Beyond this a year no longer fits the C library's calendar, and Git prints the epoch. */
export const LAST_CALENDAR_SECOND = 6.7768036191676e16;

const padded = (value: number, digits: number): Bytes =>
  (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(digits, '0');
const weekday = (t: ZonedTime): Bytes => WEEKDAYS[t.weekday].slice(0, 3);
const month = (t: ZonedTime): Bytes => MONTHS[t.month].slice(0, 3);
const isoDay = (t: ZonedTime): Bytes =>
  `${t.year < 1000 ? padded(t.year, 4) : t.year}-${twoDigits(t.month + 1)}-${twoDigits(t.day)}`;
const minutes = (t: ZonedTime): Bytes => `${twoDigits(t.hour)}:${twoDigits(t.minute)}`;
const timeOfDay = (t: ZonedTime): Bytes => `${minutes(t)}:${twoDigits(t.second)}`;
const zoneWithColon = (zone: Bytes): Bytes => `${zone.slice(0, -2)}:${zone.slice(-2)}`;
const strictIsoDate = (t: ZonedTime): Bytes =>
  `${isoDay(t)}T${timeOfDay(t)}${t.zone ? zoneWithColon(formatZone(t.zone)) : 'Z'}`;

const LAYOUTS: Partial<Record<string, Layout>> = {
  default: (t, isLocal) =>
    `${weekday(t)} ${month(t)} ${t.day} ${timeOfDay(t)} ${t.year}${isLocal ? '' : ` ${formatZone(t.zone)}`}`,
  short: isoDay,
  iso: (t) => `${isoDay(t)} ${timeOfDay(t)} ${formatZone(t.zone)}`,
  'iso-strict': strictIsoDate,
  rfc: (t) => `${weekday(t)}, ${t.day} ${month(t)} ${t.year} ${timeOfDay(t)} ${formatZone(t.zone)}`,
  human: humanDate,
};

/** Compiles a format of `git log --date`. `auto:` picks its format only on a terminal. */
export function compileDateFormat(format: Bytes, { clock, isTerminal, isGitText }: DateOptions): DateFormatter {
  const automatic = afterPrefix(format, 'auto:');
  const chosen = automatic === undefined ? format : isTerminal() ? automatic : 'default';
  const syntax = /^(relative|iso(?:8601)?(?:-strict)?|rfc(?:2822)?|short|default|human|raw|unix|format)(-local)?([^]*)/;
  const [, name = '', local, rest] = syntax.exec(chosen === 'local' ? 'default-local' : chosen) ?? [];
  if (name === 'format' && !rest.startsWith(':'))
    throw new FormatError(`date format missing colon separator: ${chosen}`);
  if (!name || (name !== 'format' && rest)) throw new FormatError(`unknown date format ${chosen}`);

  const isLocal = Boolean(local);
  if (name === 'unix') return (seconds) => String(seconds);
  if (name === 'relative') return (seconds) => relativeDate(Number(seconds), clock.now);
  const checked = (seconds: number | bigint, zone: number): number =>
    isGitText ? withinGitsRange(seconds, isLocal ? 0 : zone) : Number(seconds);
  if (name === 'raw')
    return (seconds, zone) => `${seconds} ${formatZone(isLocal ? localZone(checked(seconds, 0), clock) : zone)}`;
  const layout =
    name.endsWith('strict') && !isGitText
      ? validIsoDate
      : (LAYOUTS[name.replace(/\d+/, '')] ?? ((time: ZonedTime) => formatTime(rest.slice(1), time)));
  return (stored, zone) => {
    const seconds = checked(stored, zone);
    return layout(isLocal ? inLocalZone(seconds, clock) : inZone(seconds, zone), isLocal, clock);
  };
}

/** Git holds a date in 64 unsigned bits, and hands it to the C library as a signed number. */
function withinGitsRange(seconds: number | bigint, zone: number): number {
  const offset = zoneToSeconds(zone);
  if (seconds < -offset) throw new FormatError(`Timestamp before Unix epoch: ${seconds} ${padded(zone, 3)}`);
  if (typeof seconds === 'number') return seconds;
  const shifted = seconds + BigInt(offset);
  if (shifted >= 2n ** 64n) throw new FormatError(`Timestamp+tz too large: ${seconds} ${formatZone(zone)}`);
  if (shifted >= 2n ** 63n) throw new FormatError(`Timestamp too large for this system: ${shifted}`);
  return Number(seconds);
}

/** Where ISO 8601 cannot write the zone it gives the same moment in UTC, and a year beyond four digits has a sign. */
function validIsoDate(given: ZonedTime): Bytes {
  const isValidZone = Math.abs(given.zone) < 2400 && Math.abs(given.zone) % 100 < 60;
  const t = inZone(given.seconds, isValidZone ? given.zone : 0);
  const text = strictIsoDate(t);
  return t.year >= 0 && t.year <= 9999 ? text : text.replace(/^-?\d+/, (t.year < 0 ? '' : '+') + padded(t.year, 6));
}

/** Git can work out a local offset only for the years 1970 to 2099, and prints +0000 outside them. */
function localZone(seconds: number, clock: Clock): number {
  const { year } = localCalendar(seconds, clock.zone);
  return year < 1970 || year > 2099 ? 0 : secondsToZone(clock.zone(seconds).offset);
}

function inLocalZone(seconds: number, clock: Clock): ZonedTime {
  if (seconds > LAST_CALENDAR_SECOND) return inZone(0, 0);
  const { offset, name } = clock.zone(seconds);
  return zoned(seconds, offset, localZone(seconds, clock), name);
}

function inZone(seconds: number, zone: number): ZonedTime {
  return seconds > LAST_CALENDAR_SECOND ? zoned(0, 0, 0) : zoned(seconds, zoneToSeconds(zone), zone);
}

function zoned(seconds: number, offset: number, zone: number, zoneName?: string): ZonedTime {
  const { year, month, day, hour, minute, second, weekday } = toCalendar(seconds + offset);
  return { year, month, day, hour, minute, second, weekday, seconds, zone, zoneName };
}

/** Says less the nearer the date is. */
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
