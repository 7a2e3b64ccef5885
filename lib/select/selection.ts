import type { Bytes } from '../base/bytes';
import type { HidingSection } from '../repository/hidden-refs';
import { type Condition, conditionText } from './where/condition';
import type { View } from './view';

export type HistoryFilter = 'merged' | 'contains' | 'landed' | 'contains-change';
export type RevisionFilter = 'points-at' | HistoryFilter | `no-${HistoryFilter}`;

/** The part of a query that says which refs. */
export interface Selection {
  view: View;
  patterns: Bytes[];
  exclude: Bytes[];
  ignoreCase: boolean;
  includeRootRefs: boolean;
  startAfter: Bytes | undefined;
  namespace: Bytes | undefined;
  excludeHidden: HidingSection | undefined;

  /** Kept in the order given, so that the first bad revision is the one reported, as in Git. */
  revisions: { filter: RevisionFilter; revision: Bytes }[];
  since: Bytes | undefined;
  until: Bytes | undefined;
  gone: boolean;
  /** The base for --prunable: only branches whose work is in this commit, and that are safe to delete. */
  prunable: Bytes | undefined;
  caseClones: boolean;
  skipBroken: boolean;
  authors: Bytes[];
  forked: Bytes[];
  conditions: Condition[];
  /** Only the releases of one series of tags: the series that this prefix or tag names, or the main one if true. */
  releases: Bytes | boolean;
  /** Whether `releases` includes prereleases. */
  prereleases: boolean;
  /** Leave out refs that do not lead to a commit, as `git branch -v` does. */
  commitsOnly: boolean;
}

export const wholeView = (view: View): Selection => ({
  view,
  patterns: [],
  exclude: [],
  ignoreCase: false,
  includeRootRefs: false,
  startAfter: undefined,
  namespace: undefined,
  excludeHidden: undefined,
  revisions: [],
  since: undefined,
  until: undefined,
  gone: false,
  prunable: undefined,
  caseClones: false,
  skipBroken: false,
  authors: [],
  forked: [],
  conditions: [],
  releases: false,
  prereleases: false,
  commitsOnly: false,
});

/** Whether a filter that Git lacks may ask about history. */
export const hasOwnHistoryFilter = ({ revisions, conditions, prunable }: Selection): boolean =>
  conditions.length > 0 || prunable !== undefined || revisions.some(({ filter }) => /landed|change/.test(filter));

/** The parts that must be the same on every page. A cursor stores their checksum, so add new parts only at the end. */
export const identityOf = (selection: Selection): Record<string, unknown> => ({
  view: selection.view,
  patterns: selection.patterns,
  exclude: selection.exclude,
  ignoreCase: selection.ignoreCase,
  includeRootRefs: selection.includeRootRefs,
  startAfter: selection.startAfter,
  namespace: selection.namespace,
  excludeHidden: selection.excludeHidden,
  revisions: selection.revisions.map(({ filter, revision }) => `${filter} ${revision}`).sort(),
  since: selection.since,
  until: selection.until,
  gone: selection.gone,
  caseClones: selection.caseClones,
  skipBroken: selection.skipBroken,
  authors: selection.authors.toSorted(),
  forked: selection.forked.toSorted(),
  conditions: selection.conditions.map(conditionText).sort(),
  prunable: selection.prunable,
  releases: selection.releases,
  prereleases: selection.prereleases,
});

/** The names of the parts of `identityOf` that are not at their defaults. */
export const partsInUse = (selection: Selection): string[] =>
  Object.entries(identityOf(selection))
    .filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false))
    .map(([part]) => part);

/** The same selection with each text that the user gave passed through `convert`. */
export const convertTexts = (selection: Selection, convert: (text: Bytes) => Bytes): Selection => ({
  ...selection,
  patterns: selection.patterns.map(convert),
  exclude: selection.exclude.map(convert),
  startAfter: selection.startAfter && convert(selection.startAfter),
  revisions: selection.revisions.map(({ filter, revision }) => ({ filter, revision: convert(revision) })),
  prunable: selection.prunable && convert(selection.prunable),
  authors: selection.authors.map(convert),
  forked: selection.forked.map(convert),
  releases: typeof selection.releases === 'string' ? convert(selection.releases) : selection.releases,
  conditions: selection.conditions.map((condition) => ({ ...condition, value: convert(condition.value) })),
});
