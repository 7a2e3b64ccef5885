// What an open repository remembers from one query to the next.
//
// Only plain data is kept, never a file or anything of a query's own, so queries that overlap can share it. Each item
// has a name, such as the path of a pack, and a version that says what the item was made from. A query works out the
// version afresh, and so never meets an item that has gone stale.

/** Covers the objects around an item's arrays. */
const BYTES_OF_AN_EMPTY_ITEM = 1024;

export interface Sized {
  /** In bytes. It grows while the item is in use. */
  readonly size: number;
}

export class Memory {
  /** The most recently used comes last. */
  private readonly items = new Map<string, { version: string; value: Sized }>();

  /** `budget` is how many bytes may be kept between queries. */
  constructor(private readonly budget: number) {}

  /** The same name must always be used for the same type of item. */
  recall(name: string, version: string): Sized | undefined {
    const item = this.items.get(name);
    return item?.version === version ? item.value : undefined;
  }

  keep<Item extends Sized>(name: string, version: string, value: Item): Item {
    this.items.delete(name);
    this.items.set(name, { version, value });
    return value;
  }

  recallOrMake<Item extends Sized>(name: string, version: string, make: () => Item): Item {
    return this.keep(name, version, (this.recall(name, version) as Item | undefined) ?? make());
  }

  /** Forgets what does not fit the budget, the least recently used first. A query that is under way keeps its own. */
  trim(): void {
    let room = this.budget;
    for (const [name, { value }] of [...this.items].reverse()) {
      const size = value.size + BYTES_OF_AN_EMPTY_ITEM;
      if (size <= room) room -= size;
      else this.items.delete(name);
    }
  }

  clear(): void {
    this.items.clear();
  }
}

export const sizeOfArrays = (...arrays: (ArrayBufferView | undefined)[]): number =>
  arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
