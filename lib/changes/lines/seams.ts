// A quick way to see that a text lacks a change, without a diff. A seam is a pair of neighbouring lines; the start and
// the end of the file count as lines. Inserting `x` between `a` and `b` makes the seams `a x` and `x b`. A clean merge
// keeps every seam that either side made, so a text that lacks one of those seams cannot be the result.

const NEWLINE = 10;
const BITS_PER_SEAM = 16;
const PROBES = 4;
export const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5 | 0, 0x01000193];
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** The hash of each seam of the text. */
export function seamsOf(text: Uint8Array): number[] {
  const seams: number[] = [];
  let previous = 0;
  for (let at = 0; at < text.length;) {
    let line = FNV_BASIS;
    do line = Math.imul(line ^ text[at], FNV_PRIME);
    while (text[at++] !== NEWLINE && at < text.length);
    seams.push(seamOf(previous, line));
    previous = line;
  }
  seams.push(seamOf(previous, 0));
  return seams;
}

/** The hash has 30 bits, because V8 stores such a number without allocating. */
const seamOf = (above: number, below: number): number =>
  Math.imul(Math.imul(above, GOLDEN_RATIO) ^ below, GOLDEN_RATIO) >>> 2;

/** A Bloom filter, small enough to keep for every version of a file that changes often. */
export class SeamSet {
  private readonly bits: Uint8Array;

  constructor(seams: number[]) {
    this.bits = new Uint8Array((seams.length * BITS_PER_SEAM) / 8);
    for (const seam of seams)
      for (let probe = 0; probe < PROBES; probe++) {
        const bit = this.bitOf(seam, probe);
        this.bits[bit >> 3] |= 1 << (bit & 7);
      }
  }

  get byteLength(): number {
    return this.bits.length;
  }

  mayHave(seam: number): boolean {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = this.bitOf(seam, probe);
      if (!(this.bits[bit >> 3] & (1 << (bit & 7)))) return false;
    }
    return true;
  }

  private bitOf(seam: number, probe: number): number {
    return (Math.imul(seam, Math.imul(GOLDEN_RATIO, probe * 2 + 1)) >>> 1) % (this.bits.length * 8);
  }
}
