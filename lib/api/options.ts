// Turns the library's options into a `Query` and a `Presentation`. Callers may be untyped, so every value is checked.
import { QUOTERS, type QuoteStyle } from '../../format/quoting';
import { type Bytes, encodeText, savedText } from '../base/bytes';
import { fatal } from '../base/failures';
import { parseColumnStyle } from '../present/appearance';
import { defaultPresentation, OUTPUTS, type Presentation } from '../present/presentation';
import type { Query } from '../query/query';
import { HIDING_SECTIONS } from '../repository/hidden-refs';
import { type Condition, OPERATORS, parseCondition } from '../select/where/condition';
import type { RevisionFilter } from '../select/selection';
import { VIEWS } from '../select/view';

const FILTERS: Record<string, RevisionFilter> = {
  pointsAt: 'points-at',
  contains: 'contains',
  noContains: 'no-contains',
  merged: 'merged',
  noMerged: 'no-merged',
  landed: 'landed',
  noLanded: 'no-landed',
  containsChange: 'contains-change',
  noContainsChange: 'no-contains-change',
};

export const badOption = (name: string, expected: string): Error =>
  fatal('BAD_OPTION', `${encodeText(name)} must be ${expected}`);

export function textArgument(name: string, value: unknown): Bytes {
  if (typeof value !== 'string') throw badOption(name, 'a string');
  return encodeText(value);
}

/** The output of `git ls-remote`, as text or as the bytes of a saved file. */
export function refListArgument(value: unknown): Bytes {
  if (typeof value === 'string') return encodeText(value);
  if (!ArrayBuffer.isView(value)) throw badOption('the ref list', 'a string or a Uint8Array');
  return savedText(Buffer.from(value.buffer, value.byteOffset, value.byteLength));
}

/** Unlike `instanceof`, this also accepts a Date from another realm, such as a Jest test's. */
export const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === '[object Date]';

const dateText = (date: Date): Bytes => date.toJSON() || 'Invalid Date';

/**
 * Checks each option as it is read. `finish` refuses any option that was never read, so a misspelt filter is an error.
 */
export class OptionReader {
  private readonly unread: Map<string, unknown>;

  constructor(options: unknown = {}) {
    if (typeof options !== 'object' || options === null || Array.isArray(options))
      throw badOption('the options', 'an object');
    this.unread = new Map(Object.entries(options));
  }

  take(name: string): unknown {
    const value = this.unread.get(name) ?? undefined;
    this.unread.delete(name);
    return value;
  }

  text(name: string): Bytes | undefined {
    const value = this.take(name);
    return value === undefined ? undefined : textArgument(name, value);
  }

  list(name: string): Bytes[] {
    const given = this.take(name);
    return given === undefined ? [] : [given].flat().map((value: unknown) => textArgument(name, value));
  }

  flag(name: string): boolean | undefined {
    const value = this.take(name);
    if (value !== undefined && typeof value !== 'boolean') throw badOption(name, 'true or false');
    return value;
  }

  /** For an option whose value may be left out on the command line. `true` stands for `usual`. */
  flagOrText(name: string, usual: Bytes): Bytes | undefined {
    const value = this.take(name) ?? false;
    if (typeof value === 'string') return encodeText(value);
    if (typeof value !== 'boolean') throw badOption(name, 'true, false or a string');
    return value ? usual : undefined;
  }

  integer(name: string, least = 0): number | undefined {
    const value = this.take(name);
    if (value === undefined || (typeof value === 'number' && Number.isSafeInteger(value) && value >= least))
      return value;
    throw badOption(name, `a whole number of at least ${least}`);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.take(name);
    const choice = choices.find((candidate) => candidate === value);
    if (value !== undefined && !choice) throw badOption(name, `one of ${choices.join(', ')}`);
    return choice;
  }

  date(name: string): Bytes | undefined {
    const value = this.take(name);
    if (value === undefined || typeof value === 'string') return value && encodeText(value);
    if (!isDate(value)) throw badOption(name, 'a string or a Date');
    return dateText(value);
  }

  finish(): void {
    for (const [name, value] of this.unread)
      if (value !== undefined) throw fatal('BAD_OPTION', `unknown option '${encodeText(name)}'`);
  }
}

