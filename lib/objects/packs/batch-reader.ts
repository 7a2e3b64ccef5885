// Reads many small objects in the order of their pack, with one read for those that lie close together.
//
// It passes over whatever is unusual, such as a large object or a wrong CRC, which is then read in the ordinary way. So it
// only makes answers quicker.
import { type Bytes, sliceBytes } from '../../base/bytes';
import { withRoomFor } from '../../base/typed-arrays';
import type { ReadableFile } from '../../system/open-files';
import { kernel } from '../kernel';
import { HAS_HEAD, HAS_TEXT, KIND_BITS, NUMBER_SHIFT, USUAL_ENTRY_SIZE } from './kernel-entry';
import type { PackFacts } from './pack-facts';
import { OFFSET_DELTA, type PackTools } from './pack-file';
import type { PackIndex } from './pack-index';

/** Reading through a gap this long takes about as long as another read. */
const LONGEST_GAP = 8 * 1024;
const LONGEST_READ = 64 * 1024;
const ROOM_FOR_CONTENTS = 2 * 2 ** 20;
const OBJECTS_BETWEEN_PROGRESS_REPORTS = 2048;

export class BatchReader {
  private contents: Buffer | undefined;
  /** By position in the index: the number of an object's slot in `bounds`, which has its start and end in `contents`. */
  private slots = new Map<number, number>();
  private bounds = new Int32Array(0);

  constructor(
    private readonly file: ReadableFile,
    private readonly index: PackIndex,
    private readonly facts: PackFacts,
    private readonly tools: PackTools,
  ) {}

  /**
   * Records the facts of each object that passes its check, and for a delta, the offset of its base in `bases`. Of a
   * long list, only the last texts are kept.
   */
  read(positions: Int32Array, wanted: number, bases?: Map<number, number>): void {
    // The keys of the sort have to be exact.
    const most = Math.floor(Number.MAX_SAFE_INTEGER / (this.file.size + 1));
    for (let first = 0; first < positions.length; first += most) {
      const some = positions.subarray(first, first + most);
      const keys = this.sortByOffset(some);
      for (let done = 0; done < keys.length; done += OBJECTS_BETWEEN_PROGRESS_REPORTS) {
        if (done > 0) this.tools.progress('Reading objects', first + done, positions.length);
        this.readSorted(some, keys.subarray(done, done + OBJECTS_BETWEEN_PROGRESS_REPORTS), wanted, bases);
      }
    }
  }

  /** Undefined unless the last batch inflated the object. */
  textAt(position: number): Bytes | undefined {
    const slot = this.slots.get(position);
    return slot === undefined || !this.contents
      ? undefined
      : sliceBytes(this.contents, this.bounds[slot], this.bounds[slot + 1]);
  }

  /** Each key is `offset * count + place in positions`, so that the built-in sort of numbers does the work. */
  private sortByOffset(positions: Int32Array): Float64Array {
    const count = positions.length;
    const keys = new Float64Array(count);
    for (let i = 0; i < count; i++) keys[i] = Math.min(this.index.offsetAt(positions[i]), this.file.size) * count + i;
    return keys.sort();
  }

  private readSorted(positions: Int32Array, keys: Float64Array, wanted: number, bases?: Map<number, number>): void {
    const { file, facts } = this;
    const wasm = kernel();
    const output = wasm.reserve(LONGEST_READ, ROOM_FOR_CONTENTS);
    const input = wasm.memoryAt(wasm.input, LONGEST_READ);
    const count = positions.length;
    const bounds = (this.bounds = withRoomFor(this.bounds, keys.length * 2));
    // The texts become visible only once they are all in `contents`, in case a read fails before that.
    const slots = new Map<number, number>();
    this.slots.clear();
    let [start, end, filled] = [0, 0, 0];
    for (let i = 0; i < keys.length; i++) {
      const offset = Math.floor(keys[i] / count);
      const position = positions[keys[i] - offset * count];
      if (offset >= file.size) break;
      if (offset + USUAL_ENTRY_SIZE > end && end < file.size) {
        end = this.endOfStretch(keys, i, count);
        file.read(input, end - offset, (start = offset));
      }
      const result = wasm.exports.readEntry(
        wasm.input + offset - start,
        end - offset,
        this.index.crcAt(position) ?? 0,
        wanted,
        this.tools.hash.words,
        output + filled,
        ROOM_FOR_CONTENTS - filled,
      );
      if ((result & KIND_BITS) !== OFFSET_DELTA) facts.types[position] ||= result & KIND_BITS;
      else bases?.set(position, offset - (result >>> NUMBER_SHIFT));
      if (result & HAS_HEAD) facts.recordDates(position);
      if (!(result & HAS_TEXT)) continue;
      slots.set(position, i * 2);
      bounds[i * 2] = filled;
      bounds[i * 2 + 1] = filled += result >>> NUMBER_SHIFT;
    }
    if (filled > 0) wasm.copyOut(output, filled, (this.contents ??= Buffer.allocUnsafe(ROOM_FOR_CONTENTS)));
    this.slots = slots;
  }

  private endOfStretch(keys: Float64Array, first: number, count: number): number {
    const start = Math.floor(keys[first] / count);
    let last = start;
    for (let i = first + 1; i < keys.length; i++) {
      const offset = Math.floor(keys[i] / count);
      if (offset - last > LONGEST_GAP || offset + USUAL_ENTRY_SIZE - start > LONGEST_READ) break;
      last = offset;
    }
    return Math.min(last + USUAL_ENTRY_SIZE, this.file.size);
  }
}
