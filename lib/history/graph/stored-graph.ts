import type { IdBatch } from '../../base/id-batch';
import type { HashAlgorithm, ObjectId } from '../../base/object-id';
import type { CommitHints } from '../../objects/bulk-reading';
import type { SortedIds } from '../../objects/sorted-ids';
import { Ancestry, type Commit, NO_COMMIT } from '../ancestry';
import { commitDataSize } from './graph-format';
import { closeLayers, commitsIn, decodeLayer, type Layer } from './graph-layer';

/** Room for the commits that a graph usually lacks, so that meeting them does not copy it. */
const SPARE_COMMITS = 65536;

/**
 * A commit-graph, Git's or the cache's, whose files stay open until it is closed. It is verified and decoded whole, so
 * that damage shows before any answer depends on it. Only topological levels are read: every file has them.
 */
export class StoredGraph implements CommitHints {
  readonly count: number;
  readonly ancestry: Ancestry;

  /** Takes over the layers' files, and closes them if it fails. `decoded` is from an earlier query on the same files. */
  constructor(
    readonly layers: Layer[],
    private readonly hash: HashAlgorithm,
    decoded?: Ancestry,
  ) {
    this.count = commitsIn(layers);
    try {
      this.ancestry = decoded ?? new Ancestry(this.count && this.count + SPARE_COMMITS);
      if (decoded) return;
      layers.forEach((layer, i) => {
        decodeLayer(layer, hash, layers.slice(0, i), this.ancestry);
      });
    } catch (error) {
      closeLayers(layers);
      throw error;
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

  prefetch(batch: IdBatch): void {
    for (const { ids } of this.layers) ids.prefetch(batch);
  }

  idOf(commit: Commit, into: ObjectId): ObjectId {
    const { ids, base } = this.layerOf(commit);
    return ids.idAt(commit - base, into);
  }

  /** Trees are half of a graph and few walks need them, so they stay in the file. */
  treeOf(commit: Commit, into: ObjectId): ObjectId {
    const { data, base } = this.layerOf(commit);
    const start = (commit - base) * commitDataSize(this.hash);
    for (let i = 0; i < into.length; i++) into[i] = data.int32(start + i * 4);
    return into;
  }

  visit(visitor: (commits: SortedIds) => void): void {
    for (const { ids } of this.layers) visitor(ids);
  }

  close(): void {
    closeLayers(this.layers);
  }

  private layerOf(commit: Commit): Layer {
    let i = this.layers.length - 1;
    while (this.layers[i].base > commit) i--;
    return this.layers[i];
  }
}
