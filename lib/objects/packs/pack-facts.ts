import type { Signer } from '../object-type';
import { kernelHead } from './kernel-entry';

/** What is known of the objects of a pack that have passed a check, by position in its index. Zero is unknown. */
export class PackFacts {
  readonly types: Uint8Array;
  /** Each is kept from when it is first asked for. */
  private authorDates: Uint32Array | undefined;
  private committerDates: Uint32Array | undefined;

  constructor(count: number) {
    this.types = new Uint8Array(count);
  }

  datesOf(signer: Signer): Uint32Array {
    const { length } = this.types;
    return signer === 'author'
      ? (this.authorDates ??= new Uint32Array(length))
      : (this.committerDates ??= new Uint32Array(length));
  }

  /** From the head that the kernel has just read. */
  recordDates(position: number): void {
    if (this.authorDates) this.authorDates[position] = kernelHead().date('author');
    if (this.committerDates) this.committerDates[position] = kernelHead().date('committer');
  }
}
