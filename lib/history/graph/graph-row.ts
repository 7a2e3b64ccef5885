import type { int32 } from 'bun';
import { damaged } from '../../base/failures';
import { EDGE_FLAG, NO_PARENT } from './graph-format';
import type { Layer } from './graph-layer';

export const NO_POSITION = -1;
/** A row's parents, generation and date, which follow its tree. */
export const ROW_SIZE = 16;
/** How many rows are read at once in a pass over a layer. */
export const ROWS_PER_PIECE = 4096;

/** What a layer stores about one commit. Each `read` overwrites the last. Parents are positions in the graph. */
export class GraphRow {
  first: int32 = NO_POSITION;
  second: int32 = NO_POSITION;
  /** All the parents, if there are more than two. */
  octopus: number[] | undefined;
  generation: int32 = 0;
  date = 0;
  /** Every parent lies before this position. */
  readonly end: int32;

  constructor(private readonly layer: Layer) {
    this.end = (layer.base + layer.ids.count) | 0;
  }

  read(view: DataView, at: int32): this {
    const first = (this.first = this.parentAt(view.getInt32(at) | 0));
    const second = first === NO_POSITION ? NO_PARENT : view.getInt32(at + 4);
    const packed = view.getInt32(at + 8);
    this.second = second < 0 ? NO_POSITION : this.parentAt(second | 0);
    this.octopus = second < 0 ? [first, ...this.extraParents(second ^ EDGE_FLAG)] : undefined;
    this.generation = packed >>> 2;
    this.date = (packed & 3) * 2 ** 32 + view.getUint32(at + 12);
    return this;
  }

  private parentAt(position: int32): int32 {
    if (position >= 0 && position < this.end) return position;
    if (position !== NO_PARENT) throw damaged(this.layer.file.path, 'a parent lies outside the graph');
    return NO_POSITION;
  }

  private extraParents(index: number): number[] {
    const { extraEdges, file } = this.layer;
    const parents: number[] = [];
    for (let at = index * 4; extraEdges && at + 4 <= extraEdges.size; at += 4) {
      const entry = extraEdges.int32(at);
      const parent = this.parentAt(entry & ~EDGE_FLAG);
      if (parent === NO_POSITION) break;
      parents.push(parent);
      if (entry & EDGE_FLAG) return parents;
    }
    throw damaged(file.path, 'a list of parents has no end');
  }
}
