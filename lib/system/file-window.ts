import { viewOf } from '../base/bytes';
import type { ReadableFile } from './open-files';

/** A file no larger than this is taken whole at its second read. */
const LARGEST_READ = 256 * 1024;

/** A buffered view of a file with adaptive read-ahead: small after a seek, and doubling while reads are sequential. */
export class FileWindow {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = viewOf(this.bytes);
  /** The file position of `bytes[0]`. */
  start = 0;
  /** How much of `bytes` is filled. */
  length = 0;
  private readAhead: number;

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
    // `| 0` keeps indexes small integers to V8, whatever the type of a position was.
    if (index >= 0 && index + wanted <= this.length) return index | 0;

    const { size } = this.file;
    const isSequential = index >= 0 && index <= this.length + this.smallestRead;
    this.readAhead = isSequential ? Math.min(this.readAhead * 2, LARGEST_READ) : this.smallestRead;
    const takesAll = size <= LARGEST_READ && this.length > 0 && position <= size;
    const start = takesAll ? 0 : position;
    const length = takesAll ? size : Math.max(0, Math.min(Math.max(count, this.readAhead), size - position));
    if (length > this.bytes.length) {
      this.bytes = Buffer.allocUnsafe(length);
      this.view = viewOf(this.bytes);
    }
    this.length = 0;
    this.file.read(this.bytes, length, start);
    this.start = start;
    this.length = length | 0;
    return (position - start) | 0;
  }
}
