import type { Bytes } from '../../../format/bytes';
import { ChunkFile, verifiedChecksum } from '../../base/chunk-file';
import { damaged } from '../../base/failures';
import { readFile } from '../../base/files';
import { type HashAlgorithm, type ObjectId, readId } from '../../base/object-id';
import { memoryFile, readRange } from '../../base/open-files';
import type { SortedIds } from '../../base/sorted-ids';
import { Ancestry, type Commit, NO_COMMIT } from '../ancestry';
import { commitDataSize, EDGE_FLAG, HEADER_SIZE, NO_PARENT, SIGNATURE } from './graph-format';

export interface Layer {
  path: Bytes;
  checksum: Bytes;
  /** The number of commits in the layers below. */
  base: number;
  ids: SortedIds;
  data: DataView;
  extraEdges: DataView | undefined;
}

/**
 * A commit-graph, Git's or the cache's. It is verified and decoded whole when opened, so that damage shows before any
 * answer depends on it. Only topological levels are read: every file has them, whatever its generation version.
 */
export class StoredGraph {
  readonly count: number;
  readonly ancestry: Ancestry;

  private constructor(
    readonly layers: Layer[],
    private readonly hash: HashAlgorithm,
  ) {
    this.count = layers.reduce((sum, { ids }) => sum + ids.count, 0);
    this.ancestry = new Ancestry(this.count);
    for (const layer of layers) {
      decodeLayer(layer, hash, this.ancestry);
      checkGenerations(layer, this.ancestry);
    }
  }

  static empty(hash: HashAlgorithm): StoredGraph {
    return new StoredGraph([], hash);
  }

  /** A layer that has gone, as when Git merges a chain, ends the graph early: those below it are whole on their own. */
  static open(paths: Bytes[], hash: HashAlgorithm): StoredGraph {
    const layers: Layer[] = [];
    for (const path of paths) {
      const contents = readFile(path);
      if (!contents) break;
      layers.push(readLayer(path, contents, hash, layers));
    }
    return new StoredGraph(layers, hash);
  }

  find(id: ObjectId): Commit {
    const { layers } = this;
    for (let i = 0; i < layers.length; i++) {
      const position = layers[i].ids.search(id);
      if (position >= 0) return layers[i].base + position;
    }
    return NO_COMMIT;
  }

  idOf(commit: Commit, into: ObjectId): ObjectId {
    const { ids, base } = this.layerOf(commit);
    return ids.idAt(commit - base, into);
  }

  treeOf(commit: Commit, into: ObjectId): ObjectId {
    const { data, base } = this.layerOf(commit);
    return readId(data, (commit - base) * commitDataSize(this.hash), into);
  }

  private layerOf(commit: Commit): Layer {
    let i = this.layers.length - 1;
    while (this.layers[i].base > commit) i--;
    return this.layers[i];
  }
}

function readLayer(path: Bytes, contents: Buffer, hash: HashAlgorithm, below: Layer[]): Layer {
  const file = memoryFile(path, contents);
  const header = readRange(file, 0, HEADER_SIZE);
  if (!header.toString('latin1').startsWith(SIGNATURE))
    throw damaged(path, 'it is not a commit-graph of a known version');
  if (header[5] !== hash.version) throw damaged(path, "its hash function is not the repository's");
  const checksum = verifiedChecksum(file, hash);

  const chunks = new ChunkFile(file, hash, HEADER_SIZE, header[6]);
  const bases = chunks.optional('BASE')?.text('hex') ?? '';
  if (bases !== below.map((layer) => layer.checksum).join('')) throw damaged(path, 'it does not continue the chain');
  const ids = chunks.ids();
  const data = chunks.required('CDAT', ids.count * commitDataSize(hash)).load();
  const base = below.reduce((sum, layer) => sum + layer.ids.count, 0);
  return { path, checksum, base, ids, data, extraEdges: chunks.optional('EDGE')?.load() };
}

function decodeLayer(layer: Layer, hash: HashAlgorithm, ancestry: Ancestry): void {
  const { base, ids, data } = layer;
  const stride = commitDataSize(hash);
  const end = base + ids.count;
  let unusedEdges = (layer.extraEdges?.byteLength ?? 0) / 4;
  for (let commit = base, at = hash.size; commit < end; commit++, at += stride) {
    const first = data.getInt32(at);
    const second = data.getInt32(at + 4);
    const packed = data.getInt32(at + 8);
    ancestry.begin(commit, (packed & 3) * 2 ** 32 + data.getUint32(at + 12));
    ancestry.generation[commit] = packed >>> 2;
    if (first === NO_PARENT) continue;
    ancestry.addParent(commit, first);
    if (second === NO_PARENT) continue;
    if (second >= 0) ancestry.addParent(commit, second);
    else unusedEdges -= addExtraParents(layer, second ^ EDGE_FLAG, unusedEdges, commit, ancestry);
  }
}

function addExtraParents(
  { path, extraEdges }: Layer,
  index: number,
  most: number,
  commit: Commit,
  ancestry: Ancestry,
): number {
  for (
    let count = 1, at = index * 4;
    extraEdges && count <= most && at + 4 <= extraEdges.byteLength;
    count++, at += 4
  ) {
    const entry = extraEdges.getInt32(at);
    ancestry.addParent(commit, entry & ~EDGE_FLAG);
    if (entry & EDGE_FLAG) return count;
  }
  throw damaged(path, 'a list of parents has no end');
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
