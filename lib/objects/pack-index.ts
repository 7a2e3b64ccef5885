import { type Bytes, viewOf } from '../../format/bytes';
import { damaged } from '../base/failures';
import { FileTable } from '../base/file-table';
import type { HashAlgorithm } from '../base/object-id';
import { type FilePool, type ReadableFile, readRange } from '../base/open-files';
import { countIds, FANOUT_SIZE, SortedIds } from '../base/sorted-ids';
import { partitionPoint } from '../base/typed-arrays';

const VERSION_2_MAGIC = 0xff744f63;
const REVERSE_INDEX_HEADER = 12;

/** With its top bit set, an offset is the number of an entry in a table of 64-bit ones. */
export const widenOffset = (offset: number, large: FileTable | undefined): number =>
  large && offset >= 2 ** 31 ? large.uint64((offset - 2 ** 31) * 8) : offset;

/** A pack's `.idx` file, version 1 or 2. */
export class PackIndex {
  readonly ids: SortedIds;
  private readonly offsets: FileTable;
  private readonly offsetStride: number;
  private readonly largeOffsets: FileTable | undefined;
  private inPackOrder: ((rank: number) => number) | undefined;

  constructor(
    private readonly file: ReadableFile,
    private readonly hash: HashAlgorithm,
    private readonly pool: FilePool,
  ) {
    const head = readRange(file, 0, 8 + FANOUT_SIZE);
    const headerSize = head.readUInt32BE(0) === VERSION_2_MAGIC ? 8 : 0;
    if (headerSize && head.readUInt32BE(4) !== 2)
      throw damaged(file.path, `its version ${head.readUInt32BE(4)} is unknown`);
    const fanout = viewOf(head.subarray(headerSize));
    const count = countIds(fanout);
    const start = headerSize + FANOUT_SIZE;
    const spare = file.size - start - count * (hash.size + (headerSize ? 8 : 4)) - 2 * hash.size;
    if (spare < 0 || spare > (headerSize ? count * 8 : 0)) throw damaged(file.path, 'it has the wrong size');

    if (headerSize) {
      const offsetsAt = start + count * (hash.size + 4);
      this.ids = new SortedIds(fanout, new FileTable(file, start, count * hash.size), hash.size);
      this.offsets = new FileTable(file, offsetsAt, count * 4);
      this.offsetStride = 4;
      this.largeOffsets = new FileTable(file, offsetsAt + count * 4, spare);
    } else {
      this.offsetStride = 4 + hash.size;
      this.ids = new SortedIds(
        fanout,
        new FileTable(file, start + 4, count * this.offsetStride),
        hash.size,
        this.offsetStride,
      );
      this.offsets = new FileTable(file, start, count * this.offsetStride);
    }
  }

  offsetAt(position: number): number {
    return widenOffset(this.offsets.uint32(position * this.offsetStride), this.largeOffsets);
  }

  /** The position of the first object at or after `offset` in the pack. */
  positionFrom(offset: number): number | undefined {
    const positionOf = (this.inPackOrder ??= this.readReverseIndex() ?? this.buildReverseIndex());
    const rank = partitionPoint(this.ids.count, (i) => this.offsetAt(positionOf(i)) < offset);
    return rank < this.ids.count ? positionOf(rank) : undefined;
  }

  private readReverseIndex(): ((rank: number) => number) | undefined {
    const path: Bytes = this.file.path.replace(/idx$/, 'rev');
    const [file, size] = [this.pool.open(path), this.ids.count * 4];
    if (file?.size !== REVERSE_INDEX_HEADER + size + 2 * this.hash.size) return undefined;
    const table = new FileTable(file, REVERSE_INDEX_HEADER, size);
    return (rank) => table.uint32(rank * 4);
  }

  private buildReverseIndex(): (rank: number) => number {
    const offsets = new Float64Array(this.ids.count).map((_, position) => this.offsetAt(position));
    const ascending = offsets.toSorted();
    const positions = new Uint32Array(offsets.length);
    offsets.forEach((offset, position) => {
      positions[partitionPoint(ascending.length, (rank) => ascending[rank] < offset)] = position;
    });
    return (rank) => positions[rank];
  }
}
