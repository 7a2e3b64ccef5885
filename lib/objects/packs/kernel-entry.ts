// What `readEntry` in wasm/pack-entry.ts is asked, and what it answers.
import type { ObjectId } from '../../base/object-id';
import { once } from '../../base/once';
import type { CommitHeader } from '../commit';
import { type Kernel, kernel } from '../kernel';
import type { Signer } from '../object-type';

/** Enough for a signed commit. */
export const USUAL_ENTRY_SIZE = 1536;

/** A set of wants has the bit of each type whose text is wanted, and this one for the heads of commits. */
export const HEADS = 5;

/** The parts of a result. Its number is the size of the text, or how far before a delta its base lies. */
export const [KIND_BITS, HAS_TEXT, HAS_HEAD, NUMBER_SHIFT] = [7, 8, 16, 5];

const [PARENT_COUNT, AUTHOR_DATE, COMMITTER_DATE, IDS, ID_ROOM] = [0, 4, 8, 12, 32];

/** The head of the last entry that had one. */
class KernelHead {
  private readonly address: number;

  constructor(private readonly kernel: Kernel) {
    this.address = kernel.exports.headAddress();
  }

  date(signer: Signer): number {
    return this.kernel.view.getUint32(this.address + (signer === 'author' ? AUTHOR_DATE : COMMITTER_DATE), true);
  }

  copyTo(header: CommitHeader): void {
    const count = (header.parentCount = this.kernel.view.getInt32(this.address + PARENT_COUNT, true));
    this.copyId(0, header.tree);
    for (let i = 0; i < count; i++) this.copyId(i + 1, header.roomForParent(i));
    header.date = this.date('committer');
    header.isComplete = true;
  }

  private copyId(place: number, id: ObjectId): void {
    const { view } = this.kernel;
    for (let i = 0, at = this.address + IDS + place * ID_ROOM; i < id.length; i++, at += 4)
      id[i] = view.getInt32(at, true);
  }
}

export const kernelHead = once(() => new KernelHead(kernel()));
