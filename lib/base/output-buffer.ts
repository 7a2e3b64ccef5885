import type { int32 } from 'bun';
import { type Bytes, sliceBytes, toBuffer, viewOf, writeBytes } from './bytes';
import { overLimit } from './failures';

/** Writers store four bytes at a time, so a write may run this far past its end. */
const SLACK = 4;
/** Offsets are 32-bit integers. */
const LARGEST_BUFFER = 2 ** 31 - 1 - SLACK;
const LONGEST_TEXT_COPIED_BY_LOOP = 24;

/** A constant, packed into words once so that writing it takes a few stores. */
export class Literal {
  readonly length: int32;
  readonly words: Int32Array;

  constructor(text: Bytes) {
    const padded = toBuffer(`${text}\0\0\0`);
    this.length = text.length | 0;
    this.words = new Int32Array(Math.ceil(text.length / 4)).map((_, i) => padded.readInt32LE(i * 4));
  }
}

/** A buffer that grows as it is written to. A writer may take back what it wrote, so drain it only between records. */
export class OutputBuffer {
  bytes: Buffer;
  view: DataView;
  length: int32 = 0;
  private capacity: int32;

  constructor(capacity = 1024) {
    this.capacity = capacity | 0;
    this.bytes = Buffer.allocUnsafe(capacity + SLACK);
    this.view = viewOf(this.bytes);
  }

  /** Appends `count` bytes for the caller to fill, and returns where they start. */
  extend(count: int32): int32 {
    const start = this.length;
    if (start + count > this.capacity) this.grow(start + count);
    this.length = (start + count) | 0;
    return start;
  }

  byte(value: number): void {
    const at = this.extend(1);
    this.bytes[at] = value;
  }

  text(value: Bytes): void {
    const at = this.extend(value.length | 0);
    const { bytes } = this;
    if (value.length > LONGEST_TEXT_COPIED_BY_LOOP) writeBytes(bytes, value, at);
    else for (let i = 0; i < value.length; i++) bytes[at + i] = value.charCodeAt(i);
  }

  literal({ words, length }: Literal): void {
    const at = this.extend(length);
    const { view } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i], true);
  }

  copy(source: DataView, start: int32, end: int32): void {
    const at = this.extend((end - start) | 0);
    copyBytes(source, start, end, this.view, at);
  }

  /** Whether `allowed` has a 1 for each byte written since `length` was `mark`. */
  hasOnly(allowed: Uint8Array, mark: int32): boolean {
    const { bytes, length } = this;
    let all = 1;
    for (let at = mark; at < length; at++) all &= allowed[bytes[at]];
    return all === 1;
  }

  /** Removes and returns what was written since `length` was `mark`. */
  cut(mark: int32): Bytes {
    const tail = sliceBytes(this.bytes, mark, this.length);
    this.length = mark;
    return tail;
  }

  /** Empties the buffer. The result is valid until the next write. */
  drain(): Buffer {
    const contents = this.bytes.subarray(0, this.length);
    this.length = 0;
    return contents;
  }

  private grow(needed: number): void {
    if (needed > LARGEST_BUFFER) throw overLimit('the size of the sort or output held in memory', LARGEST_BUFFER);
    // Unused room costs nothing until it is written to, but copying does. So the buffer grows fourfold until it is
    // large.
    const grown = this.capacity < 2 ** 28 ? this.capacity * 4 : this.capacity + (this.capacity >>> 2);
    this.capacity = Math.min(Math.max(needed + 1024, grown), LARGEST_BUFFER) | 0;
    const larger = Buffer.allocUnsafe(this.capacity + SLACK);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}

function copyBytes(source: DataView, start: int32, end: int32, target: DataView, targetStart: int32): void {
  const shift = (targetStart - start) | 0;
  const last = (end - 4) | 0;
  if (last < start) {
    for (let at = start; at < end; at++) target.setUint8((at + shift) | 0, source.getUint8(at));
    return;
  }
  // The last four bytes overlap the rest, which spares a loop over the remainder.
  for (let at = start; at < last; at = (at + 4) | 0) target.setInt32((at + shift) | 0, source.getInt32(at, true), true);
  target.setInt32((last + shift) | 0, source.getInt32(last, true), true);
}