function readCondition(given: unknown): Condition {
  if (typeof given === 'string') return parseCondition(encodeText(given));
  if (typeof given !== 'object' || given === null) throw badOption('where', 'a string or { key, operator, value }');
  const parts = new OptionReader(given);
  const [key, operator, value] = [parts.text('key'), parts.choice('operator', OPERATORS), parts.take('value')];
  parts.finish();
  if (key === undefined || !operator) throw badOption('where', 'a string or { key, operator, value }');
  if (typeof value === 'string') return { key, operator, value: encodeText(value) };
  if (isDate(value)) return { key, operator, value: dateText(value), givenAs: 'date' };
  if (typeof value === 'number') return { key, operator, value: String(value), givenAs: 'number' };
  if (typeof value === 'boolean') return { key, operator, value: String(value), givenAs: 'boolean' };
  throw badOption("a condition's value", 'a string, a number, a boolean or a Date');
}

/** `prereleases` implies `releases`, which implies the view of tags. */
function readView(options: OptionReader): Pick<Query, 'view' | 'releases' | 'prereleases'> {
  const [series, prereleases] = [options.take('releases'), options.flag('prereleases') ?? false];
  if (series === '' || !['undefined', 'boolean', 'string'].includes(typeof series))
    throw badOption('releases', 'true, false, a prefix or a tag');
  const releases = typeof series === 'string' ? encodeText(series) : series === true || prereleases;
  const view = options.choice('view', VIEWS) ?? (releases ? 'tags' : 'refs');
  if (releases && view !== 'tags') throw badOption('view', "'tags' or left out when releases are asked for");
  return { view, releases, prereleases };
}

export function readQuery(options: OptionReader): Query {
  const { view, releases, prereleases } = readView(options);
  return {
    view,
    releases,
    prereleases,
    patterns: options.list('patterns'),
    exclude: options.list('exclude'),
    ignoreCase: options.flag('ignoreCase') ?? false,
    includeRootRefs: options.flag('includeRootRefs') ?? false,
    startAfter: options.text('startAfter'),
    namespace: options.text('namespace'),
    excludeHidden: options.choice('excludeHidden', HIDING_SECTIONS),
    revisions: Object.entries(FILTERS).flatMap(([name, filter]) =>
      options.list(name).map((revision) => ({ filter, revision })),
    ),
    since: options.date('since'),
    until: options.date('until'),
    gone: options.flag('gone') ?? false,
    prunable: options.flagOrText('prunable', '@{default}'),
    caseClones: options.flag('caseClones') ?? false,
    skipBroken: options.flag('skipBroken') ?? false,
    authors: options.list('author'),
    forked: options.list('forked'),
    conditions: [options.take('where') ?? []].flat().map(readCondition),
    commitsOnly: false,
    sort: options.list('sort'),
    hasDefaultSort: true,
    count: options.integer('count') ?? 0,
    pageSize: 0,
    cursor: undefined,
  };
}

export function readPagedQuery(options: OptionReader): Query {
  return { ...readQuery(options), pageSize: options.integer('pageSize', 1) ?? 0, cursor: options.text('cursor') };
}

export function readFormatOptions(options: OptionReader): Presentation {
  return {
    ...defaultPresentation(),
    quote: options.choice('quote', Object.keys(QUOTERS) as QuoteStyle[]),
    color: options.flag('color') ? 'always' : 'never',
    omitEmpty: options.flag('omitEmpty') ?? false,
  };
}

export function readPresentation(options: OptionReader): Presentation {
  const column = options.text('column');
  const style = parseColumnStyle(column ?? 'never');
  if (typeof style === 'string') throw badOption('column', 'a style that --column takes');
  return {
    ...readFormatOptions(options),
    output: options.choice('output', OUTPUTS),
    fields: options.list('fields'),
    format: options.text('format'),
    terminator: options.flag('nulTerminated') ? '\0' : '\n',
    verbosity: options.integer('verbose') ?? 0,
    abbreviation: options.integer('abbrev'),
    lines: options.integer('lines'),
    columns: { when: 'always', ...style },
  };
}
