// Checks a whole layer of a commit-graph before any of its rows is believed: the checksum must be right, and generations
// must fall from child to parent. Walks rely on that order, and it rules out cycles. The oldest files have no generations.
import type { int32 } from 'bun';
import { viewOf } from '../../base/bytes';
import { damaged, type Failure, toFailure } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { withRoomFor } from '../../base/typed-arrays';
import { newDigest } from '../../objects/checksums';
import { readPieces } from '../../system/open-files';
import { commitDataSize, NO_PARENT } from './graph-format';
import type { Layer } from './graph-layer';
import { GraphRow, NO_POSITION, ROWS_PER_PIECE } from './graph-row';

/** `generationBelow` gives the generation at a position of a lower layer. */
export function verifyLayer(layer: Layer, hash: HashAlgorithm, generationBelow: (position: number) => number): void {
  const { file, data } = layer;
  const digest = newDigest(hash);
  const pieceSize = ROWS_PER_PIECE * commitDataSize(hash);
  const digestRange = (start: number, end: number): void => {
    for (const piece of readPieces(file, start, end - start, pieceSize)) digest.update(piece);
  };
  const edges = new Edges(layer);
  // A wrong checksum is reported in preference to a fault in the rows, since damage is the likelier cause.
  let fault: Failure | undefined;
  digestRange(0, data.start);
  for (const piece of data.pieces(pieceSize)) {
    digest.update(piece);
    try {
      if (!fault) edges.gather(viewOf(piece), hash.size | 0, commitDataSize(hash) | 0);
    } catch (error) {
      fault = toFailure(error);
    }
  }
  digestRange(data.start + data.size, file.size - hash.size);
  if (digest.digest('hex') !== layer.checksum) throw damaged(file.path, 'its checksum is wrong');
  if (fault) throw fault;
  if (!edges.descend(generationBelow)) throw damaged(file.path, 'its generations are out of order');
}

/** The generations and parents of a layer's commits, by their indexes in the layer. */
class Edges {
  private readonly row: GraphRow;
  private readonly generations: Int32Array;
  private readonly firstParents: Int32Array;
  /** Pairs of a merge and one of its other parents. */
  private others = new Int32Array(0);
  private otherCount: int32 = 0;
  private count: int32 = 0;
  /** Lists that overlap could otherwise make far more parents than the file has bytes. */
  private unusedEdges: number;

  constructor(private readonly layer: Layer) {
    this.row = new GraphRow(layer);
    this.generations = new Int32Array(layer.ids.count);
    this.firstParents = new Int32Array(layer.ids.count);
    this.unusedEdges = (layer.extraEdges?.size ?? 0) / 4;
  }

  gather(view: DataView, treeSize: int32, stride: int32): void {
    const { row, generations, firstParents } = this;
    const positions = row.end | 0;
    let index = this.count;
    for (let at = treeSize, end = view.byteLength | 0; at < end; at = (at + stride) | 0, index = (index + 1) | 0) {
      const first = view.getInt32(at) | 0;
      generations[index] = view.getInt32((at + 8) | 0) >>> 2;
      firstParents[index] = first;
      // Most commits have one parent, and need no more than this.
      if (first >= 0 && first < positions && view.getInt32((at + 4) | 0) === NO_PARENT) continue;
      firstParents[index] = row.read(view, at).first;
      if (row.second !== NO_POSITION) this.addOther(index, row.second);
      else if (row.octopus) this.addOctopus(index, row.octopus);
    }
    this.count = index;
  }

  descend(generationBelow: (position: number) => number): boolean {
    const { generations, firstParents, others, count, otherCount } = this;
    const base = this.layer.base | 0;
    // Faults are gathered in a sign bit instead of tested, so the processor can fetch many parents at the same time.
    let fault = 0;
    for (let index = 0; index < count; index++) {
      const own = generations[index];
      const parent = firstParents[index];
      if (own === 0 || parent === NO_POSITION) continue;
      const below = parent < base ? generationBelow(parent) : generations[parent - base];
      fault |= (below - 1) | (own - below - 1);
    }
    for (let at = 0; at < otherCount; at += 2) {
      const own = generations[others[at]];
      const parent = others[at + 1];
      const below = parent < base ? generationBelow(parent) : generations[parent - base];
      if (own !== 0) fault |= (below - 1) | (own - below - 1);
    }
    return fault >= 0;
  }

  private addOther(index: int32, parent: number): void {
    const at = this.otherCount;
    if (at + 2 > this.others.length) this.others = withRoomFor(this.others, at + 2);
    this.others[at] = index;
    this.others[at + 1] = parent;
    this.otherCount = (at + 2) | 0;
  }

  private addOctopus(index: int32, [, ...parents]: number[]): void {
    if ((this.unusedEdges -= parents.length) < 0) throw damaged(this.layer.file.path, 'its lists of parents overlap');
    for (const parent of parents) this.addOther(index, parent);
  }
}
