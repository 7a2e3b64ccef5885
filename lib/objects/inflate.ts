// A zlib decoder (RFC 1950 and 1951) for small objects. Node's own spends longer setting up than a commit takes to
// decode, and cannot stop once the header lines are out.
import { HuffmanCode } from './huffman';

export const enum Inflated {
  /** The stream ended, and its checksum is right. */
  Whole,
  /** There is more output than was asked for. */
  Stopped,
  NeedsInput,
  Invalid,
}

const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = Uint8Array.of(16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15);

export class Inflater {
  /** After a call: how many bytes were written, and the index just past the stream. */
  written = 0;
  consumed = 0;

  private input: DataView = new DataView(new ArrayBuffer(0));
  private inputEnd = 0;
  private bitPosition = 0;
  private readonly literals = new HuffmanCode(8, 288);
  private readonly distances = new HuffmanCode(6, 32);
  private readonly codeLengths = new HuffmanCode(7, 19);
  private readonly lengthsOfCodeLengths = new Uint8Array(19);

  /** Decodes `input[start, end)` into `output[0, limit)`. */
  inflate(input: DataView, start: number, end: number, output: Uint8Array, limit: number): Inflated {
    this.input = input;
    this.inputEnd = end;
    this.bitPosition = start * 8;
    this.written = 0;
    const result = this.decodeStream(output, limit);
    this.consumed = (this.bitPosition + 7) >>> 3;
    // Input past the end reads as zeros, so whatever was made of it does not count.
    return this.consumed > end ? Inflated.NeedsInput : result;
  }

  private decodeStream(output: Uint8Array, limit: number): Inflated {
    const header = (this.take(8) << 8) | this.take(8);
    if ((header & 0x8f20) !== 0x0800 || header % 31 !== 0) return Inflated.Invalid;
    for (let isLast = 0; !isLast;) {
      isLast = this.take(1);
      const kind = this.take(2);
      const hasCodes = kind === 1 ? this.useFixedCodes() : kind === 2 && this.readCodes();
      if (kind !== 0 && !hasCodes) return Inflated.Invalid;
      const result = hasCodes ? this.decodeBlock(output, limit) : this.copyBlock(output, limit);
      if (result !== Inflated.Whole) return result;
    }
    this.skipToByte();
    const checksum = (this.take(8) << 24) | (this.take(8) << 16) | (this.take(8) << 8) | this.take(8);
    return checksum === adler32(output, this.written) ? Inflated.Whole : Inflated.Invalid;
  }

  /** At least 25 bits from `bitPosition` on. */
  private peek(bitPosition: number): number {
    const at = bitPosition >>> 3;
    return (at + 4 <= this.inputEnd ? this.input.getInt32(at, true) : this.lastBytes(at)) >> (bitPosition & 7);
  }

  private lastBytes(from: number): number {
    let word = 0;
    for (let at = this.inputEnd - 1; at >= from; at--) word = (word << 8) | this.input.getUint8(at);
    return word;
  }

  private take(count: number): number {
    const value = this.peek(this.bitPosition) & ((1 << count) - 1);
    this.bitPosition += count;
    return value;
  }

  private skipToByte(): void {
    this.bitPosition = (this.bitPosition + 7) & ~7;
  }

  private copyBlock(output: Uint8Array, limit: number): Inflated {
    this.skipToByte();
    const length = this.take(16);
    if ((length ^ this.take(16)) !== 0xffff) return Inflated.Invalid;
    for (let i = 0; i < length; i++) {
      if (this.written === limit) return Inflated.Stopped;
      output[this.written++] = this.take(8);
    }
    return Inflated.Whole;
  }

  private useFixedCodes(): boolean {
    const { literals, distances } = this;
    literals.clear();
    distances.clear();
    for (let symbol = 0; symbol < 288; symbol++)
      literals.add(symbol, symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7);
    for (let symbol = 0; symbol < 32; symbol++) distances.add(symbol, 5);
    return literals.build() && distances.build();
  }

  private readCodes(): boolean {
    const { literals, distances, codeLengths, lengthsOfCodeLengths } = this;
    const literalCount = this.take(5) + 257;
    const total = literalCount + this.take(5) + 1;
    const given = this.take(4) + 4;
    for (let i = 0; i < 19; i++) lengthsOfCodeLengths[CODE_LENGTH_ORDER[i]] = i < given ? this.take(3) : 0;
    codeLengths.clear();
    for (let symbol = 0; symbol < 19; symbol++) codeLengths.add(symbol, lengthsOfCodeLengths[symbol]);
    if (!codeLengths.build()) return false;

    literals.clear();
    distances.clear();
    let length = 0;
    for (let symbol = 0; symbol < total;) {
      const entry = codeLengths.table[this.peek(this.bitPosition) & codeLengths.mask];
      const kind = entry >> 4;
      if (entry === 0 || (kind === 16 && symbol === 0)) return false;
      this.bitPosition += entry & 15;
      const end = symbol + (kind < 16 ? 1 : kind === 18 ? this.take(7) + 11 : this.take(kind - 14) + 3);
      if (end > total) return false;
      if (kind !== 16) length = kind < 16 ? kind : 0;
      if (length === 0) symbol = end;
      for (; symbol < end; symbol++)
        if (symbol < literalCount) literals.add(symbol, length);
        else distances.add(symbol - literalCount, length);
    }
    return literals.build() && distances.build();
  }

  private decodeBlock(output: Uint8Array, limit: number): Inflated {
    const { literals, distances } = this;
    const { table, mask } = literals;
    let { bitPosition, written } = this;
    let result = Inflated.Invalid;
    for (;;) {
      let bits = this.peek(bitPosition);
      let entry = table[bits & mask] || literals.decodeLong(bits);
      const symbol = entry >> 4;
      if (entry === 0 || symbol > 285) break;
      bitPosition += entry & 15;
      if (symbol === END_OF_BLOCK || written === limit) {
        result = symbol === END_OF_BLOCK ? Inflated.Whole : Inflated.Stopped;
        break;
      }
      if (symbol < END_OF_BLOCK) {
        output[written++] = symbol;
        continue;
      }

      let length = symbol === 285 ? 258 : symbol - 254;
      if (symbol > 264 && symbol < 285) {
        const extra = (symbol - 261) >> 2;
        length = 3 + ((4 + ((symbol - 261) & 3)) << extra) + ((bits >> (entry & 15)) & ((1 << extra) - 1));
        bitPosition += extra;
      }
      bits = this.peek(bitPosition);
      entry = distances.table[bits & distances.mask] || distances.decodeLong(bits);
      const slot = entry >> 4;
      if (entry === 0 || slot > 29) break;
      bitPosition += entry & 15;
      let distance = slot + 1;
      if (slot > 3) {
        const extra = (slot >> 1) - 1;
        distance = 1 + ((2 + (slot & 1)) << extra) + (this.peek(bitPosition) & ((1 << extra) - 1));
        bitPosition += extra;
      }
      if (distance > written) break;
      const end = written + length;
      for (const stop = end < limit ? end : limit; written < stop; written++)
        output[written] = output[written - distance];
      if (end > limit) {
        result = Inflated.Stopped;
        break;
      }
    }
    this.bitPosition = bitPosition;
    this.written = written;
    return result;
  }
}

function adler32(bytes: Uint8Array, length: number): number {
  const LONGEST_RUN_WITHIN_31_BITS = 3800;
  let low = 1;
  let high = 0;
  for (let at = 0; at < length;) {
    for (const end = Math.min(length, at + LONGEST_RUN_WITHIN_31_BITS); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= 65521;
    high %= 65521;
  }
  return (high << 16) | low;
}
