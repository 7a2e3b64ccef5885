import type { int32 } from 'bun';
import { plainOrder } from '../base/byte-order';
import { type Bytes, sliceBytes, viewOf } from '../base/bytes';
import { fatal } from '../base/failures';
import { copyId, emptyId, type HashAlgorithm, type ObjectId } from '../base/object-id';
import { OutputBuffer } from '../base/output-buffer';
import type { NameRange } from './name-range';
import { isSafeName, isValidName } from './ref-name';

export const SYMBOLIC = 1;
export const PACKED = 2;
/**
 * The store recorded which object the ref's annotated tag points to, and `peeled` holds that id. Git trusts the id for
 * `%(*field)` and `%(describe)`, but never in a filter. A ref without this flag may still be a tag, even if the file's
 * header says `fully-peeled`, because `git refs migrate` writes no peeled ids.
 */
export const PEELED = 4;
/** A list has the tag's `^{}` line but not the tag's own, so `id` holds the peeled id too. */
export const ONLY_PEELED = 8;
export const BROKEN = 16;
export const BAD_NAME = 32;
/** A reftable's record that the ref no longer exists. Under --changed-from, a ref that only the saved list has. */
export const DELETED = 64;
/** Under --changed-from, the saved list has the ref too, and `oldId` holds its id there. */
export const SAVED = 128;

const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = viewOf(NO_BYTES);

/** The record that a cursor stands on. It is overwritten in place, so a ref that is passed over costs no allocation. */
export class Ref {
  /** The name is `bytes[start, end)`; `view` covers the same bytes. */
  bytes: Buffer = NO_BYTES;
  view: DataView = NO_VIEW;
  start: int32 = 0;
  end: int32 = 0;
  readonly id: ObjectId;
  readonly peeled: ObjectId;
  readonly oldId: ObjectId;
  flags: int32 = 0;
  /** The name that a symbolic ref leads to. Valid only if the SYMBOLIC flag is set. */
  target: Bytes = '';
  private nameText: Bytes | undefined;
  private ownName: OutputBuffer | undefined;

  constructor(hash: HashAlgorithm) {
    this.id = emptyId(hash);
    this.peeled = emptyId(hash);
    this.oldId = emptyId(hash);
  }

  get name(): Bytes {
    return (this.nameText ??= sliceBytes(this.bytes, this.start, this.end));
  }

  placeName(bytes: Buffer, view: DataView, start: int32, end: int32): void {
    this.bytes = bytes;
    this.view = view;
    this.start = start;
    this.end = end;
    this.nameText = undefined;
  }

  setName(name: Bytes): void {
    const own = (this.ownName ??= new OutputBuffer(256));
    own.length = 0;
    own.text(name);
    this.placeName(own.bytes, own.view, 0, own.length);
    this.nameText = name;
  }

  /** The copy of the name is appended to `names`, and is valid until that buffer is emptied. */
  copyFrom(other: Ref, names: OutputBuffer): void {
    const start = names.length;
    names.copy(other.view, other.start, other.end);
    this.placeName(names.bytes, names.view, start, names.length);
    copyId(other.id, this.id);
    this.flags = other.flags;
    if (other.flags & PEELED) copyId(other.peeled, this.peeled);
    if (other.flags & SYMBOLIC) this.target = other.target;
  }

  compareName(name: Bytes): number {
    return compareWithName(this.bytes, this.start, this.end, name);
  }

  /** Flags an invalid name, and refuses one that could lead out of the store. */
  validateName(storage: Bytes): void {
    if (isValidName(this.name)) return;
    if (!isSafeName(this.name)) throw fatal('DAMAGED_FILE', `${storage} refname is dangerous: ${this.name}`);
    this.flags |= BAD_NAME;
  }
}

export const compareNames = (a: Ref, b: Ref): number => plainOrder(a.view, a.start, a.end, b.view, b.start, b.end);

export function compareWithName(bytes: Uint8Array, start: number, end: number, name: Bytes): number {
  const shared = Math.min(end - start, name.length);
  for (let i = 0; i < shared; i++) {
    const difference = bytes[start + i] - name.charCodeAt(i);
    if (difference !== 0) return difference;
  }
  return end - start - name.length;
}

/** Walks refs in the byte order of their names. */
export interface RefCursor {
  /** Starts over within `range`. Ranges may come in any order, though ascending ones are cheapest. */
  seek(range: NameRange): void;
  /** The next ref of the range, valid until the next call. */
  next(): Ref | undefined;
}

/** A cursor that can also give a run of refs in one call, which is quicker than a call for each. */
export interface RunCursor extends RefCursor {
  /**
   * Fills the first of `refs` with the next refs, and returns how many. They are all valid until the next call. It
   * never fails, but it may stop anywhere: after 0, call `next`.
   */
  nextRun(refs: Ref[]): int32;
}

export const hasRuns = (cursor: RefCursor): cursor is RunCursor => 'nextRun' in cursor;

/** One ref as it is stored, with symbolic refs not followed. */
export type StoredRef = { id: ObjectId; flags: number } | { target: Bytes } | 'broken';

export interface ReflogEntry {
  oldId: ObjectId;
  newId: ObjectId;
  seconds: number;
  zone: number;
  message: Bytes;
}

/** One way of storing refs. */
export interface RefBackend {
  read(name: Bytes): StoredRef | undefined;
  /** Root refs such as HEAD are included only if a range reaches before `refs/`. */
  cursor(): RefCursor;
  /** Newest first; undefined if the ref has no log. */
  reflog(name: Bytes): ReflogEntry[] | undefined;
  /** How many refs there may be, going by the sizes of files. Loose refs are not counted. */
  roughCount(): number;
  /**
   * A cheap cursor over the refs that `roughCount` counts. It may miss refs, so use it only to predict what a listing
   * reads.
   */
  previewCursor(): RefCursor;
  /** The names in a range that may be symbolic refs. A store has this if that is quicker than reading every ref. */
  possibleSymbolicRefs?(range: NameRange): Iterable<Bytes>;
  /** At least the first component of every name outside `refs/`. */
  topLevelNames(): Bytes[];
  /** Releases open files. They are opened again if needed. */
  close(): void;
}
