import { withRoomFor } from '../base/typed-arrays';

/** A commit, as its index in the arrays of an `Ancestry`. */
export type Commit = number;

export const NO_COMMIT = -1;

/** The shape of history in typed arrays. They are replaced as they grow, so fetch them again after loading a commit. */
export class Ancestry {
  /** The parents of `c` are `parents[firstEdge[c], endEdge[c])`. `endEdge` is 0 until the commit is loaded. */
  firstEdge: Int32Array;
  endEdge: Int32Array;
  parents: Int32Array;
  /** 1 for a root, and otherwise above every parent's. 0 until all of the commit's ancestors are loaded. */
  generation: Int32Array;
  date: Float64Array;
  private edgeCount = 1;

  constructor(capacity: number) {
    this.firstEdge = new Int32Array(capacity);
    this.endEdge = new Int32Array(capacity);
    this.parents = new Int32Array(capacity + (capacity >> 1) + 1);
    this.generation = new Int32Array(capacity);
    this.date = new Float64Array(capacity);
  }

  reserve(count: number): void {
    if (count <= this.date.length) return;
    this.firstEdge = withRoomFor(this.firstEdge, count);
    this.endEdge = withRoomFor(this.endEdge, count);
    this.generation = withRoomFor(this.generation, count);
    this.date = withRoomFor(this.date, count);
  }

  /** Its parents must follow before the next commit is begun. */
  begin(commit: Commit, date: number): void {
    this.date[commit] = date;
    this.firstEdge[commit] = this.endEdge[commit] = this.edgeCount;
  }

  addParent(commit: Commit, parent: Commit): void {
    if (this.edgeCount === this.parents.length) this.parents = withRoomFor(this.parents, this.edgeCount + 1);
    this.parents[this.edgeCount++] = parent;
    this.endEdge[commit] = this.edgeCount;
  }

  firstParent(commit: Commit): Commit {
    return this.firstEdge[commit] < this.endEdge[commit] ? this.parents[this.firstEdge[commit]] : NO_COMMIT;
  }

  parentsOf(commit: Commit): Int32Array {
    return this.parents.subarray(this.firstEdge[commit], this.endEdge[commit]);
  }
}
