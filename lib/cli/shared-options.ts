// The options that `list`, `branch` and `tag` have in common.
import type { Bytes } from '../base/bytes';
import { usageError } from '../base/failures';
import { SORT_PREFIXES } from '../order/sort-keys';
import { parseWhen } from '../present/appearance';
import { OUTPUTS } from '../present/presentation';
import { HIDING_SECTIONS } from '../repository/hidden-refs';
import { OPERATORS, parseCondition } from '../select/condition';
import type { RevisionFilter } from '../select/selection';
import { integerValue, type Option } from './option-parser';
import type { Request } from './request';

export type ListingOption = Option<Request>;

export function toggle(long: string, help: string, assign: (request: Request, isOn: boolean) => void): ListingOption {
  return {
    long,
    help,
    set: (request) => {
      assign(request, true);
    },
    unset: (request) => {
      assign(request, false);
    },
  };
}

/** Its `--no-` form assigns undefined. */
export function valued(
  long: string,
  value: string,
  help: string,
  assign: (request: Request, value: Bytes | undefined, label: string) => void,
): ListingOption {
  return {
    long,
    value,
    help,
    set: assign,
    unset: (request) => {
      assign(request, undefined, '');
    },
  };
}

/** Each use adds to a list, which its `--no-` form empties. */
export function repeated<Item>(
  long: string,
  value: string,
  help: string,
  listOf: (request: Request) => Item[],
  parse: (text: Bytes) => Item,
): ListingOption {
  return valued(long, value, help, (request, text) => {
    if (text === undefined) listOf(request).length = 0;
    else listOf(request).push(parse(text));
  });
}

export const addition = (option: ListingOption): ListingOption => ({ ...option, isAddition: true });

function revisionFilter(filter: RevisionFilter, help: string): ListingOption {
  return {
    long: filter,
    value: '<commit>',
    presence: 'last',
    help,
    set: ({ query }, revision = '') => query.revisions.push({ filter, revision }),
  };
}

function oneOf<T extends string>(choices: readonly T[], value: Bytes | undefined, label: string): T | undefined {
  const choice = choices.find((name) => name === value);
  if (value !== undefined && !choice) throw usageError(`${label} expects one of ${choices.join(', ')}, not '${value}'`);
  return choice;
}

export const MERGED = [
  revisionFilter('merged', 'Keep refs that the commit reaches.'),
  revisionFilter('no-merged', 'Keep refs that the commit does not reach.'),
];
export const CONTAINS = [
  revisionFilter('contains', 'Keep refs that reach the commit.'),
  revisionFilter('no-contains', 'Keep refs that do not reach the commit.'),
];
export const POINTS_AT = valued(
  'points-at',
  '<object>',
  'Keep refs that point at the object.',
  ({ query }, revision) => {
    if (revision === undefined) query.revisions = query.revisions.filter(({ filter }) => filter !== 'points-at');
    else query.revisions.push({ filter: 'points-at', revision });
  },
);
export const SORT = valued(
  'sort',
  '<key>',
  `Sort by [-][${SORT_PREFIXES.join('|')}]<field>; the last leads.`,
  ({ query }, key) => {
    if (key === undefined) Object.assign(query, { sort: [], hasDefaultSort: false });
    else query.sort.push(key);
  },
);
export const FORMAT = valued(
  'format',
  '<format>',
  'Print each ref by a template of %(field)s.',
  ({ presentation }, format) => (presentation.format = format),
);
export const OMIT_EMPTY = toggle(
  'omit-empty',
  'Print no line for a ref whose format is empty.',
  ({ presentation }, isOn) => (presentation.omitEmpty = isOn),
);
export const IGNORE_CASE = toggle(
  'ignore-case',
  'Match and sort without regard to case.',
  ({ query }, isOn) => (query.ignoreCase = isOn),
);
export const COUNT = valued(
  'count',
  '<n>',
  'Stop after this many refs.',
  ({ query }, text, label) => (query.count = integerValue(text ?? '0', label)),
);
export const EXCLUDE = repeated(
  'exclude',
  '<pattern>',
  'Leave out refs that match.',
  ({ query }) => query.exclude,
  String,
);
export const COLOR: ListingOption = {
  long: 'color',
  value: '<when>',
  presence: 'optional',
  help: 'Use colour: always, never or auto.',
  set({ presentation }, text = 'always') {
    presentation.color = parseWhen(text);
    if (!presentation.color) throw usageError('option `color\' expects "always", "auto", or "never"');
  },
  unset: ({ presentation }) => (presentation.color = 'never'),
};

