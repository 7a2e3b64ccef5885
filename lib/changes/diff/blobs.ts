// The contents of files, by the id in their `Version`.
import type { Bytes } from '../../base/bytes';
import { once } from '../../base/once';
import { keepingRecent, RecentCache } from '../../base/recent-cache';
import { ObjectType } from '../../objects/object-type';
import { type SplitText, splitText } from './lines/split-text';
import type { Store } from './store';
import { ABSENT } from './version';

const LARGEST_BLOB = 32 * 2 ** 20;
/** Git calls a file binary if it has a NUL this early. */
const BYTES_SNIFFED = 8000;
const CACHED_BYTES = 4 * 2 ** 20;
const CACHED_SIZES = 50_000;
const OVERHEAD_PER_ENTRY = 300;

export const isBinary = (blob: Buffer): boolean => blob.subarray(0, BYTES_SNIFFED).includes(0);

export class Blobs {
  private readonly contents = new RecentCache<Bytes, Buffer | null>(
    CACHED_BYTES,
    (blob) => (blob?.length ?? 0) + OVERHEAD_PER_ENTRY,
    (content) => (content === ABSENT ? Buffer.alloc(0) : this.store.read(content, ObjectType.Blob, LARGEST_BLOB)),
  );
  private readonly splits = new WeakMap<Buffer, SplitText>();
  readonly sizeOf = keepingRecent(CACHED_SIZES, (content: Bytes) => this.store.sizeOf(content));
  readonly emptyContent = once(() => this.idOf([], false));

  constructor(private readonly store: Store) {}

  /** Returns null for a file that is too large to compare. An absent file reads as empty. */
  read(content: Bytes): Buffer | null {
    return this.contents.get(content);
  }

  linesOf(blob: Buffer): SplitText {
    const split = this.splits.get(blob) ?? splitText(blob);
    this.splits.set(blob, split);
    return split;
  }

  /** The id of a file made of these pieces. With `keeps`, that file can be read from now on. */
  idOf(pieces: Buffer[], keeps: boolean): Bytes {
    return this.store.idOf({ type: ObjectType.Blob, content: Buffer.concat(pieces) }, keeps);
  }

  /** Makes a cache of some summary of each file, which takes far less room than the file. */
  summaries<Summary extends { byteLength: number }>(
    capacity: number,
    summarize: (blob: Buffer) => Summary,
  ): RecentCache<Bytes, Summary | null> {
    return new RecentCache<Bytes, Summary | null>(
      capacity,
      (summary) => (summary?.byteLength ?? 0) + OVERHEAD_PER_ENTRY,
      (content) => {
        const blob = this.read(content);
        return blob && summarize(blob);
      },
    );
  }
}
