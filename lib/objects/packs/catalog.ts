import { BreakEven, COST } from '../../base/break-even';
import { quietly } from '../../base/failures';
import { emptyId, type HashAlgorithm, nearlyShareDigits, type ObjectId, sharedDigits } from '../../base/object-id';
import type { Batch, Forecast } from '../../base/prefetcher';
import type { ReadableFile } from '../../system/open-files';
import { verifiedChecksum } from '../checksums';
import { ObjectType } from '../object-type';
import type { SortedIds } from '../sorted-ids';
import { HEADS } from './kernel-entry';
import type { Pack, PackedObject } from './pack';

const SAMPLE_SIZE = 48;

/** Ids that are commits if they exist at all, as a commit-graph lists them. */
export interface CommitHints {
  /** Roughly, and without reading them. */
  count(): number;
  /** Each list is readable only during its visit. */
  visit(visitor: (commits: SortedIds) => void): void;
}

/** A pack index or a multi-pack index, as a `Catalog` needs it. */
export interface IndexFile {
  file: ReadableFile;
  ids: SortedIds;
  packs: Pack[];
  /** Fails if the packs cannot supply what the index lists. */
  open(): void;
  locate(position: number): PackedObject;
}

/**
 * The objects that one index lists. An id that is found vouches for itself. Other ids, which decide an abbreviation,
 * and the absence of an id have only the checksum of the whole file, which is verified when an answer hangs on it.
 */
export class Catalog {
  readonly ids: SortedIds;
  /** By position, as they become known. */
  private knownTypes: Uint8Array | undefined;
  /** Since the last batch, or for the first, since the start. */
  private typesLearnt = 0;
  private lastBatchSize = 0;
  /** The objects of the whole listing, until they are swept. */
  private foretold: Int32Array | 'all' | undefined;
  /** What the sweep has read of them. */
  private swept = 0;
  private readonly untilJoined: BreakEven;
  private anticipated = 0;
  private isOpen = false;
  private isVerified = false;
  private readonly untilVerified: BreakEven;
  private readonly scratchId: ObjectId;

  constructor(
    readonly index: IndexFile,
    private readonly hash: HashAlgorithm,
    private readonly hints: CommitHints,
  ) {
    this.ids = index.ids;
    this.untilVerified = new BreakEven(index.file.size * COST.byteVerified);
    this.untilJoined = new BreakEven(
      () => this.ids.count * hash.size * COST.byteLoaded + hints.count() * COST.idJoined,
    );
    this.scratchId = emptyId(hash);
  }

  /** The position of an object, or a negative number. */
  find(id: ObjectId): number {
    const position = this.ids.search(id);
    if (position >= 0 && !this.isOpen) {
      this.index.open();
      this.isOpen = true;
    }
    return position;
  }

  verify(): void {
    if (!this.isVerified) verifiedChecksum(this.index.file, this.hash);
    this.isVerified = true;
  }

  /** The most leading hex digits that `id` shares with another id here, if that is `least` or more. */
  longestSharedPrefix(id: ObjectId, least: number): number {
    const found = this.ids.search(id);
    return Math.max(
      this.sharedDigitsAt((found < 0 ? ~found : found) - 1, id, least),
      this.sharedDigitsAt(found < 0 ? ~found : found + 1, id, least),
    );
  }

  /** The ids that begin with the first `digits` hex digits of `prefix`, whose other digits are zero. */
  withPrefix(prefix: ObjectId, digits: number): ObjectId[] {
    const found = this.ids.search(prefix);
    const start = found < 0 ? ~found : found;
    const matches: ObjectId[] = [];
    this.sharedDigitsAt(start - 1, prefix, digits); // damage may have moved a match out of place
    while (this.sharedDigitsAt(start + matches.length, prefix, digits) >= digits) matches.push(this.scratchId.slice());
    return matches;
  }

  /** Undefined for a multi-pack index, whose positions are not those of any pack. */
  private get ownPack(): Pack | undefined {
    return this.index.file.path.endsWith('.idx') ? this.index.packs[0] : undefined;
  }