export const ADDITIONS: ListingOption[] = [
  valued(
    'output',
    '<kind>',
    `Print ${OUTPUTS.join(', ')} instead of text.`,
    ({ presentation }, kind, label) => (presentation.output = oneOf(OUTPUTS, kind, label)),
  ),
  valued('field', '[<name>=]<field>', 'Add a field to --output.', ({ presentation }, field) => {
    presentation.fields = field === undefined ? [] : [...presentation.fields, field];
  }),
  {
    short: 'z',
    help: 'End each record with NUL instead of a newline.',
    set: ({ presentation }: Request) => (presentation.terminator = '\0'),
  },
  valued('page-size', '<n>', 'Print one page of this many refs.', ({ query }, text, label) => {
    query.pageSize = integerValue(text ?? '0', label);
    if (text !== undefined && query.pageSize < 1) throw usageError(`${label} expects a number of at least 1`);
  }),
  valued(
    'cursor',
    '<token>',
    'Continue after the page that gave this token.',
    ({ query }, token) => (query.cursor = token),
  ),
  valued('cursor-file', '<path>', 'Read the token from a file.', (request, path) => (request.cursorFile = path)),
  valued(
    'next-cursor-file',
    '<path>',
    "Write the next page's token here; empty after the last.",
    (request, path) => (request.nextCursorFile = path),
  ),
  revisionFilter('landed', 'Keep refs merged, squashed or rebased into it.'),
  revisionFilter('no-landed', 'Keep refs whose work is not known to be in the commit.'),
  revisionFilter('contains-change', 'Keep refs that have it or a cherry-pick.'),
  revisionFilter('no-contains-change', 'Keep refs that have neither the commit nor a cherry-pick of it.'),
  repeated(
    'where',
    '<condition>',
    `Keep refs for which '<key> ${OPERATORS.join('|')} <value>' holds.`,
    ({ query }) => query.conditions,
    parseCondition,
  ),
  repeated(
    'author',
    '<regex>',
    "Keep refs whose commit's author matches, as in git log.",
    ({ query }) => query.authors,
    String,
  ),
  valued(
    'since',
    '<date>',
    'Only refs whose commit or annotated tag is dated then or later.',
    ({ query }, date) => (query.since = date),
  ),
  valued(
    'until',
    '<date>',
    'Only refs whose commit or annotated tag is dated then or earlier.',
    ({ query }, date) => (query.until = date),
  ),
  toggle('gone', 'Keep branches whose upstream was deleted.', ({ query }, isOn) => (query.gone = isOn)),
  toggle('case-clones', 'Keep refs that collide when case is ignored.', ({ query }, isOn) => (query.caseClones = isOn)),
  toggle(
    'skip-broken',
    'Warn of a ref whose object is missing, and go on.',
    ({ query }, isOn) => (query.skipBroken = isOn),
  ),
  valued(
    'exclude-hidden',
    '<section>',
    `Apply hideRefs for ${HIDING_SECTIONS.join(', ')}.`,
    ({ query }, section, label) => (query.excludeHidden = oneOf(HIDING_SECTIONS, section, label)),
  ),
  {
    ...valued('in-namespace', '<name>', 'List one namespace; by default, GIT_NAMESPACE.', (request, name, label) => {
      request.query.namespace = name;
      request.usesDefaultNamespace = name === undefined && label !== '';
    }),
    presence: 'optional' as const,
  },
  valued('repos', '<glob>', 'Query every repository that matches.', ({ globs }, glob, label) => {
    if (glob === '') throw usageError(`${label} expects a path or a glob`);
    if (glob === undefined) globs.length = 0;
    else globs.push(glob);
  }),
  valued('refs-from', '<file>', 'List the output of git ls-remote; - is standard input.', (request, path, label) => {
    if (path === '') throw usageError(`${label} expects a file, or - for standard input`);
    request.refsFrom = path;
  }),
  {
    long: 'no-cache',
    help: 'Neither read nor write the reachability cache.',
    set: (request: Request) => (request.usesCache = false),
  },
].map(addition);
