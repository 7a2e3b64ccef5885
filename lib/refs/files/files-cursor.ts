import type { int32 } from 'bun';
import type { Bytes } from '../../base/bytes';
import { copyId, type HashAlgorithm, isNullId } from '../../base/object-id';
import type { NameRange } from '../name-range';
import { BROKEN, Ref, type RunCursor, type StoredRef, SYMBOLIC } from '../ref';
import { scanName } from '../ref-name';
import type { LooseRefWalker } from './loose-refs';
import { PackedCursor } from './packed-cursor';
import type { PackedRefs } from './packed-refs';

const LARGEST_BATCH = 512;

/**
 * Merges the loose refs with the packed ones. A loose ref hides a packed ref of the same name.
 *
 * `git pack-refs` writes a ref into `packed-refs` and then deletes its file, so a reader that looks in the same order
 * could miss the ref. Loose refs are therefore read first, a batch at a time, and after each batch `packed-refs` is
 * reopened if it has changed.
 */
export class FilesCursor implements RunCursor {
  private readonly looseRef: Ref;
  private looseNames: Iterator<Bytes, void> | undefined;
  /** In reverse, so that the next one is last. */
  private batch: { name: Bytes; stored: StoredRef }[] = [];
  private batchSize = 1;
  private packed: PackedCursor | undefined;
  /** Read from `packed` and not yet returned. */
  private waiting: Ref | undefined;
  /** What is left of the range, as of the last loose ref. */
  private rest: NameRange = { from: '', to: '' };

  constructor(
    private readonly loose: LooseRefWalker,
    private readonly currentPackedRefs: () => PackedRefs,
    hash: HashAlgorithm,
  ) {
    this.looseRef = new Ref(hash);
  }

  seek(range: NameRange): void {
    this.rest = range;
    this.looseNames = this.loose.namesIn(range);
    this.batchSize = 1;
    this.readBatch(true);
  }

  next(): Ref | undefined {
    if (this.batch.length === 0 && this.looseNames) this.readBatch(false);
    const packedRef = this.waiting ?? this.packed?.next();
    this.waiting = undefined;
    if (this.batch.length === 0) return packedRef;

    const { name, stored } = this.batch[this.batch.length - 1];
    const order = packedRef ? packedRef.compareName(name) : 1;
    if (order < 0) return packedRef;
    if (order > 0) this.waiting = packedRef;
    this.batch.pop();
    if (this.batch.length === 0) this.rest = { from: `${name}\0`, to: this.rest.to };
    return this.present(name, stored);
  }

  /** The packed refs before the next loose ref. */
  nextRun(refs: Ref[]): int32 {
    const nextLoose = this.batch.at(-1);
    if (!this.packed || this.waiting || (!nextLoose && this.looseNames)) return 0;
    return this.packed.nextRun(refs, nextLoose?.name ?? this.rest.to);
  }

  private readBatch(mustSeek: boolean): void {
    this.batch = [];
    while (this.looseNames && this.batch.length < this.batchSize) {
      const { done, value: name } = this.looseNames.next();
      const stored = done ? undefined : this.loose.read(name);
      if (done) this.looseNames = undefined;
      else if (stored) this.batch.push({ name, stored });
    }
    this.batch.reverse();
    this.batchSize = Math.min(this.batchSize * 2, LARGEST_BATCH);

    const current = this.currentPackedRefs();
    if (current === this.packed?.packed && !mustSeek) return;
    if (current !== this.packed?.packed) this.packed = new PackedCursor(current);
    this.packed.seek(this.rest);
    this.waiting = undefined;
  }

  private present(name: Bytes, stored: StoredRef): Ref {
    const ref = this.looseRef;
    ref.setName(name);
    if (stored === 'broken') ref.flags = BROKEN;
    else if ('target' in stored) {
      ref.flags = SYMBOLIC;
      ref.target = stored.target;
    } else {
      ref.flags = isNullId(stored.id) ? BROKEN : 0;
      copyId(stored.id, ref.id);
    }
    if (scanName(ref.bytes, 0, ref.end, 0) !== ref.end) ref.validateName('loose');
    return ref;
  }
}
