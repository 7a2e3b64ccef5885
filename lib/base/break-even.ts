/** Rough times in nanoseconds. Only their ratios matter, and no answer depends on them. */
export const COST = {
  /** For each byte of a file that is verified against its checksum. */
  byteVerified: 0.7,
  /** Reading an object, and checking it against its id. */
  objectHashed: 50_000,
  /** For each object of a pack whose reverse index is built. */
  offsetIndexed: 5,
};

/**
 * Decides when to change from a method that pays for each lookup to one that pays once for all of them: as soon as the
 * lookups have cost as much as the bulk method does. However many follow, that is within twice the better choice.
 */
export class BreakEven {
  private spent = 0;

  constructor(private readonly price: number) {}

  /** Counts work that was done or is sure to come, and tells whether the bulk method is now the one to use. */
  spend(cost: number): boolean {
    return (this.spent += cost) >= this.price;
  }
}
