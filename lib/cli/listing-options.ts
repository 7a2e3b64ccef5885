// The option tables of `list`, `branch` and `tag`. Git's come in Git's order, which its "ambiguous option" message shows.
import type { QuoteStyle } from '../../format/quoting';
import { usageError } from '../base/failures';
import { parseColumnStyle } from '../present/appearance';
import { SHORTEST_ABBREVIATION } from '../repository/settings';
import type { View } from '../select/view';
import { integerValue } from './option-parser';
import * as shared from './shared-options';
import { addition, type ListingOption, repeated, toggle, valued } from './shared-options';

const quoting = (style: QuoteStyle, language: string): ListingOption =>
  toggle(style, `Quote each field for ${language}.`, ({ quotes }, isOn) =>
    isOn ? quotes.add(style) : quotes.delete(style),
  );

export const listOptions = (): ListingOption[] => [
  { ...quoting('shell', 'a POSIX shell'), short: 's' },
  { ...quoting('perl', 'Perl'), short: 'p' },
  quoting('python', 'Python'),
  quoting('tcl', 'Tcl'),
  shared.OMIT_EMPTY,
  shared.COUNT,
  shared.FORMAT,
  valued('start-after', '<name>', 'Begin after this name.', ({ query }, name) => (query.startAfter = name)),
  shared.COLOR,
  shared.EXCLUDE,
  shared.SORT,
  shared.POINTS_AT,
  ...shared.MERGED,
  ...shared.CONTAINS,
  shared.IGNORE_CASE,
  toggle('stdin', 'Read patterns from standard input.', (request, isOn) => (request.readsStdin = isOn)),
  toggle('include-root-refs', 'Also list HEAD and its kind.', ({ query }, isOn) => (query.includeRootRefs = isOn)),
  ...shared.ADDITIONS,
];

/** Recognised only in order to be refused by name. Each is `short|long`, with `=` if it takes a value. */
function otherModes(list: string): ListingOption[] {
  return list.split(' ').map((spelling) => {
    const [short, long] = spelling.replace('=', '').split('|');
    return {
      ...(short && { short }),
      ...(long && { long }),
      ...(spelling.endsWith('=') && { value: '<value>' }),
      set: (request) => (request.otherMode ??= long ? `--${long}` : `-${short}`),
      unset: () => undefined,
    };
  });
}

/** Git accepts these in a listing, where they do nothing. */
const ignored = (list: string): ListingOption[] =>
  otherModes(list).map((option) => ({ ...option, set: () => undefined }));

const WITH_AND_WITHOUT = shared.CONTAINS.map(({ set }, i): ListingOption => ({
  long: i ? 'without' : 'with',
  value: '<commit>',
  presence: 'last',
  set,
}));
const LIST: ListingOption = {
  long: 'list',
  short: 'l',
  help: 'Take the arguments as patterns.',
  set: (request) => (request.isList = true),
};
const IGNORE_CASE: ListingOption = { ...shared.IGNORE_CASE, short: 'i' };
const PORCELAIN_ADDITIONS = [addition(shared.COUNT), addition(shared.EXCLUDE), ...shared.ADDITIONS];

const COLUMN: ListingOption = {
  long: 'column',
  value: '<style>',
  presence: 'optional',
  help: 'Lay out the names in columns.',
  set({ presentation }, text = '') {
    const style = parseColumnStyle(text);
    if (typeof style === 'string') throw usageError(`unsupported option '${style}'`);
    presentation.columns = { ...presentation.columns, when: 'always', ...style };
  },
  unset: ({ presentation }) => (presentation.columns.when = 'never'),
};

const ABBREV: ListingOption = {
  long: 'abbrev',
  value: '<n>',
  presence: 'optional',
  help: 'Show at least this many digits of an id.',
  set({ presentation }, text, label) {
    if (text !== undefined && !/^\s*[+-]?\d+$/.test(text)) throw usageError(`${label} expects a numerical value`);
    const digits = text === undefined ? undefined : Number(text) | 0;
    presentation.abbreviation = digits && Math.max(digits, SHORTEST_ABBREVIATION);
  },
  unset: ({ presentation }) => (presentation.abbreviation = 0),
};

