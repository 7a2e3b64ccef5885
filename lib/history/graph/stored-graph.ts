import type { Bytes } from '../../base/bytes';
import { quietly } from '../../base/failures';
import { type HashAlgorithm, type ObjectId, readId } from '../../base/object-id';
import { readFile } from '../../system/files';
import { memoryFile, openSnapshot, type ReadableFile } from '../../system/open-files';
import { Ancestry, type Commit, NO_COMMIT } from '../ancestry';
import { commitDataSize } from './graph-format';
import { commitsIn, decodeLayer, type Layer, readLayer } from './graph-layer';

/**
 * A commit-graph, Git's or the cache's. It is verified and decoded whole when opened, so that damage shows before any
 * answer depends on it. Only topological levels are read: every file has them, whatever its generation version.
 */
export class StoredGraph {
  readonly count: number;
  readonly ancestry: Ancestry;
  private readonly reread = new Map<Layer, DataView | undefined>();

  private constructor(
    readonly layers: Layer[],
    private readonly hash: HashAlgorithm,
  ) {
    this.count = commitsIn(layers);
    this.ancestry = new Ancestry(this.count);
    for (const layer of layers) decodeLayer(layer, hash, this.ancestry);
  }

  static empty(hash: HashAlgorithm): StoredGraph {
    return new StoredGraph([], hash);
  }

  /** A layer that has gone, as when Git merges a chain, ends the graph early: those below it are whole on their own. */
  static open(paths: Bytes[], hash: HashAlgorithm): StoredGraph {
    const files: ReadableFile[] = [];
    const layers: Layer[] = [];
    try {
      for (const path of paths) {
        const file = openSnapshot(path);
        if (!file) break;
        files.push(file);
        layers.push(readLayer(file, hash, layers));
      }
      return new StoredGraph(layers, hash);
    } finally {
      for (const file of files) file.close();
    }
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

  /** Trees are half of a graph and only the cache's writer needs them, so they are read again. The file may be gone. */
  treeOf(commit: Commit, into: ObjectId): ObjectId | undefined {
    const layer = this.layerOf(commit);
    if (!this.reread.has(layer)) this.reread.set(layer, this.readDataAgain(layer));
    const data = this.reread.get(layer);
    return data && readId(data, (commit - layer.base) * commitDataSize(this.hash), into);
  }

  private readDataAgain(layer: Layer): DataView | undefined {
    const below = this.layers.slice(0, this.layers.indexOf(layer));
    const now = quietly(() => {
      const contents = readFile(layer.path);
      return contents && readLayer(memoryFile(layer.path, contents), this.hash, below);
    });
    return now?.checksum === layer.checksum ? now.data.load() : undefined;
  }

  private layerOf(commit: Commit): Layer {
    let i = this.layers.length - 1;
    while (this.layers[i].base > commit) i--;
    return this.layers[i];
  }
}
