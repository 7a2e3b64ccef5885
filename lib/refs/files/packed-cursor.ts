// Reading a sorted `packed-refs`: a line `<id> <name>` for each ref, which `^<peeled id>` may follow. A seek bisects the
// file by byte position, so it reads a few blocks whatever the file's size. Each line is checked as it is reached.
import type { int32 } from 'bun';
import { sharedLength } from '../../base/byte-order';
import { type Bytes, isSpace } from '../../base/bytes';
import { readHex } from '../../base/object-id';
import { FileWindow } from '../../system/file-window';
import type { NameRange } from '../name-range';
import { compareWithName, PACKED, PEELED, Ref, type RefCursor } from '../ref';
import { scanName } from '../ref-name';
import type { PackedRefs } from './packed-refs';

const NEWLINE = 10;
const CARET = 94;
const USUAL_RECORD = 256;
const LONGEST_RECORD = 2 ** 20;
/** A seek first looks this far ahead of the last one, because seeks tend to ascend in small steps. */
const SHORT_HOP = 2048;

export class PackedCursor implements RefCursor {
  private readonly window: FileWindow;
  private readonly ref: Ref;
  private readonly hexLength: int32;
  /** Where in the window the next record starts. */
  private at: int32 = 0;
  private limit: Bytes = '';
  /** The length of the last name, if it was valid. The prefix that the next shares with it is not validated again. */
  private validLength: int32 = 0;
  private lastNameAt: int32 = 0;
  private lastSeek: { name: Bytes; position: number } | undefined;

  constructor(readonly packed: PackedRefs) {
    this.window = new FileWindow(packed.file);
    this.ref = new Ref(packed.hash);
    this.hexLength = packed.hash.hexLength;
  }

  seek({ from, to }: NameRange): void {
    const position = this.find(from);
    this.at = this.window.show(position, USUAL_RECORD);
    this.lastSeek = { name: from, position };
    this.limit = to;
    this.validLength = 0;
  }

  next(): Ref | undefined {
    const { window, ref } = this;
    const hexLength = this.hexLength | 0;
    let shared: int32 = 0;
    if (this.at + USUAL_RECORD <= window.length)
      shared = sharedLength(window.view, this.lastNameAt, window.view, this.nameAt, this.validLength);
    else if (this.position < window.file.size) this.at = window.show(this.position, USUAL_RECORD);
    else return undefined;

    let scanned = scanName(window.bytes, this.nameAt, window.length, shared);
    if ((scanned < 0 ? ~scanned : scanned) + hexLength + 3 > window.length) {
      this.showWholeRecord();
      scanned = scanName(window.bytes, this.nameAt, window.length, 0);
    }
    const { bytes, view } = window;
    const at = this.at | 0;
    const nameAt = this.nameAt | 0;
    const lineEnd = scanned < 0 ? ~scanned : scanned;
    if (!readHex(view, at, ref.id) || !isSpace(bytes[at + hexLength])) this.packed.rejectLine(this.position);
    ref.placeName(bytes, view, nameAt, lineEnd);
    this.validLength = 0;
    if (shared < this.limit.length && ref.compareName(this.limit) >= 0) return undefined;

    let end: int32 = (lineEnd + 1) | 0;
    ref.flags = PACKED;
    if (end < window.length && bytes[end] === CARET) end = this.readPeeled(end);
    if (scanned < 0) ref.validateName('packed');
    else this.validLength = Math.min(lineEnd - nameAt, USUAL_RECORD - hexLength - 1) | 0;
    this.lastNameAt = nameAt;
    this.at = end;
    return ref;
  }

  /** Where in the file the next record starts. */
  private get position(): number {
    return this.window.start + this.at;
  }

  private get nameAt(): int32 {
    return (this.at + this.hexLength + 1) | 0;
  }

  /** With the `^` line that may follow. */
  private showWholeRecord(): void {
    const { position } = this;
    const length = this.lineEnd(position) - position;
    if (length <= this.hexLength) this.packed.rejectLine(position);
    this.at = this.window.show(position, length + this.hexLength + 3);
  }

  private readPeeled(at: number): int32 {
    const { window, ref } = this;
    const lineEnd = at + 1 + this.hexLength;
    if (
      lineEnd >= window.length ||
      window.bytes[lineEnd] !== NEWLINE ||
      !readHex(window.view, (at + 1) | 0, ref.peeled)
    )
      this.packed.rejectLine(window.start + at);
    ref.flags = PACKED | PEELED;
    return (lineEnd + 1) | 0;
  }

  /** The position of the first record whose name is not before `name`. */
  private find(name: Bytes): number {
    const resumed = this.lastSeek && name >= this.lastSeek.name ? this.lastSeek.position : undefined;
    let low = resumed ?? this.packed.start;
    let high = this.window.file.size;
    if (low >= high || !this.isBefore(low, name)) return low;
    // From here on, the record at `low` is before the name, and none that starts after `high` is.
    let probe = resumed === undefined ? high : low + SHORT_HOP;
    while (low < high) {
      if (probe >= high) probe = Math.floor((low + high) / 2);
      const record = this.recordAfter(probe);
      if (record < this.window.file.size && this.isBefore(record, name)) low = record;
      else high = probe;
      probe = high;
    }
    return this.recordAfter(low);
  }

  private recordAfter(position: number): number {
    const next = this.lineEnd(position) + 1;
    if (next >= this.window.file.size) return next;
    const at = this.window.show(next, USUAL_RECORD);
    return this.window.bytes[at] === CARET ? this.lineEnd(next) + 1 : next;
  }

  /** Leaves the line, from `position` on, in the window. */
  private lineEnd(position: number): number {
    const { window } = this;
    for (let wanted = USUAL_RECORD; wanted <= LONGEST_RECORD; wanted *= 4) {
      const at = window.show(position, wanted);
      const end = window.bytes.indexOf(NEWLINE, at);
      if (end >= 0 && end < window.length) return window.start + end;
    }
    return this.packed.rejectLine(position);
  }

  private isBefore(record: number, name: Bytes): boolean {
    const { window } = this;
    const end = this.lineEnd(record);
    if (end - record <= this.hexLength) this.packed.rejectLine(record);
    return compareWithName(window.bytes, record - window.start + this.hexLength + 1, end - window.start, name) < 0;
  }
}
