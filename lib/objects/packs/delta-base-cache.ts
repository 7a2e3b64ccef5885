import type { StoredObject } from '../object-type';

const CAPACITY = 16 * 2 ** 20;
const OVERHEAD_PER_OBJECT = 256;

/** Objects that deltas were built on, since the next delta is often built on them too. Emptied when full. */
export class DeltaBaseCache {
  private readonly packs = new Map<object, Map<number, StoredObject>>();
  private size = 0;

  get(pack: object, offset: number): StoredObject | undefined {
    return this.packs.get(pack)?.get(offset);
  }

  set(pack: object, offset: number, base: StoredObject): void {
    if (base.content.length > CAPACITY || this.get(pack, offset)) return;
    if (this.size > CAPACITY) {
      this.packs.clear();
      this.size = 0;
    }
    const objects = this.packs.get(pack) ?? new Map<number, StoredObject>();
    this.packs.set(pack, objects.set(offset, base));
    this.size += base.content.length + OVERHEAD_PER_OBJECT;
  }
}
