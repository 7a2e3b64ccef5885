// The local time zone as the C library finds it. Node's own knows neither POSIX rules such as `EST5` nor `%Z` names.
import { readRequired, stat } from '../../lib/system/files';
import { resolveFrom } from '../../lib/system/paths';
import { isWindows } from '../../lib/system/platform';
import { type ClockTime, DAY, daysInMonth, HOUR, MINUTE, startOfDay, toCalendar, toSeconds } from './calendar';

export interface LocalRule {
  /** Seconds east of Greenwich. */
  offset: number;
  name: string;
}

export type TimeZone = (seconds: number) => LocalRule;

/** What dates are measured against. */
export interface Clock {
  now: number;
  zone: TimeZone;
}

export function localTimeZone(variable: string | undefined, directory?: string): TimeZone {
  let zone: TimeZone | undefined;
  return (seconds) => (zone ??= findZone(variable?.replace(/^:/, ''), directory || '/usr/share/zoneinfo'))(seconds);
}

/** A name that is neither a file nor a rule means UTC, in silence. */
function findZone(name: string | undefined, directory: string): TimeZone {
  const zone = readZoneFile(resolveFrom(directory, name ?? '/etc/localtime')) ?? parsePosixZone(name ?? '');
  if (zone) return zone;
  if (isWindows()) return runtimeZone;
  const rule = { offset: 0, name: name ? (/^[A-Za-z]{3,}/.exec(name)?.[0] ?? '') : 'UTC' };
  return () => rule;
}

export function localToSeconds(time: ClockTime, zone: TimeZone): number {
  const wall = toSeconds(time);
  return wall - zone(wall - zone(wall).offset).offset;
}

export const localCalendar = (seconds: number, zone: TimeZone): ReturnType<typeof toCalendar> =>
  toCalendar(seconds + zone(seconds).offset);

/** Windows has no zone files. */
const runtimeZone: TimeZone = (seconds) => ({
  offset: -new Date(seconds * 1000).getTimezoneOffset() * MINUTE || 0,
  name: '',
});

function readZoneFile(file: string): TimeZone | undefined {
  try {
    return stat(file)?.isFile() ? parseZoneFile(readRequired(file)) : undefined;
  } catch {
    return undefined;
  }
}

/** RFC 8536. From version 2 on, the 32-bit data is followed by the same in 64 bits and a rule for the future. */
function parseZoneFile(file: Buffer): TimeZone | undefined {
  if (file.toString('latin1', 0, 4) !== 'TZif') return undefined;
  const section = (start: number, timeSize: number) => {
    const [universal, standard, leaps, changes, types, letters] = [0, 1, 2, 3, 4, 5].map((i) =>
      file.readUInt32BE(start + 20 + i * 4),
    );
    const timesAt = start + 44;
    const typesAt = timesAt + changes * (timeSize + 1);
    const namesAt = typesAt + types * 6;
    const leapsAt = namesAt + letters;
    const end = leapsAt + leaps * (timeSize + 4) + standard + universal;
    return { timeSize, changes, types, leaps, timesAt, typesAt, namesAt, leapsAt, end };
  };
  const { timeSize, changes, types, leaps, timesAt, typesAt, namesAt, leapsAt, end } =
    file[4] === 0 ? section(0, 4) : section(section(0, 4).end, 8);
  if (end > file.length || types === 0) return undefined;
  const timeAt = (at: number): number => (timeSize === 4 ? file.readInt32BE(at) : Number(file.readBigInt64BE(at)));
  const times = Array.from({ length: changes }, (_, i) => timeAt(timesAt + i * timeSize));
  const rules = Array.from({ length: types }, (_, i) => {
    const nameAt = namesAt + file[typesAt + i * 6 + 5];
    return {
      offset: file.readInt32BE(typesAt + i * 6),
      name: file.toString('latin1', nameAt, file.indexOf(0, nameAt)),
    };
  });
  const leapSeconds = Array.from({ length: leaps }, (_, i) => {
    const at = leapsAt + i * (timeSize + 4);
    return { from: timeAt(at), total: file.readInt32BE(at + timeSize) };
  });
  const future = parsePosixZone(file.toString('latin1', end).trim());
  return (seconds) => {
    const last = times.findLastIndex((time) => time <= seconds);
    const stored = rules.at(last < 0 ? 0 : file[timesAt + changes * timeSize + last]) ?? rules[0];
    const rule = future && last === changes - 1 ? future(seconds) : stored;
    const leap = leapSeconds.findLast(({ from }) => from <= seconds);
    return leap ? { name: rule.name, offset: rule.offset - leap.total } : rule;
  };
}

/** As much of a rule as can be read counts, and what follows it is ignored. */
function parsePosixZone(text: string): TimeZone | undefined {
  const [name, time] = ['([A-Za-z]{3,}|<[\\dA-Za-z+-]{3,}>)', '([+-]?\\d+(?::\\d+){0,2})'];
  const change = `,(J?\\d+|M\\d+\\.\\d\\.\\d)(?:/${time})?`;
  const match = new RegExp(`^${name}${time}(?:${name}${time}?(?:${change}(?:${change})?)?)?`).exec(text);
  if (!match) return undefined;
  const groups: (string | undefined)[] = match.slice(3);
  const [summerName, summerTime, from = 'M3.2.0', fromTime = '2', to = 'M11.1.0', toTime = '2'] = groups;
  const rule = (label: string, offset: number): LocalRule => ({ name: label.replace(/[<>]/g, ''), offset });
  const winter = rule(match[1], parseOffset(match[2]));
  if (summerName === undefined) return () => winter;
  const summer = rule(summerName, summerTime === undefined ? winter.offset + HOUR : parseOffset(summerTime));
  return (seconds) => {
    const { year } = toCalendar(seconds);
    const start = dayOfChange(from, year) + parseDuration(fromTime) - winter.offset;
    const end = dayOfChange(to, year) + parseDuration(toTime) - summer.offset;
    return (start <= end ? seconds >= start && seconds < end : seconds >= start || seconds < end) ? summer : winter;
  };
}

/** A rule counts westwards, and each part of its offset has a ceiling. */
const parseOffset = (text: string): number => 0 - parseDuration(text, [24, 59, 59]);

function parseDuration(text: string, ceilings = [Infinity, Infinity, Infinity]): number {
  const parts = text.replace(/^[+-]/, '').split(':');
  const [hours, minutes = 0, seconds = 0] = parts.map((digits, i) => Math.min(Number(digits), ceilings[i]));
  return (text.startsWith('-') ? -1 : 1) * (hours * HOUR + minutes * MINUTE + seconds);
}

function dayOfChange(rule: string, year: number): number {
  if (rule.startsWith('J')) {
    const dayWithoutLeap = Number(rule.slice(1));
    return dayWithoutLeap < 60 ? startOfDay(year, 0, dayWithoutLeap) : startOfDay(year, 2, dayWithoutLeap - 59);
  }
  if (!rule.startsWith('M')) return startOfDay(year, 0, Number(rule) + 1);
  const [month, week, weekday] = rule.slice(1).split('.').map(Number);
  const first = startOfDay(year, month - 1, 1);
  const days = ((weekday - toCalendar(first).weekday + 7) % 7) + (week - 1) * 7;
  return first + (days < daysInMonth(year, month - 1) ? days : days - 7) * DAY;
}
