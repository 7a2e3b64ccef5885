// Opens the layers of a commit-graph. Each is one file, whose commits have positions in the order of their ids, starting
// after those of the layers below.
import type { Bytes } from '../../base/bytes';
import { damaged } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { storedChecksum } from '../../objects/checksums';
import { ChunkFile } from '../../objects/chunk-file';
import type { SortedIds } from '../../objects/sorted-ids';
import type { FileTable } from '../../system/file-table';
import { type OpenedFile, openSnapshot, type ReadableFile, readRange } from '../../system/open-files';
import { commitDataSize, HEADER_SIZE, SIGNATURE } from './graph-format';

export interface Layer {
  file: OpenedFile;
  checksum: Bytes;
  /** The checksums of the layers that it was written on, run together. */
  bases: Bytes;
  /** The number of commits in the layers below. */
  base: number;
  ids: SortedIds;
  data: FileTable;
  extraEdges: FileTable | undefined;
  /** A graph stores 34 bits of a date. False only if the file's corrected commit dates show that no date was longer. */
  mayHaveCutDates: boolean;
}

export const commitsIn = (layers: Layer[]): number => layers.reduce((sum, { ids }) => sum + ids.count, 0);

export function chunksOf(file: ReadableFile, hash: HashAlgorithm): ChunkFile {
  const header = readRange(file, 0, HEADER_SIZE);
  if (!header.toString('latin1').startsWith(SIGNATURE))
    throw damaged(file.path, 'it is not a commit-graph of a known version');
  if (header[5] !== hash.version) throw damaged(file.path, "its hash function is not the repository's");
  return new ChunkFile(file, hash, HEADER_SIZE, header[6]);
}

/** A layer that has gone, as when Git merges a chain, ends the graph early: those below it are whole on their own. */
export function openLayers(paths: Bytes[], hash: HashAlgorithm): Layer[] {
  const layers: Layer[] = [];
  let file: OpenedFile | undefined;
  try {
    for (let i = 0; i < paths.length && (file = openSnapshot(paths[i])); i++)
      layers.push(readLayer(file, hash, layers));
    return layers;
  } catch (error) {
    file?.close();
    closeLayers(layers);
    throw error;
  }
}

export function closeLayers(layers: Layer[]): void {
  for (const { file } of layers) file.close();
}

/** Reads only the table of contents, and verifies nothing. */
function readLayer(file: OpenedFile, hash: HashAlgorithm, below: Layer[]): Layer {
  const chunks = chunksOf(file, hash);
  const ids = chunks.ids();
  return {
    file,
    checksum: storedChecksum(file, hash),
    bases: chunks.optional('BASE')?.text('hex') ?? '',
    base: commitsIn(below),
    ids,
    data: chunks.required('CDAT', ids.count * commitDataSize(hash)),
    extraEdges: chunks.optional('EDGE'),
    mayHaveCutDates: !chunks.optional('GDA2') || chunks.optional('GDO2') !== undefined,
  };
}
