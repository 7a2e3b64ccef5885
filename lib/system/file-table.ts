import { BreakEven, COST } from '../base/break-even';
import { viewOf } from '../base/bytes';
import { damaged } from '../base/failures';
import { endsEarly } from './files';
import { type ReadableFile, readPieces, readRange } from './open-files';
import { WordExcerpt } from './word-excerpt';

const PAGE_SIZE = 1536;
const PIECE_SIZE = 64 * 1024;
const LARGEST_WHOLE_TABLE = 2 ** 31 - 1;

/**
 * A table of big-endian words inside a file, such as the offsets in a pack index.
 *
 * The first lookups read one page each. Once they have paid for it, the whole table is loaded. If the lookups are known
 * beforehand, `keep` reads just their words.
 */
export class FileTable {
  /** Set once the table is in memory. */
  whole: DataView | undefined;
  private page: { bytes: Buffer; view: DataView } | undefined;
  private excerpt: WordExcerpt | undefined;
  private pageStart = 0;
  private pageEnd = 0;
  private readonly untilLoaded: BreakEven;

  constructor(
    readonly file: ReadableFile,
    readonly start: number,
    readonly size: number,
  ) {
    if (start + size > file.size) throw endsEarly(file.path);
    this.untilLoaded = new BreakEven(this.mayBeLoaded ? size * COST.byteLoaded : Infinity);
    if (file.contents) this.load();
  }

  /** Offsets into a loaded table are 32-bit integers. */
  get mayBeLoaded(): boolean {
    return this.size <= LARGEST_WHOLE_TABLE;
  }

  int32(offset: number): number {
    if (offset + 4 > this.size) throw damaged(this.file.path, 'an entry points outside its table');
    if (this.whole) return this.whole.getInt32(offset);
    const place = this.excerpt?.find(offset / 4) ?? -1;
    if (this.excerpt && place >= 0) return this.excerpt.words[place];
    if (this.page && offset >= this.pageStart && offset + 4 <= this.pageEnd)
      return this.page.view.getInt32(offset - this.pageStart);
    if (this.untilLoaded.spend(COST.pageRead)) return this.load().getInt32(offset);
    return this.readAround(offset).getInt32(offset - this.pageStart);
  }

  uint32(offset: number): number {
    return this.int32(offset) >>> 0;
  }

  uint64(offset: number): number {
    return this.uint32(offset) * 2 ** 32 + this.uint32(offset + 4);
  }

  anticipate(lookups: number): void {
    if (this.untilLoaded.spend(lookups * COST.pageRead)) this.load();
  }

  load(): DataView {
    return (this.whole ??= viewOf(readRange(this.file, this.start, this.size)));
  }

  /** Keeps the words at these ascending indexes, from one pass over the file. */
  keep(indexes: Int32Array): void {
    if (this.whole) return;
    const words = new Int32Array(indexes.length);
    let [i, start] = [0, 0];
    for (const piece of this.pieces(PIECE_SIZE)) {
      for (const view = viewOf(piece); i < indexes.length && indexes[i] * 4 < start + piece.length; i++)
        words[i] = view.getInt32(indexes[i] * 4 - start);
      start += piece.length;
    }
    this.excerpt = new WordExcerpt(this.size / 4, indexes, words);
  }

  /** Reads the table in pieces, each of which overwrites the piece before. */
  pieces(pieceSize: number): Iterable<Buffer> {
    return readPieces(this.file, this.start, this.size, pieceSize);
  }

  /** Like `pieces`, but a table that is in memory comes as a single piece. */
  *views(pieceSize: number): Generator<DataView> {
    if (this.whole) yield this.whole;
    else for (const piece of this.pieces(pieceSize)) yield viewOf(piece);
  }

  text(encoding: 'hex' | 'latin1'): string {
    return readRange(this.file, this.start, this.size).toString(encoding);
  }

  /** Centres the page on the offset, because a search may go on in either direction. */
  private readAround(offset: number): DataView {
    if (!this.page) {
      const bytes = Buffer.allocUnsafe(PAGE_SIZE);
      this.page = { bytes, view: viewOf(bytes) };
    }
    const start = (this.pageStart = this.pageEnd = Math.max(0, offset - PAGE_SIZE / 2));
    const end = Math.min(this.size, start + PAGE_SIZE);
    this.file.read(this.page.bytes, end - start, this.start + start);
    this.pageEnd = end;
    return this.page.view;
  }
}
