import { viewOf } from '../../format/bytes';
import { damaged } from './failures';
import { type ReadableFile, readRange } from './open-files';

const PAGE_SIZE = 1024;
/** Reading one page takes about as long as this many bytes of one large read. */
const BYTES_WORTH_A_PAGE = 8 * 1024;
const LARGEST_WHOLE_TABLE = 2 ** 31 - 1;
const MOST_PAGES = 2 ** 16;

/** A stretch of big-endian words in a file: read by pages for a few lookups, and whole once that is cheaper. */
export class FileTable {
  /** Set once the table is in memory. */
  whole: DataView | undefined;
  private readonly pages = new Map<number, DataView>();

  constructor(
    readonly file: ReadableFile,
    private readonly start: number,
    readonly size: number,
  ) {
    if (start + size > file.size) throw damaged(file.path, 'it ends too early');
    if (file.contents) this.load();
  }

  /** `offset` is a multiple of four. */
  int32(offset: number): number {
    if (offset + 4 > this.size) throw damaged(this.file.path, 'an entry points outside its table');
    if (this.whole) return this.whole.getInt32(offset);
    const within = offset % PAGE_SIZE;
    return (this.pages.get(offset - within) ?? this.readPage(offset - within)).getInt32(within);
  }

  uint32(offset: number): number {
    return this.int32(offset) >>> 0;
  }

  uint64(offset: number): number {
    return this.uint32(offset) * 2 ** 32 + this.uint32(offset + 4);
  }

  load(): DataView {
    this.pages.clear();
    return (this.whole ??= viewOf(readRange(this.file, this.start, this.size)));
  }

  text(encoding: 'hex' | 'latin1'): string {
    return readRange(this.file, this.start, this.size).toString(encoding);
  }

  private readPage(offset: number): DataView {
    const page = viewOf(readRange(this.file, this.start + offset, Math.min(PAGE_SIZE, this.size - offset)));
    if (this.pages.size * BYTES_WORTH_A_PAGE >= this.size && this.size <= LARGEST_WHOLE_TABLE) this.load();
    else if (this.pages.size === MOST_PAGES) this.pages.clear();
    else this.pages.set(offset, page);
    return page;
  }
}
