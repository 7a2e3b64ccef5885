// The local time zone as the C library finds it. Node's own knows neither POSIX rules such as `EST5` nor `%Z` names.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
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

export function localTimeZone(variable: string | undefined, directory = '/usr/share/zoneinfo'): TimeZone {
  const name = variable?.replace(/^:/, '') ?? '/etc/localtime';
  let zone: TimeZone | undefined;
  return (seconds) => {
    zone ??= readZoneFile(resolve(directory, name)) ?? parsePosixZone(name || 'UTC0') ?? runtimeZone;
    return zone(seconds);
  };
}

export function localToSeconds(time: ClockTime, zone: TimeZone): number {
  const wall = toSeconds(time);
  return wall - zone(wall - zone(wall).offset).offset;
}

export const localCalendar = (seconds: number, zone: TimeZone): ReturnType<typeof toCalendar> =>
  toCalendar(seconds + zone(seconds).offset);

/** For systems without zone files, such as Windows. */
const runtimeZone: TimeZone = (seconds) => ({
  offset: -new Date(seconds * 1000).getTimezoneOffset() * MINUTE || 0,
  name: '',
});

function readZoneFile(file: string): TimeZone | undefined {
  try {
    return statSync(file).isFile() ? parseZoneFile(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}

/** RFC 8536. The 32-bit data comes first and is skipped. */
function parseZoneFile(file: Buffer): TimeZone | undefined {
  if (!/^TZif[2-9]/.test(file.toString('latin1', 0, 5))) return undefined;
  const section = (start: number, timeSize: number) => {
    const [universal, standard, leaps, changes, types, letters] = [0, 1, 2, 3, 4, 5].map((i) =>
      file.readUInt32BE(start + 20 + i * 4),
    );
    const timesAt = start + 44;
    const typesAt = timesAt + changes * (timeSize + 1);
    const namesAt = typesAt + types * 6;
    const end = namesAt + letters + leaps * (timeSize + 4) + standard + universal;
    return { changes, types, timesAt, typesAt, namesAt, end };
  };
  const { changes, types, timesAt, typesAt, namesAt, end } = section(section(0, 4).end, 8);
  const times = Array.from({ length: changes }, (_, i) => Number(file.readBigInt64BE(timesAt + i * 8)));
  const rules = Array.from({ length: types }, (_, i) => {
    const nameAt = namesAt + file[typesAt + i * 6 + 5];
    return {
      offset: file.readInt32BE(typesAt + i * 6),
      name: file.toString('latin1', nameAt, file.indexOf(0, nameAt)),
    };
  });
  const future = parsePosixZone(file.toString('latin1', end).trim());
  return (seconds) => {
    const last = times.findLastIndex((time) => time <= seconds);
    if (future && last === changes - 1) return future(seconds);
    return rules[last < 0 ? 0 : file[timesAt + changes * 8 + last]];
  };
}

function parsePosixZone(text: string): TimeZone | undefined {
  const [name, time] = ['([A-Za-z]{3,}|<[^>]+>)', '([+-]?\\d+(?::\\d+){0,2})'];
  const change = `,(J?\\d+|M\\d+\\.\\d\\.\\d)(?:/${time})?`;
  const match = new RegExp(`^${name}${time}(?:${name}${time}?(?:${change}${change})?)?$`).exec(text);
  if (!match) return undefined;
  const groups: (string | undefined)[] = match.slice(3);
  const [summerName, summerTime, from = 'M3.2.0', fromTime = '2', to = 'M11.1.0', toTime = '2'] = groups;
  const rule = (label: string, offset: number): LocalRule => ({ name: label.replace(/[<>]/g, ''), offset });
  const winter = rule(match[1], 0 - parseDuration(match[2]));
  if (summerName === undefined) return () => winter;
  const summer = rule(summerName, summerTime === undefined ? winter.offset + HOUR : 0 - parseDuration(summerTime));
  return (seconds) => {
    const { year } = toCalendar(seconds + winter.offset);
    const start = dayOfChange(from, year) + parseDuration(fromTime) - winter.offset;
    const end = dayOfChange(to, year) + parseDuration(toTime) - summer.offset;
    return (start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end) ? summer : winter;
  };
}

function parseDuration(text: string): number {
  const [hours, minutes = 0, seconds = 0] = text.replace(/^[+-]/, '').split(':').map(Number);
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
