import type { int32 } from 'bun';
import type { Bytes } from '../../base/bytes';
import type { IdBatch } from '../../base/id-batch';
import { type Sized, sizeOfArrays } from '../../base/memory';
import { emptyId, type HashAlgorithm } from '../../base/object-id';
import { withRoomFor } from '../../base/typed-arrays';
import { DATES, Need, type Needs } from '../needs';
import { ObjectType, type Signer, type TagLink } from '../object-type';
import { usualHead } from '../usual-head';

/** Enough for a page of refs that is asked for again. */
const MOST_TEXTS = 256;

/**
 * The facts that listings ask of many objects in one pack: types, dates and the targets of tags. Rows go by position in
 * the pack's index, and 0 means "not known". A fact is entered only after its object has passed a check, and a pack
 * never changes, so the table can outlive a query.
 */
export class FactTable implements Sized {
  readonly types: Uint8Array;
  /** Each column is made when it is first needed. */
  private authorDates: Uint32Array | undefined;
  private creatorDates: Uint32Array | undefined;
  /** Where in `links` a tag's record ends. A record is the target's id followed by its type. */
  private linkEnds: Int32Array | undefined;
  private links = new Int32Array(0);
  private linksFilled = 0;
  /** Texts are too large to keep for every object, so these are only the small ones that were read last. */
  private readonly texts = new Map<number, Bytes>();
  private textBytes = 0;

  constructor(
    count: number,
    private readonly hash: HashAlgorithm,
  ) {
    this.types = new Uint8Array(count);
  }

  get size(): number {
    return this.textBytes + sizeOfArrays(this.types, this.authorDates, this.creatorDates, this.linkEnds, this.links);
  }

  /** The batch's rows must be positions in this pack. */
  prefetch({ rows, fetched }: IdBatch): void {
    const { types } = this;
    const dates = this.creatorDates ?? this.authorDates;
    for (let i = 0; i < rows.length; i++) fetched[i] = types[rows[i]];
    if (dates) for (let i = 0; i < rows.length; i++) fetched[i] = dates[rows[i]];
  }

  typeAt(position: int32): ObjectType {
    return this.types[position];
  }

  dateAt(position: number, signer: Signer): number {
    const dates = signer === 'author' ? this.authorDates : this.creatorDates;
    return dates ? dates[position] : 0;
  }

  linkAt(position: number): TagLink | undefined {
    const end = this.linkEnds?.[position];
    if (!end) return undefined;
    const target = emptyId(this.hash);
    for (let i = 0; i < target.length; i++) target[i] = this.links[end - 1 - target.length + i];
    return { target, targetType: this.links[end - 1] };
  }

  textAt(position: number): Bytes | undefined {
    return this.texts.get(position);
  }

  enterText(position: number, type: ObjectType, text: Bytes): void {
    if (this.texts.size === MOST_TEXTS) {
      this.texts.clear();
      this.textBytes = 0;
    }
    this.types[position] = type;
    this.texts.set(position, text);
    this.textBytes += text.length;
  }

  /** Whether reading the object could add one of the facts in `needs`. */
  lacks(position: number, needs: Needs): boolean {
    const type = this.types[position];
    if (type !== ObjectType.Commit && type !== ObjectType.Tag) return type === ObjectType.Missing;
    if (needs & Need.CreatorDate && !this.creatorDates?.[position]) return true;
    return type === ObjectType.Tag
      ? (needs & Need.Target) !== 0 && !this.linkEnds?.[position]
      : (needs & Need.AuthorDate) !== 0 && !this.authorDates?.[position];
  }

  /** Enters what `needs` asks for from the head that the kernel has just parsed. */
  enterHead(position: number, needs: Needs): void {
    const head = usualHead();
    const { length } = this.types;
    this.types[position] = head.type;
    if (needs & Need.AuthorDate) (this.authorDates ??= new Uint32Array(length))[position] = head.date('author');
    if (needs & Need.CreatorDate) (this.creatorDates ??= new Uint32Array(length))[position] = head.date('creator');
    if (!(needs & Need.Target) || head.type !== ObjectType.Tag || this.linkEnds?.[position]) return;

    const end = this.linksFilled + this.hash.words + 1;
    this.links = withRoomFor(this.links, end);
    head.copyTarget(this.links, this.linksFilled, this.hash.words);
    this.links[end - 1] = head.targetType;
    (this.linkEnds ??= new Int32Array(length))[position] = this.linksFilled = end;
  }
}

/** The types of object whose heads hold what `needs` asks for, with a bit for each type. */
export const typesWithHeadsFor = (needs: Needs): number =>
  (needs & DATES ? 1 << ObjectType.Commit : 0) | (needs & (Need.CreatorDate | Need.Target) ? 1 << ObjectType.Tag : 0);
