// Reads one layer of a commit-graph, which is one file. Its commits are numbered in the order of their ids, starting
// after those of the layers below. Decoding succeeds only if the checksum is right, the layer was written on top of the
// layers below, and its commits form no cycle.
import { type Bytes, viewOf } from '../../base/bytes';
import { damaged } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { newDigest, storedChecksum } from '../../objects/checksums';
import { ChunkFile } from '../../objects/chunk-file';
import type { SortedIds } from '../../objects/sorted-ids';
import type { FileTable } from '../../system/file-table';
import { type OpenedFile, openSnapshot, type ReadableFile, readPieces, readRange } from '../../system/open-files';
import { type Ancestry, type Commit, NO_COMMIT } from '../ancestry';
import { commitDataSize, EDGE_FLAG, HEADER_SIZE, NO_PARENT, SIGNATURE } from './graph-format';

const COMMITS_PER_PIECE = 4096;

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

/** Verifies the file and decodes its commits in one pass. If that fails, `ancestry` is left unusable. */
export function decodeLayer(layer: Layer, hash: HashAlgorithm, below: Layer[], ancestry: Ancestry): void {
  const { file, data } = layer;
  const digest = newDigest(hash);
  const pieceSize = COMMITS_PER_PIECE * commitDataSize(hash);
  const digestRange = (start: number, end: number): void => {
    for (const piece of readPieces(file, start, end - start, pieceSize)) digest.update(piece);
  };
  const decoder = new LayerDecoder(layer, ancestry);
  digestRange(0, data.start);
  for (const piece of data.pieces(pieceSize)) {
    digest.update(piece);
    decoder.decode(viewOf(piece), hash.size, commitDataSize(hash));
  }
  digestRange(data.start + data.size, file.size - hash.size);

  if (digest.digest('hex') !== layer.checksum) throw damaged(file.path, 'its checksum is wrong');
  if (layer.bases !== below.map(({ checksum }) => checksum).join(''))
    throw damaged(file.path, 'it does not continue the chain');
  // Walks rely on the order of generations, and it rules out cycles. The oldest files have no generations.
  const descends = (): boolean => ancestry.generationsDescend(layer.base, layer.base + layer.ids.count);
  const fault = decoder.fault ?? (descends() ? undefined : 'its generations are out of order');
  if (fault) throw damaged(file.path, fault);
}

class LayerDecoder {
  /**
   * What is wrong with the contents. A wrong checksum is reported in preference, since damage is the likelier cause.
   */
  fault: Bytes | undefined;
  private next: Commit;
  private readonly end: Commit;
  private readonly extraEdges: DataView | undefined;
  /** Lists that overlap could otherwise make far more parents than the file has bytes. */
  private unusedEdges: number;

  constructor(
    layer: Layer,
    private readonly ancestry: Ancestry,
  ) {
    this.next = layer.base;
    this.end = layer.base + layer.ids.count;
    this.extraEdges = layer.extraEdges?.load();
    this.unusedEdges = (this.extraEdges?.byteLength ?? 0) / 4;
  }

  decode(data: DataView, treeSize: number, stride: number): void {
    const { ancestry } = this;
    let commit = this.next;
    for (let at = treeSize, end = data.byteLength; at < end; at += stride, commit++) {
      const first = this.parentAt(data.getInt32(at));
      const second = first === NO_COMMIT ? NO_PARENT : data.getInt32(at + 4);
      const packed = data.getInt32(at + 8);
      if (second >= 0) ancestry.setParents(commit, first, this.parentAt(second));
      else ancestry.setAllParents(commit, [first, ...this.extraParents(second ^ EDGE_FLAG)]);
      ancestry.setGeneration(commit, packed >>> 2);
      ancestry.setDate(commit, (packed & 3) * 2 ** 32 + data.getUint32(at + 12));
    }
    this.next = commit;
  }

  private parentAt(position: number): Commit {
    if (position >= 0 && position < this.end) return position;
    if (position !== NO_PARENT) this.fault = 'a parent lies outside the graph';
    return NO_COMMIT;
  }

  private extraParents(index: number): Commit[] {
    const { extraEdges } = this;
    const parents: Commit[] = [];
    for (let at = index * 4; extraEdges && this.unusedEdges-- > 0 && at + 4 <= extraEdges.byteLength; at += 4) {
      const entry = extraEdges.getInt32(at);
      parents.push(this.parentAt(entry & ~EDGE_FLAG));
      if (entry & EDGE_FLAG) return parents;
    }
    this.fault = 'a list of parents has no end';
    return [];
  }
}
