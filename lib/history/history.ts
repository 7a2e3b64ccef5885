// Chooses where a query gets its commits: from their objects, or from a stored graph, which is either the repository's
// own commit-graph or the cache's.
//
// A stored graph has to be verified whole before it is believed, and that takes longer than most questions do. So a
// query starts by parsing commit objects, and opens the graph only when the parsing has cost about half as much as
// opening would. The graph numbers commits in its own way. The question that is under way is therefore abandoned and
// asked again, and so is every other question when it is next used.
//
// In a repository that is kept open, a query starts instead from the commits that earlier queries have read.
import { BreakEven, COST } from '../base/break-even';
import type { Bytes } from '../base/bytes';
import { messageOf, quietly } from '../base/failures';
import type { Memory } from '../base/memory';
import type { ObjectId } from '../base/object-id';
import type { ObjectStore } from '../objects/object-store';
import { versionOf } from '../system/files';
import { type Host, progressCounter } from '../system/host';
import { NO_COMMIT } from './ancestry';
import { type CacheDirectory, cacheSetting } from './cache/cache-directory';
import { GraphCache } from './cache/graph-cache';
import { Commits } from './commits';
import { Generations } from './generations';
import type { Grafts } from './grafts';
import { findGraphFiles, sizeOfFiles } from './graph/graph-format';
import { closeLayers, commitsIn, type Layer, openLayers } from './graph/graph-layer';
import { StoredGraph } from './graph/stored-graph';
import { KnownCommits } from './known-commits';
import type { Walks } from './walks/walks';

const ANSWERS_BETWEEN_PROGRESS_REPORTS = 32;
const FEWEST_COMMITS_WORTH_CACHING = 1000;
const ROOM_FOR_A_LOW_ESTIMATE = 2;

export interface HistoryOptions {
  grafts: () => Grafts;
  usesCommitGraph: boolean;
  memory: Memory;
  cacheDirectory: () => CacheDirectory | undefined;
}

class Renumbered extends Error {}

const versionOfLayers = (layers: Layer[]): string =>
  layers.map(({ checksum, file }) => `${checksum} ${versionOf(file.status)}`).join();

export class History {
  private current: Walks | undefined;
  private cache: GraphCache | undefined;
  private fewestToCache = 0;
  /** Undefined once the stored graph is open, or there is known to be none. */
  private untilGraph: BreakEven | undefined;
  /** What earlier queries have read, if it still holds, and how the memory knows it. */
  private recalled: KnownCommits | undefined;
  private inMemory = { name: '', version: '' };

  constructor(
    private readonly host: Host,
    private readonly objects: ObjectStore,
    private readonly options: HistoryOptions,
  ) {}

  /** Shallow clones, grafts and replace refs change parents, so no stored graph holds under them. */
  get isRewritten(): boolean {
    return this.objects.replacements !== undefined || !this.options.grafts().isEmpty;
  }

  /** The stored graph, if one has been opened. */
  get graph(): StoredGraph | undefined {
    const stored = this.current?.commits.stored;
    return stored?.count ? stored : undefined;
  }

  /**
   * Makes a question that will be asked of many refs. `prepare` runs again if the commits are renumbered, so a commit's
   * number must not be kept outside what `prepare` returns.
   */
  question<Subject, Answer>(prepare: (walks: Walks) => (subject: Subject) => Answer): (subject: Subject) => Answer {
    let prepared: { walks: Walks; ask: (subject: Subject) => Answer } | undefined;
    const countAnswer = progressCounter(this.host, 'Walking history', ANSWERS_BETWEEN_PROGRESS_REPORTS);
    return (subject) => {
      countAnswer();
      for (;;) {
        const walks = this.current ?? this.begin();
        try {
          if (prepared?.walks !== walks) prepared = { walks, ask: prepare(walks) };
          return prepared.ask(subject);
        } catch (error) {
          if (!(error instanceof Renumbered)) throw error;
        }
      }
    };
  }

  /** Asks a single question. `ask` runs a second time if the commits are renumbered meanwhile. */
  walk<Answer>(ask: (walks: Walks) => Answer): Answer {
    return this.question((walks) => () => ask(walks))(undefined);
  }

  /** About this many refs are going to ask about their commits, which may well repay opening the graph at once. */
  expect(count: number): void {
    if (!this.current) this.begin();
    if (this.untilGraph?.spend(0, count * COST.commitParsed)) this.openGraph();
    this.current?.commits.expect(count);
  }

  /** Caches all that the tips reach. Returns how many commits had to be read, or undefined if the cache cannot hold them. */
  buildCache(tips: Iterable<ObjectId>): number | undefined {
    const begun = this.current ?? this.begin({ recalls: false });
    const { commits, generations } = (this.untilGraph && this.openGraph()) ?? begun;
    for (const id of tips) {
      const commit = commits.commitOf(id);
      if (commit !== NO_COMMIT) generations.require(commit);
    }
    const { cache } = this;
    this.cache = undefined;
    return cache?.save(commits, 1) ? commits.parsedCount : undefined;
  }

