// Reads ahead in the packs of one index, for whatever the listing has wanted so far.
//
// Texts take room, so they are read a batch at a time. Types and dates are small enough to keep, so where the objects of
// the whole listing are foretold, one sweep through the pack reads them all.
import type { Batch, Forecast, Prefetcher } from '../../base/prefetcher';
import { ObjectType } from '../object-type';
import type { IndexFile } from './index-file';
import { HEADS } from './kernel-entry';
import type { Pack } from './pack';
import type { TypeTable } from './type-table';

export class PackPrefetcher implements Prefetcher {
  /** Undefined for a multi-pack index, whose positions are not those of any pack. */
  private readonly ownPack: Pack | undefined;
  private lastBatchSize = 0;
  private typeReadsBefore = 0;
  /** The objects of the whole listing, until they are swept. */
  private foretold: Int32Array | 'all' | undefined;
  /** The wants that the sweep has met. */
  private swept = 0;

  constructor(
    private readonly index: IndexFile,
    private readonly types: TypeTable,
  ) {
    this.ownPack = index.file.path.endsWith('.idx') ? index.packs[0] : undefined;
  }

  anticipate(forecast: Forecast): void {
    const [{ ids }, { count }] = [this.index, forecast];
    const upcoming = ids.isWorthResolving(count) ? forecast.ids?.() : undefined;
    const positions = upcoming && ids.resolve(upcoming);
    if (positions) this.ownPack?.index.keep(positions);
    else {
      ids.anticipate(count);
      this.ownPack?.index.anticipate(count);
    }
    this.types.anticipate(count);
    this.foretold = positions ?? (count > ids.count ? 'all' : undefined);
  }

  prefetch(batch: Batch): void {
    const { index, types, lastBatchSize, foretold, ownPack } = this;
    index.ids.prefetch(batch);
    const wanted = index.packs.reduce((bits, pack) => bits | pack.takeWants(lastBatchSize), 0) & ~this.swept;
    const isBusy = wanted !== 0 || (types.reads - this.typeReadsBefore) * 4 > lastBatchSize;
    this.lastBatchSize = batch.count;
    this.typeReadsBefore = types.reads;
    if (!isBusy) return;
    const wantsText = (wanted & ~(1 << HEADS)) !== 0;
    if (foretold && ownPack && !wantsText) this.sweep(ownPack, foretold, wanted);
    else this.read(this.stillToRead(batch, wanted), wanted);
  }

  /** The positions of those whose type is unknown, or of which more than that is wanted. */
  private stillToRead(batch: Batch, wanted: number): Int32Array {
    const [{ ids }, { known }] = [this.index, this.types];
    const wantedTypes = wanted & (1 << HEADS) ? wanted | (1 << ObjectType.Commit) : wanted;
    const positions = new Int32Array(batch.count);
    let count = 0;
    for (let i = 0; i < batch.count; i++) {
      const position = ids.search(batch.ids[i]);
      if (position >= 0 && (known[position] === 0 || (wantedTypes >> known[position]) & 1))
        positions[count++] = position;
    }
    return positions.subarray(0, count);
  }

  private read(positions: Int32Array, wanted: number): void {
    if (this.ownPack) this.ownPack.prefetch(positions, wanted);
    else {
      const located = Array.from(positions, (position) => this.index.locate(position));
      for (const pack of new Set(located.map((object) => object.pack)))
        pack.prefetch(
          Int32Array.from(located.flatMap((object) => (object.pack === pack ? object.position : []))),
          wanted,
        );
    }
  }

  private sweep(pack: Pack, foretold: Int32Array | 'all', wanted: number): void {
    this.foretold = undefined;
    this.swept = wanted;
    this.types.joinGraphIfWorthIt();
    const { known } = this.types;
    const positions = new Int32Array(foretold === 'all' ? known.length : foretold.length);
    let count = 0;
    for (let i = 0; i < positions.length; i++) {
      const position = foretold === 'all' ? i : foretold[i];
      if (known[position] === 0 || (wanted && known[position] === ObjectType.Commit)) positions[count++] = position;
    }
    // Most deltas of a whole pack are trees and blobs, which no ref is likely to name.
    if (foretold === 'all') pack.prefetch(positions.subarray(0, count), wanted);
    else pack.prefetchWithDeltas(positions.subarray(0, count), wanted);
    const checked = pack.facts.types;
    for (let i = 0; i < count; i++) known[positions[i]] ||= checked[positions[i]];
  }
}
