// Whether merging one side's change to a file would leave the other side's file as it is.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import { RecentCache } from '../base/recent-cache';
import type { ObjectStore } from '../objects/object-store';
import { ObjectType } from '../objects/object-type';
import { requireType } from './lacks';
import { SeamSet, seamsOf } from './lines/seams';
import { mergeKeepsOurs } from './lines/text-merge';
import { ABSENT, contentOf, idOfContent, isRegularFile, Kind, kindOf, type Version } from './version';

const LARGEST_TEXT = 32 * 2 ** 20;
/** Git calls a file binary if it has a NUL this early. */
const BYTES_SNIFFED = 8000;
const CACHED_SEAM_BYTES = 64 * 2 ** 20;
const CACHED_BLOB_BYTES = 8 * 2 ** 20;
const OVERHEAD_PER_BLOB = 300;

/** Undefined is doubt. */
export type FileTest = (ours: Version) => boolean | undefined;

export class FileMerges {
  /** Null for a blob that is too large. */
  private readonly blobs = new RecentCache<Bytes, Buffer | null>(
    CACHED_BLOB_BYTES,
    (blob) => (blob?.length ?? 0) + OVERHEAD_PER_BLOB,
    (content) => this.read(content),
  );
  private readonly seams = new RecentCache<Bytes, SeamSet | null>(
    CACHED_SEAM_BYTES,
    (seams) => (seams?.byteLength ?? 0) + OVERHEAD_PER_BLOB,
    (content) => {
      const blob = this.blobs.get(content);
      return blob && new SeamSet(seamsOf(blob));
    },
  );

  constructor(
    private readonly objects: ObjectStore,
    /** False where attributes give the path another way of merging. */
    private readonly mergesByLines: (path: Bytes) => boolean,
  ) {}

  /** The test is for a version that is neither `base` nor `theirs`. */
  testFor(path: Bytes, base: Version, theirs: Version): FileTest {
    const baseContent = isRegularFile(base) ? contentOf(base) : ABSENT;
    const hasTheirLines = this.textTestFor(baseContent, contentOf(theirs));
    return (ours) => {
      if (kindOf(base) === Kind.Unknown) return undefined;
      if (!isRegularFile(ours) || !isRegularFile(theirs))
        // A submodule may merge by fast-forward, if Git finds its repository.
        return kindOf(ours) === kindOf(theirs) && kindOf(ours) !== Kind.Link ? undefined : false;
      if (kindOf(theirs) !== kindOf(ours) && kindOf(theirs) !== kindOf(base)) return false;
      if (contentOf(theirs) === contentOf(ours) || contentOf(theirs) === baseContent) return true;
      if (contentOf(ours) === baseContent) return false;
      return this.mergesByLines(path) ? hasTheirLines(contentOf(ours)) : undefined;
    };
  }

  private textTestFor(base: Bytes, theirs: Bytes): (ours: Bytes) => boolean | undefined {
    const newSeams = once(() => {
      const [old, blob] = [this.seams.get(base), this.blobs.get(theirs)];
      return old && blob && seamsOf(blob).filter((seam) => !old.mayHave(seam));
    });
    return (ours) => {
      const [needed, present] = [newSeams(), this.seams.get(ours)];
      if (!needed || !present) return undefined;
      if (!needed.every((seam) => present.mayHave(seam))) return false;
      const texts = [base, ours, theirs].map((content) => this.blobs.get(content)?.toString('latin1') ?? '');
      const isBinary = texts.some((text) => text.slice(0, BYTES_SNIFFED).includes('\0'));
      return !isBinary && mergeKeepsOurs(texts[0], texts[1], texts[2]);
    };
  }

  private read(content: Bytes): Buffer | null {
    if (content === ABSENT) return Buffer.alloc(0);
    const id = idOfContent(content);
    const found = this.objects.inspect(id, (blob) => ({
      type: blob.type(),
      content: blob.size() > LARGEST_TEXT ? null : blob.read().content,
    }));
    requireType(id, found?.type ?? ObjectType.Missing, ObjectType.Blob);
    return found?.content ?? null;
  }
}
