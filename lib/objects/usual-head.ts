// The leading lines of a commit or a tag, as the kernel parses them when they have the usual shape. wasm/head.ts says
// what that shape is. The kernel holds one head at a time, so it must be copied out before the next object is read.
import type { HashAlgorithm, ObjectId } from '../base/object-id';
import { once } from '../base/once';
import type { CommitHeader } from './commit';
import { type Kernel, kernel } from './kernel';
import type { ObjectType, Signer, StoredObject } from './object-type';

const [TYPE, PARENT_COUNT, TARGET_TYPE, AUTHOR_DATE, CREATOR_DATE, IDS, ID_ROOM] = [0, 4, 4, 8, 12, 16, 32];
const LONGEST_HEAD = 1024;

class UsualHead {
  private readonly address: number;

  constructor(private readonly kernel: Kernel) {
    this.address = kernel.exports.headAddress();
  }

  /** For an object that is inflated already. False if it has no head of the usual shape. */
  parse({ type, content }: StoredObject, hash: HashAlgorithm): boolean {
    const { kernel } = this;
    const length = Math.min(content.length, LONGEST_HEAD);
    kernel.load(content, 0, length, 0);
    return kernel.exports.parseHead(type, kernel.input, kernel.input + length, hash.words) !== 0;
  }

  get type(): ObjectType {
    return this.word(TYPE);
  }

  /** Of a tag, as the tag claims it. */
  get targetType(): ObjectType {
    return this.word(TARGET_TYPE);
  }

  /** 0 for a date that a tag lacks, or has in an unusual form. */
  date(signer: Signer): number {
    return this.word(signer === 'author' ? AUTHOR_DATE : CREATOR_DATE) >>> 0;
  }

  copyTarget(into: Int32Array, at: number, words: number): void {
    for (let i = 0; i < words; i++) into[at + i] = this.word(IDS + i * 4);
  }

  copyCommit(header: CommitHeader): void {
    const count = (header.parentCount = this.word(PARENT_COUNT));
    this.copyId(0, header.tree);
    for (let i = 0; i < count; i++) this.copyId(i + 1, header.roomForParent(i));
    header.date = this.date('creator');
  }

  private copyId(place: number, id: ObjectId): void {
    for (let i = 0; i < id.length; i++) id[i] = this.word(IDS + place * ID_ROOM + i * 4);
  }

  private word(offset: number): number {
    return this.kernel.view.getInt32(this.address + offset, true);
  }
}

export const usualHead = once(() => new UsualHead(kernel()));
