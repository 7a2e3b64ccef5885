import { textWriter, type Writer } from '../../format/template';
import { parseAtomName } from '../../format/template-parser';
import { type ByteOrder, plainOrder } from '../base/byte-order';
import { type Bytes, lowerCase } from '../base/bytes';
import type { Row } from '../fields/row';
import type { Scope } from '../fields/scope';
import { compileField } from '../fields/table';
import { commandOf, type Query } from '../query/query';
import { asString, type Config } from '../setup/config';
import { semverKey } from './semver-key';
import { versionOrder } from './version-order';

export interface SortKey {
  write: Writer<Row>;
  order: ByteOrder;
  /** -1 for descending. */
  direction: number;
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
  if (scope.options.describesHead)
    // A detached HEAD comes first, or last when there is no sorting.
    keys.unshift(ascending(numberWriter(({ ref }) => Number((ref.name === 'HEAD') === (list.length === 0)))));
  if (list.length === 0) return keys;
  if (query.ignoreCase) return [...keys, ascending(textWriter(({ ref }) => lowerCase(ref.name)))];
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
  const field = compileField(parseAtomName(atom), scope);
  const read = (row: Row): Bytes => field.text(row) ?? '';
  const verbatim = field.write ?? textWriter(read);
  const key = (write: Writer<Row>, order = plainOrder): SortKey => ({ write, order, direction: minus ? -1 : 1 });
  if (kind === 'semver:') return key(textWriter((row) => semverKey(read(row))));
  if (kind) return key(verbatim, versionOrder(scope.once('suffixes', () => versionSuffixes(scope))));
  if (field.number) return key(numberWriter(field.number), numberOrder);
  return key(ignoreCase ? textWriter((row) => lowerCase(read(row))) : verbatim);
}

const ascending = (write: Writer<Row>): SortKey => ({ write, order: plainOrder, direction: 1 });

const NUMBER_SIZE = 8;

/** A forged cursor may hold a key of any length. */
const numberOrder: ByteOrder = (a, aStart, aEnd, b, bStart, bEnd) =>
  aEnd - aStart === NUMBER_SIZE && bEnd - bStart === NUMBER_SIZE
    ? a.getFloat64(aStart) - b.getFloat64(bStart)
    : aEnd - aStart - (bEnd - bStart);

function numberWriter(read: (row: Row) => number): Writer<Row> {
  return (row, out) => {
    const at = out.extend(NUMBER_SIZE);
    out.view.setFloat64(at, read(row) + 0);
  };
}

function versionSuffixes({ repository: { config, host } }: Scope): Bytes[] {
  const [current, older] = ['versionsort.suffix', 'versionsort.prereleasesuffix'].map((key) =>
    config.all(key).map(asString),
  );
  if (current.length > 0 && older.length > 0)
    host.report('warning', 'ignoring versionsort.prereleasesuffix because versionsort.suffix is set');
  return current.length > 0 ? current : older;
}
