import { viewOf } from '../base/bytes';
import { partitionPoint } from '../base/typed-arrays';
import type { ReadableFile } from './open-files';

/** A file no larger than this is taken whole at its second read. */
const LARGEST_READ = 256 * 1024;
/** Reading through a gap this long takes about as long as another read. */
const LONGEST_GAP = 6 * 1024;

/**
 * A buffered view of a file with adaptive read-ahead: small after a seek, and doubling while reads are sequential. It
 * can also read many scattered places at once, in the order of the file.
 */
export class FileWindow {
  bytes: Buffer = NO_BYTES;
  view: DataView = NO_VIEW;
  /** The file position of `bytes[0]`. */
  start = 0;
  /** Where the bytes that are in view end. */
  length = 0;
  /** And where they begin, which is 0 except in a preloaded stretch. */
  private first = 0;
  private readAhead: number;
  private readonly own = new Room();
  private readonly preloaded = new Room();
  /** Each preloaded stretch has a position in the file, and an index in `preloaded`; one more index ends the last. */
  private positions: number[] = [];
  private indexes: number[] = [];

  constructor(
    readonly file: ReadableFile,
    private readonly smallestRead = 512,
  ) {
    this.readAhead = smallestRead;
  }

  /** Brings `count` bytes from `position` into view, or all that the file has, and returns their index in `bytes`. */
  show(position: number, count: number): number {
    const index = position - this.start;
    const wanted = Math.min(count, this.file.size - position);
    if (index >= this.first && index + wanted <= this.length) return index;
    if (!this.showPreloaded(position, wanted)) this.read(position, count);
    return position - this.start;
  }

  /** Reads `size` bytes at each of the ascending positions, with one read for those that are close together. */
  preload(positions: Float64Array, size: number): void {
    const { file, preloaded } = this;
    if (file.size <= LARGEST_READ) return;
    const stretches: { start: number; end: number }[] = [];
    for (let i = 0, last = 0; i < positions.length; i = ++last) {
      while (last + 1 < positions.length && positions[last + 1] - positions[last] <= size + LONGEST_GAP) last++;
      const end = Math.min(positions[last] + size, file.size);
      // A lone position gains nothing, and may turn out not to be needed.
      if (last > i && positions[i] < end) stretches.push({ start: positions[i], end });
    }
    this.positions = [];
    this.indexes = [0];
    this.first = this.length = 0;
    preloaded.reserve(stretches.reduce((sum, { start, end }) => sum + end - start, 0));
    for (const { start, end } of stretches) {
      const index = this.indexes[this.positions.length];
      file.read(preloaded.bytes.subarray(index), end - start, start);
      this.positions.push(start);
      this.indexes.push(index + end - start);
    }
  }

  private showPreloaded(position: number, count: number): boolean {
    const { positions, indexes } = this;
    if (positions.length === 0) return false;
    const stretch = partitionPoint(positions.length, (i) => positions[i] <= position) - 1;
    if (stretch < 0 || position + count - positions[stretch] > indexes[stretch + 1] - indexes[stretch]) return false;
    this.look(this.preloaded, positions[stretch] - indexes[stretch], indexes[stretch], indexes[stretch + 1]);
    return true;
  }

  private read(position: number, count: number): void {
    const { size } = this.file;
    const index = position - this.start;
    const isSequential = index >= this.first && index <= this.length + this.smallestRead;
    this.readAhead = isSequential ? Math.min(this.readAhead * 2, LARGEST_READ) : this.smallestRead;
    const takesAll = size <= LARGEST_READ && this.length > 0 && position <= size;
    const start = takesAll ? 0 : position;
    const length = takesAll ? size : Math.max(0, Math.min(Math.max(count, this.readAhead), size - position));
    this.own.reserve(length);
    this.length = 0;
    this.file.read(this.own.bytes, length, start);
    this.look(this.own, start, 0, length);
  }

  private look({ bytes, view }: Room, start: number, first: number, length: number): void {
    this.bytes = bytes;
    this.view = view;
    this.start = start;
    this.first = first;
    this.length = length;
  }
}

const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = viewOf(NO_BYTES);

/** A buffer that is used again and again. */
class Room {
  bytes: Buffer = NO_BYTES;
  view: DataView = NO_VIEW;

  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.bytes = Buffer.allocUnsafe(Math.max(size, this.bytes.length * 2));
    this.view = viewOf(this.bytes);
  }
}
