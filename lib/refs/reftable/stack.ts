import { type Bytes, compareBytes } from '../../base/bytes';
import { damaged } from '../../base/failures';
import { type HashAlgorithm, isNullId } from '../../base/object-id';
import { readText, strictStat } from '../../system/files';
import { type OpenedFile, openSnapshot } from '../../system/open-files';
import { MergedCursor } from '../merged-cursor';
import { exactly } from '../name-range';
import { type RefCursor, type ReflogEntry, type StoredRef, SYMBOLIC } from '../ref';
import { logRecords, TableCursor } from './records';
import { Table } from './table';

const MOST_ATTEMPTS = 1000;
const USUAL_OVERHEAD_PER_REF = 24;

/** The tables of one directory as they were at one moment, oldest first. */
export class Stack {
  private readonly tables: Table[];
  private lookupCursor: RefCursor | undefined;

  constructor(directory: Bytes, hash: HashAlgorithm) {
    const listPath = `${directory}/tables.list`;
    let previous: Bytes | undefined;
    // Compaction deletes tables after it has replaced the list, so a missing table means that there is a newer list.
    for (let attempt = 0; ; attempt++) {
      const status = strictStat(listPath);
      if (status?.isDirectory()) throw damaged(listPath, 'it is not a regular file');
      const list = (status && readText(listPath, status)) ?? '';
      if (/[/\\]|^\.\.?$/m.test(list)) throw damaged(listPath, 'it names something outside its directory');
      const opened = openAll(directory, list.split('\n').filter(Boolean), hash);
      if (typeof opened !== 'string') {
        this.tables = opened;
        return;
      }
      if (list === previous || attempt === MOST_ATTEMPTS) throw damaged(listPath, `the table ${opened} is missing`);
      previous = list;
    }
  }

  cursor(): RefCursor {
    return new MergedCursor(this.tables.map((table) => new TableCursor(table)));
  }

  read(name: Bytes): StoredRef | undefined {
    this.lookupCursor ??= this.cursor();
    this.lookupCursor.seek(exactly(name));
    const ref = this.lookupCursor.next();
    return ref && (ref.flags & SYMBOLIC ? { target: ref.target } : { id: ref.id.slice(), flags: 0 });
  }

  reflog(name: Bytes): ReflogEntry[] | undefined {
    const records = new Map(this.tables.flatMap((table) => [...logRecords(table, name)]));
    const entries = [...records].sort(([a], [b]) => compareBytes(a, b)).flatMap(([, entry]) => entry ?? []);
    // A record with two null ids only marks that the log exists.
    return entries.length ? entries.filter(({ oldId, newId }) => !isNullId(oldId) || !isNullId(newId)) : undefined;
  }

  roughCount(): number {
    const countIn = ({ logs, end, hash }: Table): number => (logs.start || end) / (hash.size + USUAL_OVERHEAD_PER_REF);
    return this.tables.reduce((sum, table) => sum + countIn(table), 0);
  }

  close(): void {
    for (const table of this.tables) table.file.close();
  }
}

/** Opens the named tables. If a table is missing, closes the others and returns its name instead. */
function openAll(directory: Bytes, names: Bytes[], hash: HashAlgorithm): Table[] | Bytes {
  const files: OpenedFile[] = [];
  let tables: Table[] | undefined;
  try {
    for (const name of names) {
      const file = openSnapshot(`${directory}/${name}`);
      if (!file) return name;
      files.push(file);
    }
    return (tables = files.map((file) => new Table(file, hash)));
  } finally {
    if (!tables) for (const file of files) file.close();
  }
}
