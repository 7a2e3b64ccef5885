// Fills a pack's table of facts for many objects at once. It visits them in the order of the pack, so that one read
// serves all those that lie close together.
//
// It passes over whatever is unusual, such as a large object or a wrong CRC-32. The ordinary reader takes those, if they
// are ever asked for. Each fact is entered as soon as its own object has been checked, so a read that fails halfway
// leaves the table with fewer facts, and never with a wrong one.
import { COST } from '../../base/break-even';
import { kernel } from '../kernel';
import type { Needs } from '../needs';
import { ObjectType } from '../object-type';
import { typesWithHeadsFor } from './fact-table';
import { HAS_HEAD, KIND_BITS, NUMBER_SHIFT, USUAL_ENTRY_SIZE } from './kernel-entry';
import type { Pack } from './pack';
import { OFFSET_DELTA } from './pack-file';

/** Reading through a gap this long takes about as long as another read. */
const LONGEST_GAP = 8 * 1024;
const LONGEST_READ = 64 * 1024;
const OBJECTS_BETWEEN_PROGRESS_REPORTS = 2048;

/** For each delta that has passed its check, by position: the offset of its base. */
type Bases = Map<number, number>;

export class BatchReader {
  constructor(private readonly pack: Pack) {}

  /** Reads the objects at these positions in the index. */
  readSome(positions: Int32Array, needs: Needs): void {
    const { facts, index } = this.pack;
    const bases: Bases = new Map();
    this.read(
      positions.filter((position) => facts.lacks(position, needs)),
      needs,
      bases,
    );
    if (bases.size * COST.objectHashed > index.ids.count * COST.offsetScanned) this.findTypesOfDeltas(bases);
  }

  /** Most deltas of a whole pack are trees and blobs, which no ref is likely to name, so their types are left out. */
  readAll(needs: Needs): void {
    const { facts, index } = this.pack;
    const positions = new Int32Array(index.ids.count);
    let count = 0;
    for (let position = 0; position < positions.length; position++)
      if (facts.lacks(position, needs)) positions[count++] = position;
    index.anticipate(count);
    this.read(positions.subarray(0, count), needs);
  }

  /**
   * A delta has its base's type, which can be believed only when each entry of the chain has passed its CRC-32. The index
   * has those by id and not by offset, so one pass over its offsets finds the bases of all the chains.
   */
  private findTypesOfDeltas(bases: Bases): void {
    const [file, { types }] = [this.pack.open(), this.pack.facts];
    const offsets = new Set<number>();
    for (const first of bases.values())
      for (let offset = first; offset !== 0 && !offsets.has(offset); offset = file.entryAt(offset).base)
        offsets.add(offset);

    const positions = this.pack.index.positionsOf(offsets);
    const unchecked = [...positions.values()].filter((position) => !types[position] && !bases.has(position));
    this.read(Int32Array.from(unchecked), 0, bases);

    // A base lies before its delta, and so before the base of any delta on that.
    for (const [position, offset] of [...bases].sort((a, b) => a[1] - b[1])) {
      const base = positions.get(offset);
      if (base !== undefined) types[position] ||= types[base];
    }
  }

  private read(positions: Int32Array, needs: Needs, bases?: Bases): void {
    if (positions.length === 0 || !this.pack.index.hasCrcs) return;
    // The keys of the sort have to be exact.
    const most = Math.floor(Number.MAX_SAFE_INTEGER / (this.pack.open().end + 1));
    for (let first = 0; first < positions.length; first += most) {
      const some = positions.subarray(first, first + most);
      const keys = this.sortByOffset(some);
      for (let done = 0; done < keys.length; done += OBJECTS_BETWEEN_PROGRESS_REPORTS) {
        this.pack.tools.progress('Reading objects', first + done, positions.length);
        this.readSorted(some, keys.subarray(done, done + OBJECTS_BETWEEN_PROGRESS_REPORTS), needs, bases);
      }
    }
  }

  /** Each key is `offset * count + place in positions`, so that the built-in sort of numbers does the work. */
  private sortByOffset(positions: Int32Array): Float64Array {
    const [{ index }, { end }, count] = [this.pack, this.pack.open(), positions.length];
    const keys = new Float64Array(count);
    for (let i = 0; i < count; i++) keys[i] = Math.min(index.offsetAt(positions[i]), end) * count + i;
    return keys.sort();
  }

  private readSorted(positions: Int32Array, keys: Float64Array, needs: Needs, bases?: Bases): void {
    const { facts, index, tools } = this.pack;
    const { file, end: entriesEnd } = this.pack.open();
    const [wasm, wanted, count] = [kernel(), typesWithHeadsFor(needs), positions.length];
    const input = wasm.inputBuffer(LONGEST_READ);
    let [start, end] = [0, 0];
    for (let i = 0; i < keys.length; i++) {
      const offset = Math.floor(keys[i] / count);
      const position = positions[keys[i] - offset * count];
      if (offset >= entriesEnd) break;
      if (offset + USUAL_ENTRY_SIZE > end && end < entriesEnd) {
        end = Math.min(endOfStretch(keys, i, count), entriesEnd);
        file.read(input, end - offset, (start = offset));
      }
      const crc = index.crcAt(position) ?? 0;
      const entry = wasm.input + offset - start;
      const result = wasm.exports.readEntry(entry, end - offset, crc, wanted, tools.hash.words, 0, 0);
      const kind = result & KIND_BITS;
      if (result & HAS_HEAD) facts.enterHead(position, needs);
      else if (kind === OFFSET_DELTA) bases?.set(position, offset - (result >>> NUMBER_SHIFT));
      else if (kind !== ObjectType.Missing) facts.types[position] = kind;
    }
  }
}

/** Where to end a read that starts at the entry `first`, so that it takes in the entries close behind. */
function endOfStretch(keys: Float64Array, first: number, count: number): number {
  const start = Math.floor(keys[first] / count);
  let last = start;
  for (let i = first + 1; i < keys.length; i++) {
    const offset = Math.floor(keys[i] / count);
    if (offset - last > LONGEST_GAP || offset + USUAL_ENTRY_SIZE - start > LONGEST_READ) break;
    last = offset;
  }
  return last + USUAL_ENTRY_SIZE;
}
