// strftime in the C locale, with the flags and widths of the GNU C library.
import { type Bytes, lowerCase, upperCase } from '../../lib/base/bytes';
import { FormatError } from '../format-error';
import { MAX_ALIGN_WIDTH } from '../template-parser';
import {
  type CalendarTime,
  DAY,
  formatZone,
  MONTHS,
  secondsToZone,
  startOfDay,
  toCalendar,
  toSeconds,
  WEEKDAYS,
  zoneToSeconds,
} from './calendar';
import type { LocalRule } from './posix-zone';

export interface ZonedTime extends CalendarTime {
  seconds: number;
  zone: number;
  /** The zone's name and offset. Only a date in local time has them. */
  local: LocalRule | undefined;
}

type Digits = [value: number, width: number, padding?: ' '];

const dayStart = (time: CalendarTime): number => startOfDay(time.year, time.month, time.day);
const dayOfYear = (time: CalendarTime): number => (dayStart(time) - startOfDay(time.year, 0, 1)) / DAY;
const daysSinceMonday = (time: CalendarTime): number => (time.weekday + 6) % 7;
/** An ISO week belongs to the year of its Thursday. */
const thursday = (time: CalendarTime): CalendarTime => toCalendar(dayStart(time) + (3 - daysSinceMonday(time)) * DAY);

const CONVERSIONS: Partial<Record<string, (time: ZonedTime) => string | Digits>> = {
  a: (t) => WEEKDAYS[t.weekday].slice(0, 3),
  A: (t) => WEEKDAYS[t.weekday],
  b: (t) => MONTHS[t.month].slice(0, 3),
  B: (t) => MONTHS[t.month],
  c: (t) => strftime('%a %b %e %T %Y', t),
  C: (t) => [Math.floor(t.year / 100), 2],
  d: (t) => [t.day, 2],
  D: (t) => strftime('%m/%d/%y', t),
  e: (t) => [t.day, 2, ' '],
  F: (t) => strftime('%Y-%m-%d', t),
  g: (t) => [thursday(t).year % 100, 2],
  G: (t) => [thursday(t).year, 1],
  h: (t) => strftime('%b', t),
  H: (t) => [t.hour, 2],
  I: (t) => [t.hour % 12 || 12, 2],
  j: (t) => [dayOfYear(t) + 1, 3],
  k: (t) => [t.hour, 2, ' '],
  l: (t) => [t.hour % 12 || 12, 2, ' '],
  m: (t) => [t.month + 1, 2],
  M: (t) => [t.minute, 2],
  n: () => '\n',
  p: (t) => (t.hour < 12 ? 'AM' : 'PM'),
  P: (t) => (t.hour < 12 ? 'am' : 'pm'),
  r: (t) => strftime('%I:%M:%S %p', t),
  R: (t) => strftime('%H:%M', t),
  s: (t) => [t.seconds, 1, ' '],
  S: (t) => [t.second, 2],
  t: () => '\t',
  T: (t) => strftime('%H:%M:%S', t),
  u: (t) => [daysSinceMonday(t) + 1, 1],
  U: (t) => [Math.floor((dayOfYear(t) + 7 - t.weekday) / 7), 2],
  V: (t) => [Math.floor(dayOfYear(thursday(t)) / 7) + 1, 2],
  w: (t) => [t.weekday, 1],
  W: (t) => [Math.floor((dayOfYear(t) + 7 - daysSinceMonday(t)) / 7), 2],
  x: (t) => strftime('%D', t),
  X: (t) => strftime('%T', t),
  y: (t) => [t.year % 100, 2],
  Y: (t) => [t.year, 1],
  z: (t) => [Math.abs(secondsToZone(t.local?.offset ?? 0)), 4],
  Z: (t) => t.local?.name ?? 'GMT',
  '%': () => '%',
};

/** In the C locale these modifiers change nothing, but each is valid with only some conversions. */
const TAKES_MODIFIER: Record<string, string> = { E: 'cCnpPrRstTuxXyYzZ%', O: 'bBCdegGhHIjklmMnpPrRsStTuUVwWyzZ%' };

/** Git fills in the plain `%s`, `%z` and `%Z` itself, because the C library does not know an object's zone. */
export function formatTime(format: Bytes, time: ZonedTime): Bytes {
  const filled = format.replace(/%[%szZ]/g, (directive) => {
    if (directive === '%s') return epochSeconds(time);
    return directive === '%z' ? formatZone(time.zone) : directive === '%Z' && time.local === undefined ? '' : directive;
  });
  return strftime(filled, time);
}

/** Git works back from the calendar. Outside these years its arithmetic gives -1, which it prints as unsigned. */
function epochSeconds(time: ZonedTime): Bytes {
  if (time.seconds < 0) return String(time.seconds);
  const wall = time.year < 1970 || time.year > 2099 ? -1 : toSeconds(time);
  const seconds = wall - zoneToSeconds(time.zone);
  return String(seconds < 0 ? BigInt.asUintN(64, BigInt(seconds)) : seconds);
}

function strftime(format: Bytes, time: ZonedTime): Bytes {
  const directive = /%([-_0^#]*)(\d*)([EO]?)([^]?)/g;
  return format.replace(directive, (whole, flags: string, digits: string, modifier: string, letter: string) => {
    const width = Number(digits);
    if (width > MAX_ALIGN_WIDTH) throw new FormatError(`date width ${digits} is over the limit of ${MAX_ALIGN_WIDTH}`);
    const convert = !modifier || TAKES_MODIFIER[modifier].includes(letter) ? CONVERSIONS[letter] : undefined;
    const value = convert?.(time) ?? whole;
    const padding = flags.replace(/[#^]/g, '').at(-1);
    const filler = padding === '0' ? '0' : ' ';
    if (typeof value === 'string') return changeCase(value, flags, letter).padStart(width, filler);
    const [number, usualWidth, usualPadding = '0'] = value;
    // The C library pads an offset's sign to the width by itself, and then its digits again.
    const sign = letter !== 'z' ? '' : ((time.local?.offset ?? 0) < 0 ? '-' : '+').padStart(width, filler);
    if (padding === '-') return sign + String(number).padStart(width);
    return (
      sign + String(number).padStart(Math.max(width, usualWidth), padding === '_' ? ' ' : (padding ?? usualPadding))
    );
  });
}

function changeCase(text: string, flags: string, letter: string): string {
  const swaps = flags.includes('#');
  if (letter === 'P' || (swaps && /[pZ]/.test(letter))) return lowerCase(text);
  const raises = flags.includes('^') || (swaps && /[aAbBh]/.test(letter));
  return raises ? upperCase(text) : text;
}
