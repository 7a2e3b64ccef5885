// Reads many small objects in the order of their pack, with one read for those that lie close together.
//
// It passes over whatever is unusual, such as a delta or a wrong CRC, which is then read in the ordinary way. So it
// only makes answers quicker.
import { type Bytes, sliceBytes } from '../../base/bytes';
import { withRoomFor } from '../../base/typed-arrays';
import type { ReadableFile } from '../../system/open-files';
import { kernel } from '../kernel';
import type { PackIndex } from './pack-index';

/** Enough for a signed commit. */
const USUAL_ENTRY_SIZE = 1536;
/** Reading through a gap this long takes about as long as another read. */
const LONGEST_GAP = 8 * 1024;
const LONGEST_READ = 64 * 1024;
const ROOM_FOR_CONTENTS = 2 * 2 ** 20;
const [TYPE_BITS, IS_INFLATED] = [7, 8];

export class BatchReader {
  private contents: Buffer | undefined;
  /** By position in the index: the number of an object's slot in `bounds`, which has its start and end in `contents`. */
  private readonly slots = new Map<number, number>();
  private bounds = new Int32Array(0);
  private keys = new Float64Array(0);

  constructor(
    private readonly file: ReadableFile,
    private readonly index: PackIndex,
  ) {}

  /** Sets `types` for each object that passes its check, and keeps the content of those with a bit in `wantedTypes`. */
  read(positions: Int32Array, wantedTypes: number, types: Uint8Array): void {
    const wasm = kernel();
    const output = wasm.reserve(LONGEST_READ, ROOM_FOR_CONTENTS);
    const input = wasm.memoryAt(wasm.input, LONGEST_READ);
    const keys = this.sortByOffset(positions);
    const count = positions.length;
    const bounds = (this.bounds = withRoomFor(this.bounds, count * 2));
    this.slots.clear();
    let [start, end, filled] = [0, 0, 0];
    for (let i = 0; i < count; i++) {
      const offset = Math.floor(keys[i] / count);
      const position = positions[keys[i] - offset * count];
      if (offset >= this.file.size) break;
      if (offset + USUAL_ENTRY_SIZE > end && end < this.file.size) {
        end = this.endOfStretch(keys, i);
        this.file.read(input, end - offset, (start = offset));
      }
      const crc = this.index.crcAt(position) ?? 0;
      const result = wasm.exports.readEntry(
        wasm.input + offset - start,
        end - offset,
        crc,
        wantedTypes,
        output + filled,
        ROOM_FOR_CONTENTS - filled,
      );
      types[position] ||= result & TYPE_BITS;
      if (!(result & IS_INFLATED)) continue;
      this.slots.set(position, i * 2);
      bounds[i * 2] = filled;
      bounds[i * 2 + 1] = filled += result >>> 4;
    }
    if (filled > 0) wasm.copyOut(output, filled, (this.contents ??= Buffer.allocUnsafe(ROOM_FOR_CONTENTS)));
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
    const keys = (this.keys = withRoomFor(this.keys, count)).subarray(0, count);
    for (let i = 0; i < count; i++) keys[i] = this.index.offsetAt(positions[i]) * count + i;
    return keys.sort();
  }

  private endOfStretch(keys: Float64Array, first: number): number {
    const start = Math.floor(keys[first] / keys.length);
    let last = start;
    for (let i = first + 1; i < keys.length; i++) {
      const offset = Math.floor(keys[i] / keys.length);
      if (offset - last > LONGEST_GAP || offset + USUAL_ENTRY_SIZE - start > LONGEST_READ) break;
      last = offset;
    }
    return Math.min(last + USUAL_ENTRY_SIZE, this.file.size);
  }
}
