// Reading a sorted `packed-refs`: a line `<id> <name>` for each ref, which `^<peeled id>` may follow. A seek bisects the
// file by byte position, so it reads a few blocks whatever the file's size. Each line is checked as it is reached.
import type { int32 } from 'bun';
import { sharedLength } from '../../base/byte-order';
import { type Bytes, isSpace } from '../../base/bytes';
import { readHex } from '../../base/object-id';
import { FileWindow } from '../../system/file-window';
import type { NameRange } from '../name-range';
import { compareWithName, PACKED, PEELED, Ref, type RunCursor } from '../ref';
import { scanName } from '../ref-name';
import type { PackedRefs } from './packed-refs';

const NEWLINE = 10;
const CARET = 94;
const USUAL_RECORD = 256;
const LONGEST_RECORD = 2 ** 20;
/** A seek first looks this far ahead of the last one, because seeks tend to ascend in small steps. */
const SHORT_HOP = 2048;

export class PackedCursor implements RunCursor {
  private readonly window: FileWindow;
  /** The one ref that `next` fills. */
  private readonly ownRefs: Ref[];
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
    this.ownRefs = [new Ref(packed.hash)];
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
    return this.nextRun(this.ownRefs) > 0 ? this.ownRefs[0] : this.nextOfAnyKind();
  }

  /**
   * Takes only the usual records, which lie well within the window and are plainly valid. A `limit` that is given must
   * come after the last name that was read, and no later than the end of the range.
   */
  nextRun(refs: Ref[], limit: Bytes = this.limit): int32 {
    const { bytes, view } = this.window;
    const filled = this.window.length | 0;
    const hexLength = this.hexLength | 0;
    const limitLength = limit.length | 0;
    let at = this.at | 0;
    let lastNameAt = this.lastNameAt | 0;
    let validLength = this.validLength | 0;
    let count: int32 = 0;
    for (; count < refs.length && at + USUAL_RECORD <= filled; count = (count + 1) | 0) {
      const ref = refs[count];
      const nameAt = (at + hexLength + 1) | 0;
      const shared = sharedLength(view, lastNameAt, view, nameAt, validLength);
      const nameEnd = scanName(bytes, nameAt, filled, shared);
      if (nameEnd < 0 || nameEnd + hexLength + 3 > filled || !this.readId(at, ref)) break;
      ref.placeName(bytes, view, nameAt, nameEnd);
      // The last name was before the limit, so a name that begins in the same way for long enough is too.
      if (shared < limitLength && ref.compareName(limit) >= 0) break;
      const hasPeeled = bytes[nameEnd + 1] === CARET;
      if (hasPeeled && !this.readPeeled((nameEnd + 1) | 0, ref)) break;
      ref.flags = hasPeeled ? PACKED | PEELED : PACKED;
      validLength = Math.min(nameEnd - nameAt, USUAL_RECORD - hexLength - 1) | 0;
      lastNameAt = nameAt;
      at = (nameEnd + (hasPeeled ? hexLength + 3 : 1)) | 0;
    }
    this.at = at;
    this.lastNameAt = lastNameAt;
    this.validLength = validLength;
    return count;
  }

  /** Moves the window to the next record, however long that is, and says what is wrong with a bad one. */
  private nextOfAnyKind(): Ref | undefined {
    const { window, hexLength, packed } = this;
    const [ref, position] = [this.ownRefs[0], window.start + this.at];
    if (position >= window.file.size) return undefined;
    if (position + hexLength + 1 >= window.file.size) packed.rejectLine(position);
    // As in Git, any white space may follow the id, even a newline.
    const length = this.lineEnd(position, hexLength + 1) - position;
    this.validLength = 0;
    this.at = window.show(position, length + hexLength + 3);
    const nameEnd = (this.at + length) | 0;
    if (!this.readId(this.at, ref)) packed.rejectLine(position);
    ref.placeName(window.bytes, window.view, (this.at + hexLength + 1) | 0, nameEnd);
    if (ref.compareName(this.limit) >= 0) return undefined;

    const hasPeeled = nameEnd + 1 < window.length && window.bytes[nameEnd + 1] === CARET;
    if (hasPeeled && (nameEnd + hexLength + 3 > window.length || !this.readPeeled((nameEnd + 1) | 0, ref)))
      packed.rejectLine(position + length + 1);
    ref.flags = hasPeeled ? PACKED | PEELED : PACKED;
    if (scanName(window.bytes, ref.start, nameEnd, 0) < 0) ref.validateName('packed');
    this.at = (nameEnd + (hasPeeled ? hexLength + 3 : 1)) | 0;
    return ref;
  }

  /** Reads `<id> ` into the ref, and tells whether it was well formed. */
  private readId(at: int32, ref: Ref): boolean {
    const { bytes, view } = this.window;
    return readHex(view, at, ref.id) && isSpace(bytes[at + this.hexLength]);
  }

  /** The same for the line `^<peeled id>`. */
  private readPeeled(at: int32, ref: Ref): boolean {
    const { bytes, view } = this.window;
    return bytes[at + this.hexLength + 1] === NEWLINE && readHex(view, (at + 1) | 0, ref.peeled);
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

  /** Leaves the line, from `position` on, in the window. A newline in the first `skipped` bytes does not count. */
  private lineEnd(position: number, skipped = 0): number {
    const { window } = this;
    for (let wanted = USUAL_RECORD; wanted <= LONGEST_RECORD; wanted *= 4) {
      const at = window.show(position, wanted);
      const end = window.bytes.indexOf(NEWLINE, at + skipped);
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
