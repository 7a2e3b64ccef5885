/**
 * A sparse copy of a table, which takes little more memory than the words that it keeps. A bitmap says which words of
 * the table are kept. The number of set bits before a word's bit is that word's place in `words`.
 */
export class WordExcerpt {
  private readonly bits: Int32Array;
  private readonly countsBefore: Int32Array;

  /** `indexes` ascend without repeats, and `words` are the words at them. */
  constructor(
    length: number,
    indexes: Int32Array,
    readonly words: Int32Array,
  ) {
    const bits = (this.bits = new Int32Array((length >>> 5) + 1));
    this.countsBefore = new Int32Array(bits.length);
    for (let i = 0; i < indexes.length; i++) {
      const group = indexes[i] >>> 5;
      if (bits[group] === 0) this.countsBefore[group] = i;
      bits[group] |= 1 << indexes[i];
    }
  }

  /** Where in `words` the table's word is, or -1. */
  find(index: number): number {
    const group = this.bits[index >>> 5];
    if ((group & (1 << index)) === 0) return -1;
    let place = this.countsBefore[index >>> 5];
    for (let earlier = group & ~(-1 << index); earlier !== 0; earlier &= earlier - 1) place++;
    return place;
  }
}