const viewOption = (short: string, long: string, view: View, help: string): ListingOption => ({
  short,
  long,
  help,
  set: ({ query }) => (query.view = view),
});

export const branchOptions = (): ListingOption[] => [
  {
    ...toggle(
      'verbose',
      'Show id, tracking and subject; twice, the upstream too.',
      ({ presentation }, isOn) => (presentation.verbosity = isOn ? presentation.verbosity + 1 : 0),
    ),
    short: 'v',
  },
  ...ignored('q|quiet'),
  ...ignored('t|track=').map((option): ListingOption => ({ ...option, presence: 'optional' })),
  ...ignored('|set-upstream'),
  ...otherModes('u|set-upstream-to= |unset-upstream'),
  shared.COLOR,
  viewOption('r', 'remotes', 'remotes', 'List remote-tracking branches.'),
  ...shared.CONTAINS,
  ...WITH_AND_WITHOUT,
  ABBREV,
  viewOption('a', 'all', 'all-branches', 'List local and remote-tracking branches.'),
  ...otherModes('d|delete D| m|move M|'),
  shared.OMIT_EMPTY,
  ...otherModes('c|copy C|'),
  { ...LIST, unset: (request) => (request.isList = false) },
  toggle('show-current', 'Print the name of the current branch.', (request, isOn) => (request.showsCurrent = isOn)),
  ...ignored('|create-reflog'),
  ...otherModes('|edit-description'),
  ...ignored('f|force'),
  ...shared.MERGED,
  COLUMN,
  shared.SORT,
  shared.POINTS_AT,
  IGNORE_CASE,
  ...otherModes('|recurse-submodules'),
  shared.FORMAT,
  addition({
    long: 'prunable',
    value: '<base>',
    presence: 'optional',
    help: 'Only branches that are safe to delete, because their work is in the base: by default, the default branch.',
    set: ({ query }, base = '@{default}') => (query.prunable = base),
    unset: ({ query }) => (query.prunable = undefined),
  }),
  addition(
    repeated(
      'forked',
      '<branch>',
      'Keep branches whose upstream is this, or matches this glob.',
      ({ query }) => query.forked,
      String,
    ),
  ),
  ...PORCELAIN_ADDITIONS,
];

export const tagOptions = (): ListingOption[] => [
  LIST,
  {
    short: 'n',
    value: '<lines>',
    presence: 'optional',
    help: 'Show this many lines of each message; by default, one.',
    set({ presentation }, text = '1', label) {
      const lines = integerValue(text, label);
      presentation.lines = lines === -1 ? undefined : lines;
    },
  },
  ...otherModes('d|delete v|verify a|annotate m|message= F|file= |trailer= e|edit s|sign'),
  ...ignored('|cleanup='),
  ...otherModes('u|local-user= f|force'),
  ...ignored('|create-reflog'),
  COLUMN,
  ...shared.CONTAINS,
  ...WITH_AND_WITHOUT,
  ...shared.MERGED,
  shared.OMIT_EMPTY,
  shared.SORT,
  { ...shared.POINTS_AT, presence: 'last' },
  shared.FORMAT,
  shared.COLOR,
  IGNORE_CASE,
  addition({
    long: 'releases',
    value: '<series>',
    presence: 'optional',
    help: 'Only the stable releases of one series, highest first.',
    set({ query }, series, label) {
      if (series === '') throw usageError(`${label} expects a prefix or a tag; for bare numbers, write --releases=v`);
      query.releases = series ?? true;
    },
    unset: ({ query }) => Object.assign(query, { releases: false, prereleases: false }),
  }),
  addition(
    toggle('prereleases', 'Like --releases, but with prereleases too.', ({ query }, isOn) => {
      query.prereleases = isOn;
      query.releases ||= isOn;
    }),
  ),
  ...PORCELAIN_ADDITIONS,
];
