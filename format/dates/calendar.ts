export const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The Gregorian calendar repeats every 400 years, which lets `Date` serve beyond its own range. */
const SECONDS_IN_400_YEARS = 146097 * DAY;

/** A reading of a wall clock. Months count from 0; a value out of range carries over. */
export interface ClockTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

export interface CalendarTime extends ClockTime {
  /** Sunday is 0. */
  weekday: number;
}

export function toCalendar(seconds: number): CalendarTime {
  const cycles = Math.trunc(seconds / SECONDS_IN_400_YEARS);
  const date = new Date((seconds % SECONDS_IN_400_YEARS) * 1000);
  return {
    year: date.getUTCFullYear() + cycles * 400,
    month: date.getUTCMonth(),
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
  };
}

export function startOfDay(year: number, month: number, day: number): number {
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - cycles * 400, month, day) / 1000 + cycles * SECONDS_IN_400_YEARS;
}

export const toSeconds = ({ year, month, day, hour, minute, second }: ClockTime): number =>
  startOfDay(year, month, day) + hour * HOUR + minute * MINUTE + second;

export const daysInMonth = (year: number, month: number): number => toCalendar(startOfDay(year, month + 1, 0)).day;

/** Git writes an offset as the decimal number hhmm: -330 is three and a half hours west. */
export const zoneToSeconds = (zone: number): number => Math.trunc(zone / 100) * HOUR + (zone % 100) * MINUTE;

export const secondsToZone = (offset: number): number =>
  Math.trunc(offset / HOUR) * 100 + Math.trunc((offset % HOUR) / MINUTE);

export const formatZone = (zone: number): string => (zone < 0 ? '-' : '+') + String(Math.abs(zone)).padStart(4, '0');
