// The proleptic Gregorian calendar, for any year.

export const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const DAYS_IN_400_YEARS = 146097;
const DAYS_FROM_MARCH_OF_YEAR_0_TO_THE_EPOCH = 719468;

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

/** Counts years from March, which puts the leap day last. `Date` would be slower, and stops at the year 275760. */
export function toCalendar(seconds: number): CalendarTime {
  const days = Math.floor(seconds / DAY);
  const time = (seconds - days * DAY) | 0;
  const cycle = Math.floor((days + DAYS_FROM_MARCH_OF_YEAR_0_TO_THE_EPOCH) / DAYS_IN_400_YEARS);
  const dayOfCycle = (days + DAYS_FROM_MARCH_OF_YEAR_0_TO_THE_EPOCH - cycle * DAYS_IN_400_YEARS) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36524) | 0) + ((dayOfCycle / 146096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const dayOfYear = dayOfCycle - (365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0));
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + yearOfCycle + (monthFromMarch < 10 ? 0 : 1),
    month: (monthFromMarch + 2) % 12,
    day: dayOfYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1,
    hour: (time / HOUR) | 0,
    minute: ((time / MINUTE) | 0) % 60,
    second: time % 60,
    weekday: (dayOfCycle + 3) % 7,
  };
}

export function startOfDay(year: number, month: number, day: number): number {
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - cycles * 400, month, day) / 1000 + cycles * DAYS_IN_400_YEARS * DAY;
}

export const toSeconds = ({ year, month, day, hour, minute, second }: ClockTime): number =>
  startOfDay(year, month, day) + hour * HOUR + minute * MINUTE + second;

export const daysInMonth = (year: number, month: number): number => toCalendar(startOfDay(year, month + 1, 0)).day;

/** Git writes an offset as the decimal number hhmm: -330 is three and a half hours west. */
export const zoneToSeconds = (zone: number): number => Math.trunc(zone / 100) * HOUR + (zone % 100) * MINUTE;

export const secondsToZone = (offset: number): number =>
  Math.trunc(offset / HOUR) * 100 + Math.trunc((offset % HOUR) / MINUTE);

export const formatZone = (zone: number): string => (zone < 0 ? '-' : '+') + String(Math.abs(zone)).padStart(4, '0');
