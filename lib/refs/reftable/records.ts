// The values of ref records and log records.
import type { int32 } from 'bun';
import type { Bytes } from '../../base/bytes';
import { emptyId, isNullId, readId } from '../../base/object-id';
import type { NameRange } from '../name-range';
import { BROKEN, DELETED, PEELED, Ref, type RefCursor, type ReflogEntry, SYMBOLIC } from '../ref';
import { scanName } from '../ref-name';
import { SectionReader } from './section-reader';
import type { Table } from './table';

const [DELETION, ONE_ID, TWO_IDS, SYMBOLIC_TARGET] = [0, 1, 2, 3];

/** The refs of one table, deletions included. */
export class TableCursor implements RefCursor {
  private readonly reader: SectionReader;
  private readonly ref: Ref;
  private from: Bytes = '';
  private limit: Bytes = '';
  /** If the last key was a valid name, the prefix that the next key shares with it is not validated again. */
  private isLastKeyValid = false;

  constructor(private readonly table: Table) {
    this.reader = new SectionReader(table, table.refs);
    this.ref = new Ref(table.hash);
  }

  seek({ from, to }: NameRange): void {
    this.reader.seek(from);
    this.from = from;
    this.limit = to;
    this.isLastKeyValid = false;
  }

  next(): Ref | undefined {
    const { reader, ref } = this;
    const { block } = reader;
    for (;;) {
      const valueType = reader.nextKey();
      if (valueType < 0) return undefined;
      this.readValue(valueType);
      if (this.from === '' || block.compareKey(this.from) >= 0) break;
    }
    this.from = '';
    const shared = this.isLastKeyValid ? block.keptLength : 0;
    this.isLastKeyValid = false;
    if (shared < this.limit.length && block.compareKey(this.limit) >= 0) return undefined;
    const { bytes, view, length } = block.key;
    ref.placeName(bytes, view, 0, length);
    this.isLastKeyValid = scanName(bytes, 0, length, shared) === length;
    if (!this.isLastKeyValid) ref.validateName(`${this.table.file.path}:`);
    return ref;
  }

  private readValue(valueType: int32): void {
    const { ref } = this;
    const { block } = this.reader;
    const idSize = ref.id.length << 2;
    block.smallVarint(); // the update index
    if (valueType === ONE_ID || valueType === TWO_IDS) {
      readId(block.view, block.take(idSize), ref.id);
      if (valueType === TWO_IDS) readId(block.view, block.take(idSize), ref.peeled);
      ref.flags = isNullId(ref.id) ? BROKEN : valueType === TWO_IDS ? PEELED : 0;
    } else if (valueType === SYMBOLIC_TARGET) {
      ref.target = block.string();
      ref.flags = SYMBOLIC;
    } else if (valueType === DELETION) ref.flags = DELETED;
    else block.fail('a ref record is of no known type');
  }
}

/** A ref's log records by key, which sorts the newest first. A deleted record is undefined. */
export function* logRecords(table: Table, name: Bytes): Generator<[Bytes, ReflogEntry | undefined]> {
  const prefix = `${name}\0`;
  const reader = new SectionReader(table, table.logs);
  const { block } = reader;
  const id = (): ReflogEntry['oldId'] => readId(block.view, block.take(table.hash.size | 0), emptyId(table.hash));
  reader.seek(prefix);
  for (let valueType = reader.nextKey(); valueType >= 0; valueType = reader.nextKey()) {
    const key = block.key.bytes.toString('latin1', 0, block.key.length);
    let entry: ReflogEntry | undefined;
    if (valueType !== DELETION) {
      const [oldId, newId] = [id(), id()];
      block.string(); // the committer's name
      block.string(); // and address
      const [seconds, zone] = [block.varint(), block.view.getInt16(block.take(2))];
      entry = { oldId, newId, seconds, zone, message: block.string().replace(/\n$/, '') };
    }
    if (key.startsWith(prefix)) yield [key, entry];
    else if (key > prefix) return;
  }
}
