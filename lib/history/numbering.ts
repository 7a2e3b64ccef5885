// Gives each commit a number, which it keeps for as long as any walk may hold it.
//
// A commit that is met by itself gets the next number, so a small question has small tables, however large the history
// is. When a question reads so much of a stored graph that decoding all of it pays, the graph's rows get a block of
// numbers in the order of their positions. The commits that were met before keep their own numbers even then.
import type { int32 } from 'bun';
import { IdSet } from '../base/id-set';
import { sizeOfArrays } from '../base/memory';
import type { HashAlgorithm, ObjectId } from '../base/object-id';
import { withRoomFor } from '../base/typed-arrays';
import { Ancestry, type Commit } from './ancestry';
import { NO_POSITION } from './graph/graph-row';

/** Room for the commits that a graph usually lacks, so that meeting them does not copy the block. */
const SPARE_COMMITS = 65536;
const BYTES_PER_MAP_ENTRY = 40;

export class Numbering {
  readonly ancestry = new Ancestry(0);
  count = 0;
  /** Whether every row of the graph has been loaded. */
  hasWholeGraph = false;
  /** The ids of the commits that were met while no graph was known to hold them. */
  readonly ids: IdSet;
  private numbersOfIds = new Int32Array(0);
  private readonly numbersOfPositions = new Map<number, Commit>();
  /** For each commit outside the block: its position in the graph, or else the complement (`~`) of its index in `ids`. */
  private keys = new Int32Array(0);
  blockStart: int32 = 0;
  private blockSize: int32 = 0;
  /** A bit for each position that was met before there was a block. */
  metBefore = new Uint8Array(0);

  constructor(hash: HashAlgorithm) {
    this.ids = new IdSet(hash.words);
  }

  get size(): number {
    const { ancestry, ids, numbersOfIds, keys, metBefore, numbersOfPositions } = this;
    const arrays = sizeOfArrays(numbersOfIds, keys, metBefore);
    return ancestry.byteLength + ids.byteLength + arrays + numbersOfPositions.size * BYTES_PER_MAP_ENTRY;
  }

  get hasBlock(): boolean {
    return this.blockSize > 0;
  }

  /** For a commit that the graph lacks. */
  ofId(id: ObjectId): Commit {
    const known = this.ids.size;
    const index = this.ids.add(id);
    if (index < known) return this.numbersOfIds[index];
    if (index >= this.numbersOfIds.length) this.numbersOfIds = withRoomFor(this.numbersOfIds, index + 1);
    return (this.numbersOfIds[index] = this.next(~index));
  }

  ofPosition(position: int32): Commit {
    const isInBlock = this.blockSize > 0 && !(this.metBefore[position >> 3] & (1 << (position & 7)));
    return isInBlock ? (this.blockStart + position) | 0 : this.ofSinglePosition(position);
  }

  /** NO_POSITION for a commit that the graph lacks. */
  positionOf(commit: Commit): number {
    return Math.max(this.keyOf(commit), NO_POSITION);
  }

  /** The index in `ids` of a commit that the graph lacks. */
  idIndexOf(commit: Commit): number {
    return ~this.keyOf(commit);
  }

  /** The commits that the graph lacks. */
  others(): Int32Array {
    return this.numbersOfIds.subarray(0, this.ids.size).filter((commit) => this.keyOf(commit) < 0);
  }

  /** Notes that a graph which has just been opened holds a commit. There must be no block yet. */
  place(commit: Commit, position: number): void {
    this.keys[commit] = position;
    this.numbersOfPositions.set(position, commit);
  }

  addBlock(size: number): void {
    this.ancestry.reserve(this.count + size + SPARE_COMMITS);
    this.metBefore = new Uint8Array((size >> 3) + 1);
    for (const position of this.numbersOfPositions.keys()) this.metBefore[position >> 3] |= 1 << (position & 7);
    this.blockStart = this.count | 0;
    this.blockSize = size | 0;
    this.count += size;
  }

  private ofSinglePosition(position: number): Commit {
    let commit = this.numbersOfPositions.get(position);
    if (commit === undefined) this.numbersOfPositions.set(position, (commit = this.next(position)));
    return commit;
  }

  private keyOf(commit: Commit): number {
    const offset = commit - this.blockStart;
    if (offset < 0) return this.keys[commit];
    return offset < this.blockSize ? offset : this.keys[commit - this.blockSize];
  }

  private next(key: number): Commit {
    const index = this.count - this.blockSize;
    if (index >= this.keys.length) this.keys = withRoomFor(this.keys, index + 1);
    this.keys[index] = key;
    this.ancestry.reserve(this.count + 1);
    return this.count++;
  }
}
