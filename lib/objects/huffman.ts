const LONGEST_CODE = 15;
const REVERSED_BYTE = new Uint8Array(256);
for (let byte = 1; byte < 256; byte++) REVERSED_BYTE[byte] = (REVERSED_BYTE[byte >> 1] >> 1) | ((byte & 1) << 7);

/**
 * One prefix code of a deflate block. A commit is a few hundred symbols, so building the code costs as much as using
 * it: the table is small, only symbols in use are visited, and the rare long codes are decoded by counting.
 */
export class HuffmanCode {
  /** By the next bits of input: `symbol << 4 | length`, or 0 for a longer code. */
  readonly table: Uint16Array;
  readonly mask: number;
  private readonly counts = new Uint16Array(LONGEST_CODE + 1);
  /** One row of symbols for each code length. */
  private readonly symbols: Uint16Array;

  constructor(
    private readonly tableBits: number,
    private readonly alphabetSize: number,
  ) {
    this.table = new Uint16Array(1 << tableBits);
    this.mask = (1 << tableBits) - 1;
    this.symbols = new Uint16Array((LONGEST_CODE + 1) * alphabetSize);
  }

  clear(): void {
    for (let length = 0; length <= LONGEST_CODE; length++) this.counts[length] = 0;
  }

  /** Symbols must be added in ascending order. */
  add(symbol: number, length: number): void {
    this.symbols[length * this.alphabetSize + this.counts[length]++] = symbol;
  }

  /** False if the lengths describe more codes than there are. */
  build(): boolean {
    const { table, counts, symbols, tableBits, alphabetSize } = this;
    let code = 0;
    table[0] = 0;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      const count = counts[length];
      code <<= 1;
      if (code + count > 1 << length) return false;
      if (length > tableBits) {
        code += count;
        continue;
      }
      // What is there so far holds for both values of the new bit.
      const half = 1 << (length - 1);
      if (half < 32) for (let i = 0; i < half; i++) table[half + i] = table[i];
      else table.copyWithin(half, 0, half);
      for (let i = 0; i < count; i++, code++)
        table[REVERSED_BYTE[code] >> (8 - length)] = (symbols[length * alphabetSize + i] << 4) | length;
    }
    return true;
  }

  /** A table entry for a code of any length; 0 if `bits` start none. */
  decodeLong(bits: number): number {
    let code = 0;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      code = (code << 1) | ((bits >>> (length - 1)) & 1);
      if (code < this.counts[length]) return (this.symbols[length * this.alphabetSize + code] << 4) | length;
      code -= this.counts[length];
    }
    return 0;
  }
}
