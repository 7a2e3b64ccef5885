// Turns the library's options into a `Query` and a `Presentation`.
import { QUOTERS, type QuoteStyle } from '../../format/quoting';
import { type Bytes, encodeText, savedText } from '../base/bytes';
import { badOption, type OptionReader } from '../base/option-reader';
import { parseColumnStyle } from '../present/appearance';
import { OUTPUTS } from '../present/documents';
import { defaultPresentation, type Presentation } from '../present/presentation';
import { emptyQuery, type Query } from '../query/query';
import { HIDING_SECTIONS } from '../repository/hidden-refs';
import { usesIn } from '../select/predicates';
import { VIEWS } from '../select/view';
import { readFilters } from './filter-options';
import { namingOptions } from './option-names';

/** The output of `git ls-remote`, as text or as the bytes of a saved file. */
export function refListArgument(value: unknown): Bytes {
  if (typeof value === 'string') return encodeText(value);
  if (!ArrayBuffer.isView(value)) throw badOption('the ref list', 'a string or a Uint8Array');
  return savedText(Buffer.from(value.buffer, value.byteOffset, value.byteLength));
}

export function readQuery(options: OptionReader): Query {
  const filters = namingOptions(() => readFilters(options));
  const ofTags = usesIn(filters).findLast(({ filter }) => filter.command === 'tag')?.filter;
  const view = options.choice('view', VIEWS) ?? (ofTags ? 'tags' : 'refs');
  if (ofTags && view !== 'tags') throw badOption('view', `'tags' or left out when ${ofTags.name} are asked for`);
  return {
    ...emptyQuery(view),
    filters,
    patterns: options.list('patterns'),
    ignoreCase: options.flag('ignoreCase') ?? false,
    includeRootRefs: options.flag('includeRootRefs') ?? false,
    startAfter: options.text('startAfter'),
    namespace: options.text('namespace'),
    excludeHidden: options.choice('excludeHidden', HIDING_SECTIONS),
    sort: options.list('sort'),
    count: options.integer('count') ?? 0,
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
    hasHeader: options.flag('header') ?? true,
    format: options.text('format'),
    terminator: options.flag('nulTerminated') ? '\0' : '\n',
    verbosity: options.integer('verbose') ?? 0,
    abbreviation: options.integer('abbrev'),
    lines: options.integer('lines'),
    columns: { when: 'always', ...style },
  };
}
