import { messageOf, quietly } from '../base/failures';
import { stat } from '../base/files';
import type { Host } from '../base/host';
import type { ObjectId } from '../base/object-id';
import { withRoomFor } from '../base/typed-arrays';
import type { ObjectStore } from '../objects/object-store';
import { ObjectType } from '../objects/object-type';
import { type Commit, NO_COMMIT } from './ancestry';
import { type CacheDirectory, cacheSetting } from './cache/cache-directory';
import { GraphCache } from './cache/graph-cache';
import { Commits } from './commits';
import { DivergenceCounter } from './divergence';
import type { Grafts } from './grafts';
import { findGraphFiles } from './graph/graph-format';
import { StoredGraph } from './graph/stored-graph';

const FEWEST_COMMITS_WORTH_CACHING = 1000;
const LOOKUPS_BEFORE_CONSIDERING_THE_GRAPH = 1024;
/** Opening this much of a commit-graph takes about as long as finding one object's type without it. */
const GRAPH_BYTES_PER_LOOKUP = 2048;

export interface HistoryOptions {
  grafts: () => Grafts;
  usesCommitGraph: boolean;
  cacheDirectory: () => CacheDirectory | undefined;
}

/** A repository's commits, drawn from its commit-graph, the cache and its objects, whichever is there. */
export class History {
  private loadedGraph: StoredGraph | undefined;
  private loadedCommits: Commits | undefined;
  private counter: DivergenceCounter | undefined;
  private cache: GraphCache | undefined;
  private fewestToCache = 0;
  private lookups = 0;
  private lookupsWorthTheGraph = LOOKUPS_BEFORE_CONSIDERING_THE_GRAPH;
  /** A graph may outlive an object, so each commit that a ref names is looked for once. */
  private presentInGraph = new Uint8Array(0);
  private presentInCommits = new Uint8Array(0);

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
    if (commit < this.presentInCommits.length && this.presentInCommits[commit]) return commit;
    const isKnown = commit < commits.stored.count;
    if (!(isKnown ? this.objects.has(id) : this.objects.typeOf(id) === ObjectType.Commit)) return NO_COMMIT;
    this.presentInCommits = withRoomFor(this.presentInCommits, commits.count);
    this.presentInCommits[commit] = 1;
    return commit;
  }

  /**
   * The committer date of a commit in the repository's own graph, which spares reading the commit for its type or date.
   * -1 for any other object, and for all of them until enough have been asked about to repay opening the graph.
   */
  dateInGraph(id: ObjectId): number {
    const graph = this.loadedGraph ?? this.graphOnceWorthwhile();
    const commit = graph ? graph.find(id) : NO_COMMIT;
    if (!graph || commit === NO_COMMIT || !(this.presentInGraph[commit] ||= Number(this.objects.has(id)))) return -1;
    return graph.ancestry.date[commit];
  }

  /** Keeps what had to be parsed for the next query, if that was much. */
  saveToCacheQuietly(): void {
    const { cache, loadedCommits: commits, fewestToCache } = this;
    if (cache && commits && commits.parsedCount >= fewestToCache)
      quietly(() => {
        cache.save(commits, fewestToCache);
      });
    this.cache = undefined;
  }

  /** False if the cache cannot hold this history. */
  saveToCache(): boolean {
    const { commits, cache } = this;
    this.cache = undefined;
    return cache?.save(commits, 1) ?? false;
  }

  private graphOnceWorthwhile(): StoredGraph | undefined {
    if (++this.lookups === LOOKUPS_BEFORE_CONSIDERING_THE_GRAPH) {
      const size = findGraphFiles(this.objects.paths).reduce((sum, path) => sum + (stat(path)?.size ?? 0), 0);
      this.lookupsWorthTheGraph += size / GRAPH_BYTES_PER_LOOKUP;
    }
    return this.lookups < this.lookupsWorthTheGraph ? undefined : this.ownGraph();
  }

  private ownGraph(): StoredGraph {
    const { hash, paths } = this.objects;
    if (this.loadedGraph) return this.loadedGraph;
    try {
      const applies = this.options.usesCommitGraph && !this.isRewritten;
      this.loadedGraph = StoredGraph.open(applies ? findGraphFiles(paths) : [], hash);
    } catch (error) {
      this.host.report('warning', `${messageOf(error)}; reading commits from their objects instead`);
      this.loadedGraph = StoredGraph.empty(hash);
    }
    this.presentInGraph = new Uint8Array(this.loadedGraph.count);
    return this.loadedGraph;
  }

  private openCommits(): Commits {
    const own = this.ownGraph();
    const directory = this.isRewritten ? undefined : this.options.cacheDirectory();
    this.cache = directory && new GraphCache(directory, this.objects);
    this.fewestToCache = cacheSetting(this.host, 'REFSIFT_CACHE_MIN_COMMITS', FEWEST_COMMITS_WORTH_CACHING);
    const stored = this.cache?.load(own) ?? own;
    if (stored === own) this.presentInCommits = this.presentInGraph;
    return new Commits(stored, this.objects, this.options.grafts(), this.host);
  }
}
