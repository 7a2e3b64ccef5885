import type { int32 } from 'bun';
import { BreakEven, COST } from '../../base/break-even';
import { quietly } from '../../base/failures';
import type { IdBatch } from '../../base/id-batch';
import { emptyId, type HashAlgorithm, nearlyShareDigits, type ObjectId, sharedDigits } from '../../base/object-id';
import { verifiedChecksum } from '../checksums';
import { ObjectType } from '../object-type';
import type { SortedIds } from '../sorted-ids';
import type { IndexFile } from './index-file';
import type { Pack } from './pack';

const SAMPLE_SIZE = 48;

/**
 * Looks up ids in one pack index or multi-pack index, and guards against damage to it.
 *
 * An id that is found needs no check, because damage would not turn another id into it. Two kinds of answer do need
 * one: that an id is absent, and how many digits its neighbours share with it. Only the checksum of the whole file
 * covers those, so the checksum is verified when such an answer is given. For a few neighbours, hashing their objects
 * is cheaper.
 */
export class Catalog {
  readonly ids: SortedIds;
  readonly packAt: IndexFile['packAt'];
  readonly firstPack: Pack;
  private isOpen = false;
  private isVerified = false;
  private readonly untilVerified: BreakEven;
  private readonly scratchId: ObjectId;

  constructor(
    readonly index: IndexFile,
    private readonly hash: HashAlgorithm,
  ) {
    this.ids = index.ids;
    this.firstPack = index.packs[0];
    this.untilVerified = new BreakEven(index.file.size * COST.byteVerified);
    this.packAt = index.packAt;
    this.scratchId = emptyId(hash);
  }

  get isMultiPack(): boolean {
    return this.packAt !== undefined;
  }

  /** The position of an object, or a negative number. */
  find(id: ObjectId): int32 {
    const position = this.ids.search(id);
    if (position >= 0 && !this.isOpen) {
      this.index.open();
      this.isOpen = true;
    }
    return position;
  }

  prefetch(batch: IdBatch): void {
    if (this.ids.prefetch(batch) && !this.isMultiPack) this.firstPack.prefetch(batch);
  }

  verify(): void {
    if (!this.isVerified) verifiedChecksum(this.index.file, this.hash);
    this.isVerified = true;
  }

  /** The most leading hex digits that `id` shares with another id here, if that is `least` or more. */
  longestSharedPrefix(id: ObjectId, least: number): number {
    const found = this.searchForNeighbours(id);
    return Math.max(
      this.sharedDigitsAt((found < 0 ? ~found : found) - 1, id, least),
      this.sharedDigitsAt(found < 0 ? ~found : found + 1, id, least),
    );
  }

  /** The ids that begin with the first `digits` hex digits of `prefix`, whose other digits are zero. */
  withPrefix(prefix: ObjectId, digits: number): ObjectId[] {
    const found = this.searchForNeighbours(prefix);
    const start = found < 0 ? ~found : found;
    const matches: ObjectId[] = [];
    this.sharedDigitsAt(start - 1, prefix, digits); // damage may have moved a match out of place
    while (this.sharedDigitsAt(start + matches.length, prefix, digits) >= digits) matches.push(this.scratchId.slice());
    return matches;
  }

  /** Ids are hashes, so objects at even steps are a fair sample. */
  estimateCommits(): number {
    const step = Math.max(1, Math.ceil(this.ids.count / SAMPLE_SIZE));
    let commits = 0;
    for (let position = 0; position < this.ids.count; position += step) {
      const { pack, position: inPack } = this.index.locate(position);
      if (pack.open().guessType(pack.index.offsetAt(inPack)) === ObjectType.Commit) commits += step;
    }
    return commits;
  }

  /** Like `ids.search`, but makes sure that damage has not sent the search for an absent id to the wrong place. */
  private searchForNeighbours(id: ObjectId): int32 {
    const found = this.ids.search(id);
    if (found < 0 && !this.isVerified && !this.ids.belongsAt(id, ~found)) this.verify();
    return found;
  }

  /**
   * How many digits the id at `position` shares with `id`. That id is left in `scratchId`. It is checked for damage if
   * it shares `least` digits, or would do so but for one flipped bit.
   */
  private sharedDigitsAt(position: number, id: ObjectId, least: number): number {
    if (position < 0 || position >= this.ids.count) return 0;
    const other = this.ids.idAt(position, this.scratchId);
    if (!nearlyShareDigits(id, other, least)) return 0;
    if (!this.isVerified && (this.untilVerified.spend(COST.objectHashed) || !this.hashesToItsId(position)))
      this.verify();
    return sharedDigits(id, other);
  }

  private hashesToItsId(position: number): boolean {
    const check = (): ObjectType => {
      const located = this.index.locate(position);
      return located.pack.checkByHash(located.position);
    };
    return quietly(check) !== undefined;
  }
}