  /** Closes the graph's files. If the query parsed many commits, they are first added to the cache. */
  close(): void {
    const { current, cache } = this;
    this.current = this.cache = this.recalled = undefined;
    if (!current) return;
    try {
      // A stored graph that was not worth opening is far larger than what was parsed.
      if (cache && !this.untilGraph && current.commits.parsedCount >= this.fewestToCache)
        quietly(() => this.saveToCache(current, cache));
    } finally {
      current.commits.stored.close();
    }
  }

  private begin({ recalls } = { recalls: true }): Walks {
    const { objects, options } = this;
    const directory = this.isRewritten ? undefined : options.cacheDirectory();
    this.cache = directory && new GraphCache(directory, objects);
    this.fewestToCache = cacheSetting(this.host, 'REFSIFT_CACHE_MIN_COMMITS', FEWEST_COMMITS_WORTH_CACHING);
    const ownSize = sizeOfFiles(this.ownGraphFiles());
    const size = Math.max(ownSize, this.cache?.size ?? 0);
    this.untilGraph = size > 0 ? new BreakEven(size * COST.graphByte) : undefined;

    // All that can give the same commit other parents or, as a commit-graph does to a very late one, another date.
    const version = [options.grafts().version, objects.replacements?.version, ownSize > 0].join('\0');
    this.inMemory = { name: `history ${objects.paths.join('\0')}`, version };
    const known = options.memory.recall(this.inMemory.name, version) as KnownCommits | undefined;
    this.recalled = recalls && known?.sourcesAreUnchanged() ? known : undefined;
    return (this.recalled?.graphVersion ? this.openGraph() : undefined) ?? this.numberBy(this.decode([]));
  }

  private recalledWith(layers: Layer[]): KnownCommits | undefined {
    return this.recalled?.graphVersion === versionOfLayers(layers) ? this.recalled : undefined;
  }

  private readonly decode = (layers: Layer[]): StoredGraph =>
    new StoredGraph(layers, this.objects.hash, this.recalledWith(layers)?.ancestry);

  private numberBy(stored: StoredGraph): Walks {
    const { objects, host } = this;
    const { memory, grafts } = this.options;
    const { layers, ancestry } = stored;
    const known = this.recalledWith(layers) ?? new KnownCommits(versionOfLayers(layers), ancestry, objects.hash);
    memory.keep(this.inMemory.name, this.inMemory.version, known);
    for (const { ids, file } of layers) ids.keepIn(memory, file);
    const onWork = (cost: number, foreseen = 0): void => {
      if (this.untilGraph?.spend(cost, foreseen) && this.openGraph()) throw new Renumbered();
    };
    const commits = new Commits(stored, known, { objects, host, grafts: grafts(), onWork });
    return (this.current = { commits, generations: new Generations(commits) });
  }

  private ownGraphFiles(): Bytes[] {
    return this.options.usesCommitGraph && !this.isRewritten ? findGraphFiles(this.objects.paths) : [];
  }

  /** Takes the larger of the two graphs. Undefined if neither is sound. */
  private openGraph(): Walks | undefined {
    const { hash } = this.objects;
    this.untilGraph = undefined;
    const own = this.unlessDamaged(() => openLayers(this.ownGraphFiles(), hash)) ?? [];
    const cached = this.cache?.load(commitsIn(own), this.decode);
    if (cached) closeLayers(own);
    const graph = cached ?? this.unlessDamaged(() => this.decode(own)) ?? this.cache?.load(0, this.decode);
    return graph?.layers.length ? this.numberBy(graph) : undefined;
  }

  private unlessDamaged<T>(open: () => T): T | undefined {
    try {
      return open();
    } catch (error) {
      this.host.report('warning', `${messageOf(error)}; reading commits from their objects instead`);
      return undefined;
    }
  }

  /**
   * A commit can be stored only if all its ancestors are loaded. If most of history has been read, this reads the rest.
   */
  private saveToCache({ commits, generations }: Walks, cache: GraphCache): boolean {
    const { parsedCount, stored, ancestry } = commits;
    const fewAreLeft = this.objects.estimateCommits() <= stored.count + 2 * parsedCount;
    if (fewAreLeft && cache.hasRoomFor(stored.count + parsedCount)) {
      generations.earn(parsedCount * ROOM_FOR_A_LOW_ESTIMATE * COST.commitParsed);
      for (let commit = stored.count; commit < commits.count; commit++)
        if (ancestry.isLoaded(commit)) generations.tryFor(commit);
    }
    return cache.save(commits, this.fewestToCache);
  }
}
