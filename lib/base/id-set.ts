import type { int32 } from 'bun';
import type { IdBatch } from './id-batch';
import type { ObjectId } from './object-id';
import { withRoomFor } from './typed-arrays';
import { WordFilter } from './word-filter';

const slotsFor = (capacity: number): number => 2 ** (33 - Math.clz32(capacity));

/** Numbers object ids in the order they are added. Ids are hashes already, so one word of each picks its slot. */
export class IdSet {
  size = 0;
  private ids: Int32Array;
  /** One more than the number of the id in each slot. */
  private slots: Int32Array;
  private knownFilter: WordFilter | undefined;

  /** `capacity` is the number of ids to make room for at first. */
  constructor(
    private readonly words: number,
    capacity = 4,
  ) {
    this.ids = new Int32Array(capacity * words);
    this.slots = new Int32Array(slotsFor(capacity));
  }

  /** -1 if absent. */
  indexOf(id: ObjectId): int32 {
    return (this.slots[this.slotOf(id)] - 1) | 0;
  }

  /** The set must not be empty. Each of the batch's rows becomes the number of an id, most likely the wanted one. */
  prefetch({ ids: wanted, rows, fetched }: IdBatch): void {
    const { ids, slots } = this;
    const words = this.words | 0;
    const mask = (slots.length - 1) | 0;
    for (let i = 0; i < rows.length; i++) rows[i] = Math.max(0, slots[wanted[i][1] & mask] - 1);
    for (let i = 0; i < rows.length; i++) {
      const start = Math.imul(rows[i], words);
      fetched[i] = ids[start] ^ ids[(start + words - 1) | 0];
    }
  }

  /** Returns the id's number, whether it is new or not. */
  add(id: ObjectId): number {
    const slot = this.slotOf(id);
    if (this.slots[slot]) return this.slots[slot] - 1;
    this.ids = withRoomFor(this.ids, (this.size + 1) * this.words);
    for (let i = 0; i < this.words; i++) this.ids[this.size * this.words + i] = id[i];
    this.slots[slot] = ++this.size;
    if (this.size * 2 > this.slots.length) this.rehash(this.slots.length * 2);
    return this.size - 1;
  }

  /** Makes room for this many more ids at once, which is quicker than growing step by step. */
  reserve(more: number): void {
    const capacity = this.size + more;
    this.ids = withRoomFor(this.ids, capacity * this.words);
    if (slotsFor(capacity) > this.slots.length) this.rehash(slotsFor(capacity));
  }

  idAt(index: number, into: ObjectId): ObjectId {
    for (let i = 0; i < this.words; i++) into[i] = this.ids[index * this.words + i];
    return into;
  }

  get byteLength(): number {
    return this.ids.byteLength + this.slots.byteLength;
  }

  /** A quick test that rules out most ids that are not in the set, going by their first word. */
  filter(): WordFilter {
    if (this.knownFilter?.size === this.size) return this.knownFilter;
    const filter = (this.knownFilter = new WordFilter(this.size, 'high'));
    for (let i = 0; i < this.size; i++) filter.add(this.ids[i * this.words]);
    return filter;
  }

  private slotOf(id: ObjectId): int32 {
    const { ids, slots } = this;
    const words = id.length | 0;
    const mask = (slots.length - 1) | 0;
    let slot = id[1] & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = Math.imul(slots[slot] - 1, words);
      let same = 0;
      while (same < words && ids[(start + same) | 0] === id[same]) same++;
      if (same === words) break;
    }
    return slot;
  }

  private rehash(slotCount: number): void {
    const slots = (this.slots = new Int32Array(slotCount));
    const mask = slots.length - 1;
    for (let index = 0; index < this.size; index++) {
      let slot = this.ids[index * this.words + 1] & mask;
      while (slots[slot]) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
  }
}
