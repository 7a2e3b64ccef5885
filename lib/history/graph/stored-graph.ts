import { viewOf } from '../../base/bytes';
import { damaged } from '../../base/failures';
import type { IdBatch } from '../../base/id-batch';
import type { HashAlgorithm, ObjectId } from '../../base/object-id';
import type { CommitHints } from '../../objects/bulk-reading';
import type { SortedIds } from '../../objects/sorted-ids';
import { versionOf } from '../../system/files';
import { commitDataSize } from './graph-format';
import { closeLayers, commitsIn, type Layer } from './graph-layer';
import { GraphRow, NO_POSITION, ROW_SIZE } from './graph-row';
import { verifyLayer } from './verification';

/** Decides which layers need verifying. It calls `verify` for those, which throws if the layer is damaged. */
export type Verifier = (layer: Layer, verify: () => void) => void;

export const ALWAYS_VERIFY: Verifier = (_, verify) => {
  verify();
};

/**
 * A commit-graph, Git's or the cache's, whose files stay open until it is closed. Every layer has been verified, now or
 * by an earlier process, so that damage shows before any answer depends on it. Rows are read as they are asked for.
 */
export class StoredGraph implements CommitHints {
  readonly count: number;
  /** Differs whenever one of the files does. It is empty for a graph with no layers. */
  readonly version: string;
  private readonly rows: GraphRow[];
  private readonly rowBytes = Buffer.allocUnsafe(ROW_SIZE);
  private readonly rowView = viewOf(this.rowBytes);

  /** Takes over the layers' files, and closes them if it fails. */
  constructor(
    readonly layers: Layer[],
    readonly hash: HashAlgorithm,
    verifier: Verifier,
  ) {
    this.count = commitsIn(layers);
    this.version = versionOfLayers(layers);
    this.rows = layers.map((layer) => new GraphRow(layer));
    try {
      let bases = '';
      for (const layer of layers) {
        verifier(layer, () => {
          verifyLayer(layer, hash, (position) => this.rowAt(position).generation);
        });
        if (layer.bases !== bases) throw damaged(layer.file.path, 'it does not continue the chain');
        bases += layer.checksum;
      }
    } catch (error) {
      closeLayers(layers);
      throw error;
    }
  }

  /** NO_POSITION if the graph lacks the commit. */
  find(id: ObjectId): number {
    const { layers } = this;
    for (let i = 0; i < layers.length; i++) {
      const position = layers[i].ids.search(id);
      if (position >= 0) return layers[i].base + position;
    }
    return NO_POSITION;
  }

  /** Valid until the next call. Only topological levels are read, because every file has them. */
  rowAt(position: number): GraphRow {
    const index = this.layerIndexOf(position);
    const { file, data, base } = this.layers[index];
    file.read(this.rowBytes, ROW_SIZE, data.start + (position - base) * commitDataSize(this.hash) + this.hash.size);
    return this.rows[index].read(this.rowView, 0);
  }

  prefetch(batch: IdBatch): void {
    for (const { ids } of this.layers) ids.prefetch(batch);
  }

  idAt(position: number, into: ObjectId): ObjectId {
    const { ids, base } = this.layers[this.layerIndexOf(position)];
    return ids.idAt(position - base, into);
  }

  treeAt(position: number, into: ObjectId): ObjectId {
    const { data, base } = this.layers[this.layerIndexOf(position)];
    const start = (position - base) * commitDataSize(this.hash);
    for (let i = 0; i < into.length; i++) into[i] = data.int32(start + i * 4);
    return into;
  }

  visit(visitor: (commits: SortedIds) => void): void {
    for (const { ids } of this.layers) visitor(ids);
  }

  close(): void {
    closeLayers(this.layers);
  }

  private layerIndexOf(position: number): number {
    let index = this.layers.length - 1;
    while (this.layers[index].base > position) index--;
    return index;
  }
}

export const versionOfLayers = (layers: Layer[]): string =>
  layers.map(({ checksum, file }) => `${checksum} ${versionOf(file.status)}`).join();
