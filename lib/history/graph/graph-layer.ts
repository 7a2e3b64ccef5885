// Reading one file of a commit-graph. Commits are numbered in id order, on from those of the layers below. A layer that
// decodes has the right checksum, continues its chain and has no cycle.
import { type Bytes, viewOf } from '../../base/bytes';
import { damaged } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { verifiedChecksum } from '../../objects/checksums';
import { ChunkFile } from '../../objects/chunk-file';
import type { SortedIds } from '../../objects/sorted-ids';
import type { FileTable } from '../../system/file-table';
import { type ReadableFile, readRange } from '../../system/open-files';
import type { Ancestry, Commit } from '../ancestry';
import { commitDataSize, EDGE_FLAG, HEADER_SIZE, NO_PARENT, SIGNATURE } from './graph-format';

const COMMITS_PER_PIECE = 4096;

export interface Layer {
  path: Bytes;
  checksum: Bytes;
  /** The number of commits in the layers below. */
  base: number;
  ids: SortedIds;
  /** Readable only while the file is open. */
  data: FileTable;
  extraEdges: DataView | undefined;
  /** A graph keeps 34 bits of a date. A longer one overflows the corrected dates, where the file has those. */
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

export function readLayer(file: ReadableFile, hash: HashAlgorithm, below: Layer[]): Layer {
  const { path } = file;
  const chunks = chunksOf(file, hash);
  const checksum = verifiedChecksum(file, hash);
  const bases = chunks.optional('BASE')?.text('hex') ?? '';
  if (bases !== below.map((layer) => layer.checksum).join('')) throw damaged(path, 'it does not continue the chain');
  const ids = chunks.ids().load();
  const data = chunks.required('CDAT', ids.count * commitDataSize(hash));
  const mayHaveCutDates = !chunks.optional('GDA2') || chunks.optional('GDO2') !== undefined;
  return {
    path,
    checksum,
    base: commitsIn(below),
    ids,
    data,
    extraEdges: chunks.optional('EDGE')?.load(),
    mayHaveCutDates,
  };
}

export function decodeLayer(layer: Layer, hash: HashAlgorithm, ancestry: Ancestry): void {
  const decoder = new LayerDecoder(layer, ancestry);
  for (const piece of layer.data.pieces(COMMITS_PER_PIECE * commitDataSize(hash)))
    decoder.decode(viewOf(piece), hash.size, commitDataSize(hash));
  checkGenerations(layer, ancestry);
}

class LayerDecoder {
  private next: Commit;
  /** Lists that overlap could otherwise make far more parents than the file has bytes. */
  private unusedEdges: number;

  constructor(
    private readonly layer: Layer,
    private readonly ancestry: Ancestry,
  ) {
    this.next = layer.base;
    this.unusedEdges = (layer.extraEdges?.byteLength ?? 0) / 4;
  }

  decode(data: DataView, treeSize: number, stride: number): void {
    const { ancestry } = this;
    for (let at = treeSize, end = data.byteLength; at < end; at += stride) {
      const commit = this.next++;
      const first = data.getInt32(at);
      const second = data.getInt32(at + 4);
      const packed = data.getInt32(at + 8);
      ancestry.begin(commit, (packed & 3) * 2 ** 32 + data.getUint32(at + 12));
      ancestry.generation[commit] = packed >>> 2;
      if (first === NO_PARENT) continue;
      ancestry.addParent(commit, first);
      if (second === NO_PARENT) continue;
      if (second >= 0) ancestry.addParent(commit, second);
      else this.addExtraParents(commit, second ^ EDGE_FLAG);
    }
  }

  private addExtraParents(commit: Commit, index: number): void {
    const { path, extraEdges } = this.layer;
    for (let at = index * 4; extraEdges && this.unusedEdges-- > 0 && at + 4 <= extraEdges.byteLength; at += 4) {
      const entry = extraEdges.getInt32(at);
      this.ancestry.addParent(commit, entry & ~EDGE_FLAG);
      if (entry & EDGE_FLAG) return;
    }
    throw damaged(path, 'a list of parents has no end');
  }
}

/** Walks rely on this: it rules out cycles and parents outside the graph. The oldest files have no generations. */
function checkGenerations({ path, base, ids }: Layer, { firstEdge, endEdge, parents, generation }: Ancestry): void {
  const end = base + ids.count;
  for (let commit = base; commit < end; commit++)
    for (let edge = firstEdge[commit]; edge < endEdge[commit]; edge++) {
      const parent = parents[edge];
      if (parent < 0 || parent >= end) throw damaged(path, 'a parent lies outside the graph');
      if (generation[commit] !== 0 && (generation[parent] === 0 || generation[parent] >= generation[commit]))
        throw damaged(path, 'its generations are out of order');
    }
}
