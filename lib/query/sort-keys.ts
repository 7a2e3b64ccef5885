import { type Bytes, compareBytes, lowerCase } from '../../format/bytes';
import { parseAtomName } from '../../format/template-parser';
import type { Row } from '../fields/row';
import type { Scope } from '../fields/scope';
import { compileField } from '../fields/table';
import { asString, type Config } from '../setup/config';
import { commandOf, type Query } from './query';
import { semverKey } from './semver-key';
import { versionOrder } from './version-order';

export type KeyValue = number | Bytes;

export interface SortKey {
  isNumeric: boolean;
  valueOf: (row: Row) => KeyValue;
  compare: (a: KeyValue, b: KeyValue) => number;
}

/** All the keys in force, the last counting most. Many repositories share one order, so then their config has no say. */
export function sortList({ view, sort, hasDefaultSort }: Query, config: Config | undefined): Bytes[] {
  if (!hasDefaultSort) return sort;
  const command = commandOf(view);
  const configured = (command && config?.all(`${command}.sort`).map(asString)) ?? [];
  return [...(configured.length > 0 ? configured : ['refname']), ...sort];
}

/**
 * The keys that count most first. Ties fall to the order of the repositories and then of the names, so an empty list
 * means that refs can stream out as they are stored.
 */
export function compileSortKeys(list: Bytes[], query: Query, scope: Scope, isAlone: boolean): SortKey[] {
  const keys = list.map((text) => compileKey(text, query.ignoreCase, scope)).reverse();
  if (scope.options.describesHead) {
    const headRank = list.length > 0 ? -1 : 1;
    keys.unshift(numericKey(({ ref }) => (ref.name === 'HEAD' ? headRank : 0), 1));
  }
  if (list.length === 0) return keys;
  if (query.ignoreCase) return [...keys, textKey(({ ref }) => lowerCase(ref.name), compareBytes, 1)];
  if (isAlone && (list.at(-1) === 'refname' || gitSkipsSorting(list, query))) return [];
  return list[0] === 'refname' && (isAlone || query.hasDefaultSort) ? keys.slice(0, -1) : keys;
}

/** Given a lone `refname` key, Git keeps the stored order without looking at the key's modifier. */
const gitSkipsSorting = (list: Bytes[], { view, revisions }: Query): boolean =>
  list.length === 1 &&
  /^\*?refname(:|$)/.test(list[0]) &&
  commandOf(view) !== 'branch' &&
  !revisions.some(({ filter }) => filter.endsWith('merged'));

function compileKey(text: Bytes, ignoreCase: boolean, scope: Scope): SortKey {
  const [, minus, kind, atom] = /^(-?)(version:|v:|semver:|)([^]*)/.exec(text) ?? [];
  const direction = minus ? -1 : 1;
  const field = compileField(parseAtomName(atom), scope);
  const read = (row: Row): Bytes => field.text(row) ?? '';
  if (kind === 'semver:') return textKey((row) => semverKey(read(row)), compareBytes, direction);
  if (kind) return textKey(read, versionOrder(scope.once('suffixes', () => versionSuffixes(scope))), direction);
  if (field.number) return numericKey(field.number, direction);
  return textKey(ignoreCase ? (row) => lowerCase(read(row)) : read, compareBytes, direction);
}

const numericKey = (valueOf: (row: Row) => number, direction: number): SortKey => ({
  isNumeric: true,
  valueOf,
  compare: (a, b) => ((a as number) - (b as number)) * direction,
});

const textKey = (
  valueOf: (row: Row) => Bytes,
  compare: (a: Bytes, b: Bytes) => number,
  direction: number,
): SortKey => ({
  isNumeric: false,
  valueOf,
  compare: (a, b) => compare(a as Bytes, b as Bytes) * direction,
});

function versionSuffixes({ repository: { config, host } }: Scope): Bytes[] {
  const [current, older] = ['versionsort.suffix', 'versionsort.prereleasesuffix'].map((key) =>
    config.all(key).map(asString),
  );
  if (current.length > 0 && older.length > 0)
    host.report('warning', 'ignoring versionsort.prereleasesuffix because versionsort.suffix is set');
  return current.length > 0 ? current : older;
}
