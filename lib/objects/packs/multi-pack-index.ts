import type { Bytes } from '../../base/bytes';
import { damaged } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import type { FileTable } from '../../system/file-table';
import { exists, readText } from '../../system/files';
import { type ReadableFile, readRange } from '../../system/open-files';
import { ChunkFile } from '../chunk-file';
import type { SortedIds } from '../sorted-ids';
import { widenOffset } from './pack-index';

const HEADER_SIZE = 12;

/** The single multi-pack index of a pack directory, or else the layers of its chain. */
export function multiPackIndexPaths(packDirectory: Bytes): Bytes[] {
  const single = `${packDirectory}/multi-pack-index`;
  if (exists(single)) return [single];
  const layers = readText(`${single}.d/multi-pack-index-chain`)?.match(/[\da-f]+/g) ?? [];
  return layers.map((checksum) => `${single}.d/multi-pack-index-${checksum}.midx`);
}

/** One index over several packs. A layer of a chain numbers its packs on its own, so each stands alone. */
export class MultiPackIndex {
  readonly ids: SortedIds;
  /** File names without `.idx`. */
  readonly packNames: Bytes[];
  private readonly entries: FileTable;
  private readonly largeOffsets: FileTable | undefined;

  constructor(file: ReadableFile, hash: HashAlgorithm) {
    const header = readRange(file, 0, HEADER_SIZE);
    if (!/^MIDX[\x01\x02]/.test(header.toString('latin1')) || header[5] !== hash.version)
      throw damaged(file.path, 'it is not a multi-pack index of a known version');
    const chunks = new ChunkFile(file, hash, HEADER_SIZE, header[6]);
    this.ids = chunks.ids();
    this.entries = chunks.required('OOFF', this.ids.count * 8);
    this.largeOffsets = chunks.optional('LOFF');
    const names = chunks.required('PNAM').text('latin1').split('\0').filter(Boolean);
    if (names.length !== header.readUInt32BE(8)) throw damaged(file.path, 'it miscounts its packs');
    this.packNames = names.map((name) => name.replace(/\.idx$/, ''));
  }

  packNumberAt(position: number): number {
    const number = this.entries.uint32(position * 8);
    if (number >= this.packNames.length) throw damaged(this.entries.file.path, 'an entry names no pack');
    return number;
  }

  offsetAt(position: number): number {
    return widenOffset(this.entries.uint32(position * 8 + 4), this.largeOffsets);
  }
}
