import type { Divergence } from '../../format/writers/column';
import type { Bytes } from '../base/bytes';
import { IdSet } from '../base/id-set';
import { type Sized, sizeOfArrays } from '../base/memory';
import type { HashAlgorithm } from '../base/object-id';
import { stat, versionOf } from '../system/files';
import { unlessObstructed } from '../system/obstacles';
import type { FileVersion } from '../system/open-files';
import type { Ancestry } from './ancestry';

const BYTES_PER_SOURCE = 256;
const BYTES_PER_COUNT = 128;

/**
 * The part of history that has been read so far, which an open repository keeps between queries. A commit's id fixes its
 * parents and its date, and commits are only ever added, so queries that overlap can share it.
 */
export class KnownCommits implements Sized {
  /** The commits beyond the stored graph, and the tree of each that has been parsed. */
  readonly others: IdSet;
  trees = new Int32Array(0);
  /** How far a branch was ahead of and behind its upstream, by the numbers of their two commits. */
  readonly trackingCounts = new Map<string, Divergence>();
  /** The version of each file that a commit was parsed from, by path. */
  private readonly sources = new Map<Bytes, string>();
  private lastSources: FileVersion[] | undefined;

  /** `graphVersion` names the stored graph that numbers the first commits. It is empty if none does. */
  constructor(
    readonly graphVersion: string,
    readonly ancestry: Ancestry,
    hash: HashAlgorithm,
  ) {
    this.others = new IdSet(hash.words);
  }

  get size(): number {
    const { ancestry, others, trees, sources, trackingCounts } = this;
    const maps = sources.size * BYTES_PER_SOURCE + trackingCounts.size * BYTES_PER_COUNT;
    return ancestry.byteLength + others.byteLength + sizeOfArrays(trees) + maps;
  }

  addSources(files: FileVersion[]): void {
    if (files === this.lastSources) return;
    this.lastSources = files;
    for (const { path, version } of files) if (!this.sources.has(path)) this.sources.set(path, version);
  }

  /** False after a repack, a prune or damage. A commit that was parsed before may then be one that cannot be read. */
  sourcesAreUnchanged(): boolean {
    for (const [path, version] of this.sources) {
      const status = unlessObstructed(() => stat(path));
      if (!status || versionOf(status) !== version) return false;
    }
    return true;
  }
}
