// One block of a reftable. Each key keeps a prefix of the one before, except at the restart points, whose offsets end
// the block and allow a binary search. No read goes past the block: a record that would is reported as damage.
import type { int32 } from 'bun';
import type { Bytes } from '../../base/bytes';
import { damaged } from '../../base/failures';
import { OutputBuffer } from '../../base/output-buffer';
import { partitionPoint } from '../../base/typed-arrays';
import { compareWithName } from '../ref';

/** More than any block holds. */
const TOO_LARGE = 2 ** 30;

/** Reads the prefix-compressed records of one block at a time. The caller reads each value, between keys. */
export class BlockReader {
  readonly key = new OutputBuffer(256);
  /** How much of the key is the same as in the one before. */
  keptLength: int32 = 0;
  bytes: Buffer = this.key.bytes;
  view: DataView = this.key.view;
  private at: int32 = 0;
  private base = 0;
  private recordsEnd: int32 = 0;
  private restartCount = 0;

  constructor(private readonly path: Bytes) {}

  /** The block is `bytes[base, base + length)`, and its records follow `headerSize` bytes. */
  load(bytes: Buffer, view: DataView, base: number, length: number, headerSize: number): void {
    if (length < headerSize + 2) this.fail('a block is too short');
    this.bytes = bytes;
    this.view = view;
    this.base = base;
    this.at = (base + headerSize) | 0;
    this.key.length = 0;
    this.restartCount = view.getUint16(base + length - 2);
    this.recordsEnd = (base + length - 2 - this.restartCount * 3) | 0;
    if (this.recordsEnd < this.at) this.fail('a block has too many restart points');
  }

  /** Moves to the last restart point whose key is before `target`. */
  skipTowards(target: Bytes): void {
    const first = this.at;
    const restart = (index: number): void => {
      this.at = (index < 0 ? first : this.base + this.bytes.readUIntBE(this.recordsEnd + index * 3, 3)) | 0;
      this.key.length = 0;
    };
    const firstNotBefore = partitionPoint(this.restartCount, (index) => {
      restart(index);
      return this.nextKey() >= 0 && this.compareKey(target) < 0;
    });
    restart(firstNotBefore - 1);
  }

  /** Reads a key and returns the type of its value; -1 at the end of the block. */
  nextKey(): int32 {
    if (this.at >= this.recordsEnd) return -1;
    const { key } = this;
    const kept = this.smallVarint();
    const lengthAndType = this.smallVarint();
    if (kept > key.length) this.fail('a key continues one that is not there');
    const from = this.take(lengthAndType >> 3);
    key.length = this.keptLength = kept;
    key.copy(this.view, from, this.at);
    return lengthAndType & 7;
  }

  compareKey(target: Bytes): number {
    return compareWithName(this.key.bytes, 0, this.key.length, target);
  }

  /** Like `varint`, but at most TOO_LARGE. Quicker, because it stays a 32-bit integer and most are one byte. */
  smallVarint(): int32 {
    const { at } = this;
    const byte = this.bytes[this.take(1)];
    if (byte < 0x80) return byte | 0;
    this.at = at;
    return Math.min(this.varint(), TOO_LARGE) | 0;
  }

  varint(): number {
    let byte = this.bytes[this.take(1)];
    let value = byte & 0x7f;
    while (byte & 0x80) {
      byte = this.bytes[this.take(1)];
      value = (value + 1) * 128 + (byte & 0x7f);
    }
    return value;
  }

  /** Passes over `count` bytes, and returns where they start. */
  take(count: int32): int32 {
    const start = this.at;
    if (start + count > this.recordsEnd) this.fail('a record runs past its block');
    this.at = (start + count) | 0;
    return start;
  }

  string(): Bytes {
    return this.bytes.toString('latin1', this.take(this.smallVarint()), this.at);
  }

  fail(cause: Bytes): never {
    throw damaged(this.path, cause);
  }
}
