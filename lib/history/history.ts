import { messageOf, quietly } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import type { Prefetcher } from '../base/prefetcher';
import type { ObjectStore } from '../objects/object-store';
import { ObjectType } from '../objects/object-type';
import type { Host } from '../system/host';
import { type Commit, NO_COMMIT } from './ancestry';
import { type CacheDirectory, cacheSetting } from './cache/cache-directory';
import { GraphCache } from './cache/graph-cache';
import { Commits } from './commits';
import type { Grafts } from './grafts';
import { findGraphFiles } from './graph/graph-format';
import { StoredGraph } from './graph/stored-graph';
import { PresentCommits } from './present-commits';
import { DivergenceCounter } from './walks/divergence';

const FEWEST_COMMITS_WORTH_CACHING = 1000;

export interface HistoryOptions {
  grafts: () => Grafts;
  usesCommitGraph: boolean;
  cacheDirectory: () => CacheDirectory | undefined;
}

/** A repository's commits, drawn from its commit-graph, the cache and its objects, whichever is there. */
export class History implements Prefetcher {
  /** The repository's own graph, and the one that `commits` builds on, which may be the cache's. */
  private own: PresentCommits | undefined;
  private walked: PresentCommits | undefined;
  private loadedCommits: Commits | undefined;
  private counter: DivergenceCounter | undefined;
  private cache: GraphCache | undefined;
  private fewestToCache = 0;

  constructor(
    private readonly host: Host,
    private readonly objects: ObjectStore,
    private readonly options: HistoryOptions,
  ) {}

  get commits(): Commits {
    return (this.loadedCommits ??= this.openCommits());
  }

  get divergence(): DivergenceCounter {
    return (this.counter ??= new DivergenceCounter(this.commits));
  }

  /** Shallow clones, grafts and replace refs change parents, so no stored graph holds under them. */
  get isRewritten(): boolean {
    return this.objects.replacements !== undefined || !this.options.grafts().isEmpty;
  }

  /** NO_COMMIT unless the object exists and is a commit. */
  commitOf(id: ObjectId): Commit {
    const { commits } = this;
    const commit = commits.number(id);
    const exists =
      commit < commits.stored.count ? this.walked?.has(commit, id) : this.objects.typeOf(id) === ObjectType.Commit;
    return exists ? commit : NO_COMMIT;
  }

  /** Whether the repository's own graph is open and lists the commit, which spares reading it for its type. */
  knowsCommit(id: ObjectId): boolean {
    const commit = this.own?.graph.find(id) ?? NO_COMMIT;
    return commit !== NO_COMMIT && this.own?.has(commit, id) === true;
  }

  anticipate(lookups: number): void {
    if (this.walked?.graph.count) this.walked.anticipate(lookups);
    else this.objects.anticipate(lookups);
  }

  prefetch(leadingWords: Int32Array): void {
    (this.walked?.graph.layers.at(0)?.ids ?? this.objects).prefetch(leadingWords);
  }

  /** Keeps what had to be parsed for the next query, if that was much. */
  saveToCacheQuietly(): void {
    const { cache, loadedCommits: commits, fewestToCache } = this;
    if (cache && commits && commits.parsedCount >= fewestToCache) quietly(() => cache.save(commits, fewestToCache));
    this.cache = undefined;
  }

  /** False if the cache cannot hold this history. */
  saveToCache(): boolean {
    const { commits, cache } = this;
    this.cache = undefined;
    return cache?.save(commits, 1) ?? false;
  }

  private ownGraph(): PresentCommits {
    return (this.own ??= new PresentCommits(this.readOwnGraph(), this.objects));
  }

  private readOwnGraph(): StoredGraph {
    const { hash, paths } = this.objects;
    const applies = this.options.usesCommitGraph && !this.isRewritten;
    try {
      return StoredGraph.open(applies ? findGraphFiles(paths) : [], hash);
    } catch (error) {
      this.host.report('warning', `${messageOf(error)}; reading commits from their objects instead`);
      return StoredGraph.empty(hash);
    }
  }

  private openCommits(): Commits {
    const own = this.ownGraph();
    const directory = this.isRewritten ? undefined : this.options.cacheDirectory();
    this.cache = directory && new GraphCache(directory, this.objects);
    this.fewestToCache = cacheSetting(this.host, 'REFSIFT_CACHE_MIN_COMMITS', FEWEST_COMMITS_WORTH_CACHING);
    const cached = this.cache?.load(own.graph);
    this.walked = cached ? new PresentCommits(cached, this.objects) : own;
    return new Commits(this.walked.graph, this.objects, this.options.grafts(), this.host);
  }
}