  private get types(): Uint8Array {
    return (this.knownTypes ??= new Uint8Array(this.ids.count));
  }

  typeAt(position: number): ObjectType {
    const { types } = this;
    return (types[position] ||= this.readType(position));
  }

  anticipate({ count, ids }: Forecast): void {
    const upcoming = this.ids.isWorthResolving(count) ? ids?.() : undefined;
    const positions = upcoming && this.ids.resolve(upcoming);
    if (positions) this.ownPack?.index.keep(positions);
    else {
      this.ids.anticipate(count);
      this.ownPack?.index.anticipate(count);
    }
    this.anticipated = count;
    this.foretold = positions ?? (count > this.ids.count ? 'all' : undefined);
  }

  /** Has each pack read, in its own order, those of the batch whose type is unknown or of which more will be wanted. */
  prefetch(batch: Batch): void {
    const { index, ids, lastBatchSize } = this;
    ids.prefetch(batch);
    const wanted = index.packs.reduce((bits, pack) => bits | pack.takeWants(lastBatchSize), 0) & ~this.swept;
    const isBusy = wanted !== 0 || this.typesLearnt * 4 > lastBatchSize;
    this.lastBatchSize = batch.count;
    this.typesLearnt = 0;
    if (!isBusy || this.sweep(wanted)) return;

    const { types } = this;
    const wantedTypes = wanted & (1 << HEADS) ? wanted | (1 << ObjectType.Commit) : wanted;
    const positions = new Int32Array(batch.count);
    let count = 0;
    for (let i = 0; i < batch.count; i++) {
      const position = ids.search(batch.ids[i]);
      if (position >= 0 && (types[position] === 0 || (wantedTypes >> types[position]) & 1))
        positions[count++] = position;
    }
    if (this.ownPack) this.ownPack.prefetch(positions.subarray(0, count), wanted);
    else {
      const located = Array.from(positions.subarray(0, count), (position) => index.locate(position));
      for (const pack of new Set(located.map((object) => object.pack)))
        pack.prefetch(
          Int32Array.from(located.flatMap((object) => (object.pack === pack ? object.position : []))),
          wanted,
        );
    }
  }

  private sweep(wanted: number): boolean {
    const { foretold, ownPack, types } = this;
    if (!foretold || !ownPack || wanted & ~(1 << HEADS)) return false;
    this.foretold = undefined;
    this.swept = wanted;
    this.countTypeReads(0);
    const positions = new Int32Array(foretold === 'all' ? types.length : foretold.length);
    let count = 0;
    for (let i = 0; i < positions.length; i++) {
      const position = foretold === 'all' ? i : foretold[i];
      if (types[position] === 0 || (wanted && types[position] === ObjectType.Commit)) positions[count++] = position;
    }
    if (foretold === 'all') ownPack.prefetch(positions.subarray(0, count), wanted);
    else ownPack.prefetchWithDeltas(positions.subarray(0, count), wanted);
    const checked = ownPack.facts.types;
    for (let i = 0; i < count; i++) types[positions[i]] ||= checked[positions[i]];
    return true;
  }

  /** Ids are hashes, so objects at even steps are a fair sample. */
  estimateCommits(): number {
    const step = Math.max(1, Math.ceil(this.ids.count / SAMPLE_SIZE));
    let commits = 0;
    for (let position = 0; position < this.ids.count; position += step) {
      const { pack, position: inPack } = this.index.locate(position);
      if (pack.uncheckedTypeAt(inPack) === ObjectType.Commit) commits += step;
    }
    return commits;
  }

  /** Leaves the other id in `scratchId`. It is checked if it shares `least` digits, or would but for one flipped bit. */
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

  private readType(position: number): ObjectType {
    this.countTypeReads(1);
    this.typesLearnt++;
    return this.index.locate(position).type();
  }

  /** Once they are many, the commit-graph says which objects are commits. */
  private countTypeReads(reads: number): void {
    if (this.untilJoined.spend((reads + this.anticipated) * COST.typeRead))
      this.hints.visit((commits) => {
        this.ids.markShared(commits, this.types, ObjectType.Commit);
      });
    this.anticipated = 0;
  }
}
