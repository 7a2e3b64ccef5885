import type { NameRange } from './name-range';
import { compareNames, DELETED, type Ref, type RefCursor } from './ref';

interface Head {
  cursor: RefCursor;
  rank: number;
  ref: Ref;
}

/** Several cursors as one. Where they share a name the later cursor wins, and a deletion hides the name. */
export class MergedCursor implements RefCursor {
  /** The cursors that have refs left, with the one to take next at the end. */
  private heads: Head[] = [];
  private isTopTaken = false;

  constructor(private readonly cursors: RefCursor[]) {}

  seek(range: NameRange): void {
    this.heads = [];
    this.isTopTaken = false;
    this.cursors.forEach((cursor, rank) => {
      cursor.seek(range);
      const ref = cursor.next();
      if (ref) this.sink(this.heads.push({ cursor, rank, ref }) - 1);
    });
  }

  next(): Ref | undefined {
    const { heads } = this;
    // Usually one table holds nearly all the refs, and the others run out early.
    if (heads.length === 1 && this.isTopTaken) return this.nextOf(heads[0].cursor);
    for (;;) {
      if (this.isTopTaken) this.advance(heads.length - 1);
      this.isTopTaken = heads.length > 0;
      if (heads.length === 0) return undefined;
      const { ref } = heads[heads.length - 1];
      while (heads.length > 1 && compareNames(heads[heads.length - 2].ref, ref) === 0) this.advance(heads.length - 2);
      if (!(ref.flags & DELETED)) return ref;
    }
  }

  private nextOf(last: RefCursor): Ref | undefined {
    let ref = last.next();
    while (ref && ref.flags & DELETED) ref = last.next();
    if (ref) return ref;
    this.heads = [];
    this.isTopTaken = false;
    return undefined;
  }

  private advance(index: number): void {
    const head = this.heads[index];
    const ref = head.cursor.next();
    if (ref) {
      head.ref = ref;
      this.sink(index);
    } else this.heads.splice(index, 1);
  }

  private sink(from: number): void {
    const { heads } = this;
    const head = heads[from];
    for (let i = from; i > 0 && (compareNames(head.ref, heads[i - 1].ref) || heads[i - 1].rank - head.rank) > 0; i--) {
      heads[i] = heads[i - 1];
      heads[i - 1] = head;
    }
  }
}
