import type { Bytes } from '../../format/bytes';
import { damaged, overLimit } from '../base/failures';
import { FileWindow } from '../base/file-window';
import { emptyId, type HashAlgorithm, type ObjectId, readId } from '../base/object-id';
import { type FilePool, type ReadableFile, readRange } from '../base/open-files';
import type { Decompressor } from './decompressor';
import { applyDelta, LONGEST_DELTA_HEADER, readDeltaHeader } from './delta';
import type { DeltaBaseCache } from './delta-base-cache';
import type { ObjectLocation, ObjectType, StoredObject } from './object-type';
import { PackIndex } from './pack-index';

const MAX_DELTA_DEPTH = 10_000;
const PACK_HEADER = 12;
const SIGNATURES = ['PACK\0\0\0\x02', 'PACK\0\0\0\x03'];
const LONGEST_ENTRY_HEADER = 48;
const [LAST_PLAIN_TYPE, OFFSET_DELTA, ID_DELTA] = [4, 6, 7];

/** What the packs of a repository share. */
export interface PackTools {
  hash: HashAlgorithm;
  pool: FilePool;
  decompressor: Decompressor;
  bases: DeltaBaseCache;
}

interface Entry {
  kind: number;
  /** Of the entry's own data once inflated, which for a delta is not the object's size. */
  size: number;
  dataAt: number;
  /** The offset of a delta's base, or 0. */
  base: number;
}

/** One `.pack` file. It and its index are opened when first needed. */
export class Pack {
  private openWindow: FileWindow | undefined;
  private openIndex: PackIndex | undefined;

  /** `stem` is the path without `.pack` or `.idx`. */
  constructor(
    readonly stem: Bytes,
    private readonly tools: PackTools,
  ) {}

  get index(): PackIndex {
    const { pool, hash } = this.tools;
    return (this.openIndex ??= new PackIndex(pool.openListed(`${this.stem}.idx`), hash, pool));
  }

  private get window(): FileWindow {
    return (this.openWindow ??= new FileWindow(checkHeader(this.tools.pool.openListed(`${this.stem}.pack`))));
  }

  typeAt(offset: number): ObjectType {
    let entry = this.entryAt(offset);
    for (let depth = 0; entry.base; depth++) entry = this.baseOf(entry, depth);
    return entry.kind;
  }

  sizeAt(offset: number): number {
    const { base, size, dataAt } = this.entryAt(offset);
    if (!base) return size;
    const start = this.tools.decompressor.start(this.window, dataAt, LONGEST_DELTA_HEADER);
    return readDeltaHeader(start, this.window.file.path).size;
  }

  diskSizeAt(offset: number): number {
    const next = this.index.positionFrom(offset + 1);
    return (next === undefined ? this.window.file.size - this.tools.hash.size : this.index.offsetAt(next)) - offset;
  }

  deltaBaseAt(offset: number): ObjectId | undefined {
    const { base } = this.entryAt(offset);
    if (!base) return undefined;
    const position = this.index.positionFrom(base);
    if (position === undefined || this.index.offsetAt(position) !== base) this.fail(offset, 'has no base');
    return this.index.ids.idAt(position, emptyId(this.tools.hash));
  }

  readAt(offset: number, most: number): StoredObject {
    const { decompressor, bases } = this.tools;
    const { window } = this;
    let entry = this.entryAt(offset);
    if (!entry.base && most < entry.size)
      return { type: entry.kind, content: decompressor.start(window, entry.dataAt, most) };

    const deltas: Entry[] = [];
    let object: StoredObject | undefined;
    while (entry.base && !object) {
      deltas.push(entry);
      object = bases.get(this, entry.base);
      if (!object) entry = this.baseOf(entry, deltas.length - 1);
    }
    object ??= { type: entry.kind, content: decompressor.whole(window, entry.dataAt, entry.size) };
    for (let delta = deltas.pop(); delta; delta = deltas.pop()) {
      bases.set(this, delta.base, object);
      const instructions = decompressor.whole(window, delta.dataAt, delta.size);
      object = { type: object.type, content: applyDelta(object.content, instructions, window.file.path) };
    }
    return object;
  }

  private baseOf(entry: Entry, depth: number): Entry {
    if (depth < MAX_DELTA_DEPTH) return this.entryAt(entry.base);
    throw overLimit(`a chain of deltas in ${this.window.file.path} is circular or`, MAX_DELTA_DEPTH);
  }

  private entryAt(offset: number): Entry {
    const { window } = this;
    const { hash } = this.tools;
    if (offset < PACK_HEADER || offset >= window.file.size - hash.size) this.fail(offset, 'lies outside the file');
    const start = window.show(offset, LONGEST_ENTRY_HEADER);
    const { bytes } = window;
    const end = Math.min(window.length, start + LONGEST_ENTRY_HEADER);
    let at = start;
    let byte = bytes[at++];
    const kind = (byte >> 4) & 7;
    let size = byte & 15;
    for (let scale = 16; byte & 0x80 && at < end; scale *= 128) size += ((byte = bytes[at++]) & 0x7f) * scale;

    let base = 0;
    if (kind === OFFSET_DELTA && at < end) {
      let distance = (byte = bytes[at++]) & 0x7f;
      while (byte & 0x80 && at < end) distance = (distance + 1) * 128 + ((byte = bytes[at++]) & 0x7f);
      base = offset - distance;
      if (distance === 0 || base < PACK_HEADER) this.fail(offset, 'has no base');
    } else if (kind === ID_DELTA && at + hash.size <= end) {
      const position = this.index.ids.search(readId(window.view, at, emptyId(hash)));
      base = position < 0 ? 0 : this.index.offsetAt(position);
      if (base < PACK_HEADER) this.fail(offset, 'has no base');
      at += hash.size;
    } else if (kind === 0 || kind > LAST_PLAIN_TYPE) this.fail(offset, 'is of no known type');
    if (byte & 0x80) this.fail(offset, 'has a bad header');
    return { kind, size, dataAt: offset + at - start, base };
  }

  private fail(offset: number, fault: Bytes): never {
    throw damaged(`${this.stem}.pack`, `the object at offset ${offset} ${fault}`);
  }
}

function checkHeader(file: ReadableFile): ReadableFile {
  if (!SIGNATURES.includes(readRange(file, 0, PACK_HEADER).toString('latin1', 0, 8)))
    throw damaged(file.path, 'it is not a pack of a known version');
  return file;
}

export class PackedObject implements ObjectLocation {
  constructor(
    private readonly pack: Pack,
    private readonly offset: number,
  ) {}

  type(): ObjectType {
    return this.pack.typeAt(this.offset);
  }

  size(): number {
    return this.pack.sizeAt(this.offset);
  }

  diskSize(): number {
    return this.pack.diskSizeAt(this.offset);
  }

  deltaBase(): ObjectId | undefined {
    return this.pack.deltaBaseAt(this.offset);
  }

  read(most = Infinity): StoredObject {
    return this.pack.readAt(this.offset, most);
  }
}
