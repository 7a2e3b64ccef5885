import type { int32 } from 'bun';
import { withRoomFor } from '../base/typed-arrays';

/** A commit, as its index in an `Ancestry`. */
export type Commit = number;

export const NO_COMMIT = -1;

const FIRST = 0;
const SECOND = 1;
const GENERATION = 2;
const DATE = 3;
const WORDS = 4;
/** A parent is stored with this added, so that memory which is still zero reads as "not loaded". */
const BIAS = 2;
const LONG_DATE = -1;

const rowOf = (commit: Commit): int32 => Math.imul(commit | 0, WORDS);

/**
 * The commit graph in one array. Each commit has four words side by side: two parents, its generation and its date. A
 * walk therefore misses the processor's cache only once for each commit. In a merge of three or more parents, the
 * second word is negative and points into `octopusParents`.
 */
export class Ancestry {
  private words: Int32Array;
  /** Each list ends with NO_COMMIT. */
  private readonly octopusParents: Commit[] = [];
  private readonly longDates = new Map<Commit, number>();

  constructor(capacity: number) {
    this.words = new Int32Array(capacity * WORDS);
  }

  get byteLength(): number {
    return this.words.byteLength;
  }

  reserve(count: number): void {
    if (count * WORDS > this.words.length) this.words = withRoomFor(this.words, count * WORDS);
  }

  /** Whether the commit's parents and date are known. */
  isLoaded(commit: Commit): boolean {
    return this.words[rowOf(commit) + FIRST] !== 0;
  }

  firstParent(commit: Commit): int32 {
    return (this.words[rowOf(commit) + FIRST] - BIAS) | 0;
  }

  /** Parents count from 0. The index just past the last gives NO_COMMIT. */
  parent(commit: Commit, index: number): int32 {
    const link = this.words[rowOf(commit) + (index === 0 ? FIRST : SECOND)] | 0;
    if (link < 0) return this.octopusParents[~link + index - 1] | 0;
    return index < 2 ? (link - BIAS) | 0 : NO_COMMIT;
  }

  parentsOf(commit: Commit): Commit[] {
    const parents: Commit[] = [];
    for (let parent; (parent = this.parent(commit, parents.length)) !== NO_COMMIT;) parents.push(parent);
    return parents;
  }

  /**
   * The generation number: 1 for a root, and otherwise higher than that of every parent. A commit has 0 until all of
   * its ancestors have a generation.
   */
  generation(commit: Commit): int32 {
    return this.words[rowOf(commit) + GENERATION] | 0;
  }

  date(commit: Commit): number {
    const date = this.words[rowOf(commit) + DATE];
    return date === LONG_DATE ? (this.longDates.get(commit) ?? 0) : date >>> 0;
  }

  /** Checks the commits from `from` up to `to`: if one has a generation, all its parents must have a lower one. */
  generationsDescend(from: Commit, to: Commit): boolean {
    const { words } = this;
    // Faults are gathered in a sign bit instead of tested, so the processor can fetch many parents at the same time.
    let fault = 0;
    for (let commit = from; commit < to; commit++) {
      const generation = words[rowOf(commit) + GENERATION];
      const first = words[rowOf(commit) + FIRST] - BIAS;
      if (generation === 0 || first === NO_COMMIT) continue;
      const below = words[rowOf(first) + GENERATION];
      fault |= (below - 1) | (generation - below - 1);
    }
    for (let commit = from; commit < to; commit++) {
      if (words[rowOf(commit) + SECOND] === NO_COMMIT + BIAS || this.generation(commit) === 0) continue;
      for (let i = 1, parent; (parent = this.parent(commit, i)) !== NO_COMMIT; i++)
        fault |= (this.generation(parent) - 1) | (this.generation(commit) - this.generation(parent) - 1);
    }
    return fault >= 0;
  }

  setParents(commit: Commit, first: Commit, second: Commit): void {
    this.words[rowOf(commit) + FIRST] = first + BIAS;
    this.words[rowOf(commit) + SECOND] = second + BIAS;
  }

  setAllParents(commit: Commit, parents: Commit[]): void {
    const { octopusParents } = this;
    this.setParents(commit, parents.length > 0 ? parents[0] : NO_COMMIT, parents.length > 1 ? parents[1] : NO_COMMIT);
    if (parents.length <= 2) return;
    this.words[rowOf(commit) + SECOND] = ~octopusParents.length;
    for (let i = 1; i < parents.length; i++) octopusParents.push(parents[i]);
    octopusParents.push(NO_COMMIT);
  }

  setGeneration(commit: Commit, generation: number): void {
    this.words[rowOf(commit) + GENERATION] = generation;
  }

  setDate(commit: Commit, date: number): void {
    const isLong = date >= LONG_DATE >>> 0;
    this.words[rowOf(commit) + DATE] = isLong ? LONG_DATE : date;
    if (isLong) this.longDates.set(commit, date);
  }
}
