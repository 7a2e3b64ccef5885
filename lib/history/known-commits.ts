import type { Divergence } from '../../format/writers/column';
import type { Bytes } from '../base/bytes';
import { type Sized, sizeOfArrays } from '../base/memory';
import type { HashAlgorithm } from '../base/object-id';
import { stat, versionOf } from '../system/files';
import { unlessObstructed } from '../system/obstacles';
import type { FileVersion } from '../system/open-files';
import { Numbering } from './numbering';

const BYTES_PER_SOURCE = 256;
const BYTES_PER_COUNT = 128;

/**
 * The part of history that has been read so far, which an open repository keeps between queries. A commit's id fixes its
 * parents and its date, and commits are only ever added.
 */
export class KnownCommits implements Sized {
  readonly numbering: Numbering;
  /** The version of the stored graph that the positions in `numbering` belong to. It is empty if there is none. */
  graphVersion = '';
  /** The tree of each commit that has been parsed, by its index among the numbered ids. */
  trees = new Int32Array(0);
  /** How far a branch was ahead of and behind its upstream, by the numbers of their two commits. */
  readonly trackingCounts = new Map<string, Divergence>();
  /** The version of each file that a commit was parsed from, by path. */
  private readonly sources = new Map<Bytes, string>();
  private users = 0;
  private isReserved = false;
  private lastSources: FileVersion[] | undefined;

  constructor(hash: HashAlgorithm) {
    this.numbering = new Numbering(hash);
  }

  get size(): number {
    const { numbering, trees, sources, trackingCounts } = this;
    const maps = sources.size * BYTES_PER_SOURCE + trackingCounts.size * BYTES_PER_COUNT;
    return numbering.size + sizeOfArrays(trees) + maps;
  }

  /** A query needs these commits to itself if it may still bring in a graph, or fetches their rows from its own open files. */
  isFreeFor(needsThemAlone: boolean): boolean {
    return this.users === 0 || this.numbering.hasWholeGraph || !(this.isReserved || needsThemAlone);
  }

  enter(needsThemAlone: boolean): void {
    this.users++;
    this.isReserved = needsThemAlone;
  }

  leave(): void {
    this.users--;
    this.numbering.ancestry.source = undefined;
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
