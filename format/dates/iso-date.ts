// The date in JSON, CSV and the library: ISO 8601 that `Date.parse` reads as the stored moment.
import { twoDigits } from '../../lib/base/numbers';
import { toCalendar, zoneToSeconds } from './calendar';
import type { Timestamp } from './timestamp';

/** A JavaScript date reaches this far to either side of 1970. */
const FARTHEST_SECOND = 8.64e12;

export const fitsIsoDate = ({ seconds }: Timestamp): boolean => Math.abs(seconds) <= FARTHEST_SECOND;

/** In the stored zone if ISO 8601 can write it, and otherwise in UTC. */
export function isoDate({ seconds, zone }: Timestamp): string {
  const hours = Math.trunc(Math.abs(zone) / 100);
  const minutes = Math.abs(zone) % 100;
  const offset = zoneToSeconds(zone);
  const hasZone = zone !== 0 && hours < 24 && minutes < 60 && Math.abs(seconds + offset) <= FARTHEST_SECOND;
  const { year, month, day, hour, minute, second } = toCalendar(hasZone ? seconds + offset : seconds);
  const suffix = hasZone ? `${zone < 0 ? '-' : '+'}${twoDigits(hours)}:${twoDigits(minutes)}` : 'Z';
  const time = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
  return `${isoYear(year)}-${twoDigits(month + 1)}-${twoDigits(day)}T${time}${suffix}`;
}

function isoYear(year: number): string {
  if (year >= 0 && year <= 9999) return String(year).padStart(4, '0');
  return (year < 0 ? '-' : '+') + String(Math.abs(year)).padStart(6, '0');
}
