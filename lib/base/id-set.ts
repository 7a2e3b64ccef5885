import type { ObjectId } from './object-id';
import { withRoomFor } from './typed-arrays';

/** Numbers object ids in the order they are added. Ids are hashes already, so one word of each picks its slot. */
export class IdSet {
  size = 0;
  private ids: Int32Array;
  /** One more than the number of the id in each slot. */
  private slots: Int32Array;

  /** It grows beyond `capacity` if need be. */
  constructor(
    private readonly words: number,
    capacity = 4,
  ) {
    this.ids = new Int32Array(capacity * words);
    this.slots = new Int32Array(2 ** (33 - Math.clz32(capacity)));
  }

  /** -1 if absent. */
  indexOf(id: ObjectId): number {
    return this.slots[this.slotOf(id)] - 1;
  }

  /** Returns the id's number, whether it is new or not. */
  add(id: ObjectId): number {
    const slot = this.slotOf(id);
    if (this.slots[slot]) return this.slots[slot] - 1;
    this.ids = withRoomFor(this.ids, (this.size + 1) * this.words);
    for (let i = 0; i < this.words; i++) this.ids[this.size * this.words + i] = id[i];
    this.slots[slot] = ++this.size;
    if (this.size * 2 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  idAt(index: number, into: ObjectId): ObjectId {
    for (let i = 0; i < this.words; i++) into[i] = this.ids[index * this.words + i];
    return into;
  }

  filter(): IdFilter {
    const filter = new IdFilter(this.size);
    for (let i = 0; i < this.size; i++) filter.add(this.ids[i * this.words]);
    return filter;
  }

  private slotOf(id: ObjectId): number {
    const { ids, slots, words } = this;
    const mask = slots.length - 1;
    for (let slot = id[1] & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * words;
      let same = 0;
      while (same < words && ids[start + same] === id[same]) same++;
      if (same === words) return slot;
    }
  }

  private rehash(): void {
    const slots = (this.slots = new Int32Array(this.slots.length * 2));
    const mask = slots.length - 1;
    for (let index = 0; index < this.size; index++) {
      let slot = this.ids[index * this.words + 1] & mask;
      while (slots[slot]) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
  }
}

/** Rules out most ids that are not in a set by their first word. Sorted ids pass through its bits in order. */
class IdFilter {
  private readonly bits: Int32Array;
  private readonly shift: number;

  /** With 32 to 64 bits for each member, few other ids pass. */
  constructor(size: number) {
    this.shift = Math.max(2, Math.clz32(size) - 5);
    this.bits = new Int32Array(2 ** (27 - this.shift));
  }

  add(firstWord: number): void {
    const bit = firstWord >>> this.shift;
    this.bits[bit >>> 5] |= 1 << bit;
  }

  /** Where the first id that may be a member stands, among those at each `stride` bytes; `end` if there is none. */
  find(ids: DataView, start: number, end: number, stride: number): number {
    const { bits, shift } = this;
    let at = start;
    for (; at < end; at += stride) {
      const bit = ids.getInt32(at) >>> shift;
      if (bits[bit >>> 5] & (1 << bit)) break;
    }
    return at;
  }
}
