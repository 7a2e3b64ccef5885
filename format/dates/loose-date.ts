// Dates in `main@{...}`. As in Git, unknown words are skipped and whatever is left unsaid is taken from now.
import { type Bytes, lowerCase } from '../../lib/base/bytes';
import { type CalendarTime, DAY, HOUR, MONTHS, toSeconds, WEEKDAYS } from './calendar';
import { parseOffset, UNIT_SECONDS } from './exact-date';
import { type Clock, localCalendar, localToSeconds } from './time-zone';

const NUMBER_WORDS = 'one two three four five six seven eight nine ten'.split(' ');
const NAMED_HOURS = new Map(Object.entries({ midnight: 0, noon: 12, tea: 17 }));
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, wet: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9, nzst: 12, nzdt: 13 },
    ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, hst: -10 },
  }),
);
const TOKEN = /\d+:\d+(?::\d+(?:\.\d+)?)?|\d+([-/.])\d+(?:\1\d+)?|[+-]\d\d(?::?\d\d)?\b|\d+|[a-z]+/g;

export function parseLooseDate(source: Bytes, clock: Clock): number | undefined {
  const epoch = /^@?(\d{9,})( [+-]\d{4})?$/.exec(source);
  if (epoch) return Number(epoch[1]);
  const text = lowerCase(source).replace(/\b(\d{4})(\d\d)(\d\d)[t ](\d\d):?(\d\d):?(\d\d)?/, '$1-$2-$3 $4:$5:0$6');
  const reader = new DateReader(clock);
  let understood = false;
  for (const [token] of text.matchAll(TOKEN)) understood = reader.read(token) || understood;
  return understood ? reader.finish() : undefined;
}

const indexOfName = (names: string[], word: Bytes): number =>
  word.length < 3 ? -1 : names.findIndex((name) => `${lowerCase(name)}s`.startsWith(word));

const fullYear = (year: number): number | undefined =>
  year >= 1970 && year < 2100 ? year : year >= 70 && year < 100 ? year + 1900 : year < 38 ? year + 2000 : undefined;

class DateReader {
  private time: CalendarTime;
  private readonly stated = new Set<'year' | 'month' | 'day' | 'time' | 'clock'>();
  /** A number whose meaning the next word decides. */
  private amount = 0;
  private hasMoved = false;
  private offset: number | undefined;
  /** Git keeps the offset of the moment that it started from, even when a date lies across a change of the clocks. */
  private startingOffset: number;

  constructor(private readonly clock: Clock) {
    this.time = localCalendar(clock.now, clock.zone);
    this.startingOffset = clock.zone.ruleAt(clock.now).offset;
  }

  read(token: Bytes): boolean {
    if (/^[a-z]/.test(token)) return this.readWord(token) || (this.amount > 0 && this.readUnit(token));
    this.placeAmount();
    const numbers = token.split(/\D/).map(Number);
    if (/^\d+:/.test(token)) this.stated.add('clock');
    if (/^[+-]/.test(token)) this.offset = parseOffset(token);
    else if (token.includes(':')) this.setTime(numbers[0], numbers[1], numbers.at(2));
    else if (numbers.length > 1) this.setDate(numbers, token.includes('.'));
    else this.amount = numbers[0];
    return true;
  }

  finish(): number {
    this.placeAmount();
    if (this.stated.size < 5 || this.hasMoved) return this.goBack(0);
    return this.offset === undefined ? localToSeconds(this.time, this.clock.zone) : toSeconds(this.time) - this.offset;
  }

  private readWord(word: Bytes): boolean {
    const [month, hour, zone] = [indexOfName(MONTHS, word), NAMED_HOURS.get(word), ZONE_HOURS.get(word)];
    if (month >= 0) this.set('month', month);
    else if (zone !== undefined) this.offset ??= zone * HOUR;
    else if (hour !== undefined) this.setLatestHour(hour);
    else if (word === 'am' || word === 'pm') this.setHalfOfDay(word === 'pm' ? 12 : 0);
    else if (word === 'now' || word === 'yesterday') this.goBack(word === 'now' ? 0 : DAY);
    else if (word === 'never') this.goBack(this.goBack(0));
    else if (word === 'today') this.setToday();
    else if (word === 'last' || NUMBER_WORDS.includes(word)) this.amount ||= NUMBER_WORDS.indexOf(word) + 1 || 1;
    else return false;
    return true;
  }

  private readUnit(word: Bytes): boolean {
    const { amount } = this;
    const unit = word.replace(/s$/, '');
    const [length, weekday] = [UNIT_SECONDS.get(unit), indexOfName(WEEKDAYS, word)];
    if (length) this.goBack(amount * length);
    else if (weekday >= 0) this.goBack((((this.time.weekday - weekday + 6) % 7) + 1 + (amount - 1) * 7) * DAY);
    else if (unit === 'month' || unit === 'year') {
      this.goBack(0);
      this.time[unit] -= amount;
    } else return false;
    return true;
  }

  private placeAmount(): void {
    const { amount } = this;
    this.amount = 0;
    if (!amount) return;
    if (!this.stated.has('day') && amount < 32) this.set('day', amount);
    else if (!this.stated.has('month') && amount < 13) this.set('month', amount - 1);
    else if (!this.stated.has('year')) this.set('year', fullYear(amount));
  }

  private set(part: 'year' | 'month' | 'day', value: number | undefined): void {
    if (value === undefined) return;
    this.time[part] = value;
    this.stated.add(part);
  }

  /**
   * `1/2/2024` and `1-2-2024` are January 2, and `1.2.2024` is February 1. If that is no date, the other order is
   * tried.
   */
  private setDate(numbers: number[], dayFirst: boolean): void {
    const yearFirst = numbers[0] > 70;
    const year = numbers.length < 3 ? undefined : numbers[yearFirst ? 0 : 2];
    let [month, day = 0] = numbers.slice(Number(yearFirst));
    if ((dayFirst && !yearFirst && day <= 12) || month > 12) [month, day] = [day, month];
    if (month < 1 || month > 12 || day < 1 || day > 31) return;
    this.set('year', year === undefined ? undefined : fullYear(year));
    this.set('month', month - 1);
    this.set('day', day);
  }

  private setTime(hour: number, minute = 0, second = 0): void {
    if (hour > 24 || minute > 59 || second > 60) return;
    Object.assign(this.time, { hour, minute, second });
    this.stated.add('time');
  }

  private setLatestHour(hour: number): void {
    this.placeAmount();
    if (!this.stated.has('day') && this.time.hour < hour) this.time.day--;
    this.setTime(hour);
  }

  private setHalfOfDay(firstHour: number): void {
    if (this.amount) this.setTime(this.amount);
    this.time.hour = (this.time.hour % 12) + firstHour;
    this.amount = 0;
  }

  private setToday(): void {
    if (!this.stated.has('time')) this.setTime(0);
    this.set('day', localCalendar(this.clock.now, this.clock.zone).day);
  }

  /** Completes the date read so far, and goes back `span` from it. A month that has not come yet means last year's. */
  private goBack(span: number): number {
    const { now, zone } = this.clock;
    if (!this.stated.has('year') && this.time.month > localCalendar(now, zone).month) this.time.year--;
    const seconds = toSeconds(this.time) - this.startingOffset - span;
    this.startingOffset = zone.ruleAt(seconds).offset;
    this.hasMoved = true;
    this.time = localCalendar(seconds, zone);
    this.stated.add('year').add('month').add('day');
    this.amount = 0;
    return seconds;
  }
}
