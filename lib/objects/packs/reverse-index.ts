/**
 * Maps an offset in a pack to the object's position in the index.
 *
 * The pack is cut into equal stretches of a few objects each, and each stretch has a linked list of its objects. One
 * pass builds the lists, with no sorting. That is quicker than verifying Git's `.rev` file, which is therefore not
 * read.
 */
export class ReverseIndex {
  /** Entries of both arrays hold a position plus one. 0 ends a list. */
  private readonly firstInStretch: Int32Array;
  private readonly nextInStretch: Int32Array;
  private readonly stretchesPerByte: number;

  constructor(
    count: number,
    packSize: number,
    private readonly offsetAt: (position: number) => number,
  ) {
    const first = (this.firstInStretch = new Int32Array((count >>> 2) + 2));
    const next = (this.nextInStretch = new Int32Array(count));
    this.stretchesPerByte = (first.length - 1) / packSize;
    for (let position = 0; position < count; position++) {
      const stretch = this.stretchOf(Math.min(offsetAt(position), packSize));
      next[position] = first[stretch];
      first[stretch] = position + 1;
    }
  }

  /** The position of the first object at or after `offset`; -1 if there is none. */
  positionFrom(offset: number): number {
    const { firstInStretch, nextInStretch } = this;
    let best = -1;
    let bestOffset = Infinity;
    for (let stretch = this.stretchOf(offset); best < 0 && stretch < firstInStretch.length; stretch++)
      for (let link = firstInStretch[stretch]; link !== 0; link = nextInStretch[link - 1]) {
        const candidate = this.offsetAt(link - 1);
        if (candidate === offset) return link - 1;
        if (candidate < offset || candidate >= bestOffset) continue;
        best = link - 1;
        bestOffset = candidate;
      }
    return best;
  }

  private stretchOf(offset: number): number {
    return Math.floor(offset * this.stretchesPerByte);
  }
}
