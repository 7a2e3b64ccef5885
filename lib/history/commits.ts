import { COST } from '../base/break-even';
import { fatal, toFailure } from '../base/failures';
import { emptyId, type HashAlgorithm, type ObjectId, toHex } from '../base/object-id';
import { withRoomFor } from '../base/typed-arrays';
import { CommitHeader } from '../objects/commit';
import type { ObjectStore } from '../objects/object-store';
import { type ObjectLocation, ObjectType } from '../objects/object-type';
import { usualHead } from '../objects/usual-head';
import type { Host } from '../system/host';
import { type Ancestry, type Commit, NO_COMMIT } from './ancestry';
import type { Grafts } from './grafts';
import { LATEST_DATE } from './graph/graph-format';
import { NO_POSITION } from './graph/graph-row';
import type { StoredGraph } from './graph/stored-graph';
import { GraphLoader } from './graph-loader';
import type { KnownCommits } from './known-commits';
import type { Numbering } from './numbering';
import { PresentCommits } from './present-commits';

const COMMITS_BETWEEN_PROGRESS_REPORTS = 256;

export interface CommitsOptions {
  objects: ObjectStore;
  grafts: Grafts;
  host: Host;
  /** Called with the cost of work that a stored graph would have saved. It may open the graph, and call `takeUp`. */
  onWork: (cost: number, foreseen?: number) => void;
}

/**
 * Commits as numbers, so that walks work on integers. A commit's parents come from the stored graph if one is open and
 * holds the commit. Otherwise the commit is parsed from its object when a walk needs them.
 */
export class Commits {
  readonly hash: HashAlgorithm;
  readonly ancestry: Ancestry;
  readonly numbering: Numbering;
  /** How many commits this query has parsed, other than those that the graph turned out to hold. */
  parsedCount = 0;
  private readonly objects: ObjectStore;
  private loader: GraphLoader;
  private present: PresentCommits;
  private readonly header: CommitHeader;
  private readonly scratchId: ObjectId;

  /** `stored` has no layers until a graph is opened. */
  constructor(
    public stored: StoredGraph,
    readonly known: KnownCommits,
    private readonly options: CommitsOptions,
  ) {
    this.objects = options.objects;
    this.hash = this.objects.hash;
    this.numbering = known.numbering;
    this.ancestry = this.numbering.ancestry;
    this.loader = new GraphLoader(stored, this.numbering);
    this.present = new PresentCommits(stored, this.objects);
    this.header = new CommitHeader(this.hash);
    this.scratchId = emptyId(this.hash);
    known.graphVersion = stored.version;
  }

  /** Every commit so far has a lower number. Reading a commit may add to this. */
  get count(): number {
    return this.numbering.count;
  }

  /** What `loadWholeGraph` would still cost. */
  get priceOfWholeGraph(): number {
    return this.loader.priceOfAll;
  }

  /** Goes on with a graph that has adopted the commits so far. */
  takeUp(graph: StoredGraph): void {
    this.parsedCount = this.numbering.others().filter((commit) => this.ancestry.isLoaded(commit)).length;
    this.stored = graph;
    this.known.graphVersion = graph.version;
    this.loader = new GraphLoader(graph, this.numbering);
    this.present = new PresentCommits(graph, this.objects);
  }

  /** After this, reading a commit that is loaded, or that the graph holds, numbers no new commit. */
  loadWholeGraph(): void {
    this.loader.loadAll();
  }

  /** Numbering an id reads no object, and does not show that it is a commit. */
  number(id: ObjectId): Commit {
    const position = this.stored.find(id);
    return position === NO_POSITION ? this.numbering.ofId(id) : this.numbering.ofPosition(position | 0);
  }

  /** NO_COMMIT unless the object exists and is a commit. */
  commitOf(id: ObjectId): Commit {
    const { stored } = this;
    const position = stored.find(id);
    if (position !== NO_POSITION)
      return this.present.has(position, id) ? this.numbering.ofPosition(position | 0) : NO_COMMIT;
    try {
      if (this.objects.typeOf(id) !== ObjectType.Commit) return NO_COMMIT;
    } catch (error) {
      if (this.opensGraphAfter(error)) return this.commitOf(id);
      throw error;
    }
    this.options.onWork(COST.typeRead);
    return this.stored === stored ? this.numbering.ofId(id) : this.number(id);
  }

  idOf(commit: Commit, into: ObjectId = emptyId(this.hash)): ObjectId {
    const { numbering } = this;
    const position = numbering.positionOf(commit);
    return position === NO_POSITION
      ? numbering.ids.idAt(numbering.idIndexOf(commit), into)
      : this.stored.idAt(position, into);
  }

  treeOf(commit: Commit, into: ObjectId): ObjectId {
    const position = this.numbering.positionOf(commit);
    if (position !== NO_POSITION) return this.stored.treeAt(position, into);
    const start = this.numbering.idIndexOf(commit) * into.length;
    for (let i = 0; i < into.length; i++) into[i] = this.known.trees[start + i];
    return into;
  }

  /** The date in the object, whatever a stored graph says. */
  readDate(commit: Commit): number {
    return this.readHeaderOf(this.idOf(commit, this.scratchId)).date;
  }

  /** Whether the commit has parents that a shallow clone leaves out. */
  isCutOff(commit: Commit): boolean {
    const { grafts } = this.options;
    const id = grafts.isShallow && this.idOf(commit, this.scratchId);
    return id && grafts.isAtShallowEdge(id) && this.readHeaderOf(id).parentCount > 0;
  }

  /** Makes the commit's parents and date known. */
  load(commit: Commit): void {
    if (!this.ancestry.isLoaded(commit)) this.parse(commit);
  }

  /** Like `load`, but returns false if the commit cannot be read. It is for commits that the answer may not need. */
  tryLoad(commit: Commit): boolean {
    try {
      this.load(commit);
      return true;
    } catch (error) {
      toFailure(error);
      return false;
    }
  }

  /** A walk expects to load about this many more commits, which may repay opening a stored graph, or decoding it whole. */
  foresee(count: number): void {
    // With the generations of a graph that opens now, the walk may not need those commits after all.
    this.loader.foresee(count);
    this.options.onWork(0, count * COST.commitParsed);
  }

  /** About this many refs are sure to ask for their commits. */
  expect(lookups: number): void {
    this.options.onWork(0, lookups * COST.commitParsed);
    this.loader.foresee(lookups);
    this.present.expect(lookups);
  }

  cycleAt(commit: Commit): Error {
    return fatal(
      'DAMAGED_FILE',
      `commit ${toHex(this.idOf(commit))} is its own ancestor; check grafts and replace refs`,
    );
  }

  private parse(commit: Commit): void {
    const { ancestry, hash, known, options } = this;
    const id = this.idOf(commit, this.scratchId);
    try {
      this.readHeaderOf(id);
    } catch (error) {
      if (this.opensGraphAfter(error) && ancestry.isLoaded(commit)) return;
      throw error;
    }
    const { tree, parents, parentCount, date } = this.header;
    // A commit-graph cuts so late a date short, and Git's walks use the shortened date. To match, the graph must be
    // opened.
    options.onWork(date > LATEST_DATE ? Infinity : COST.commitParsed);
    if (ancestry.isLoaded(commit)) return;

    const start = this.numbering.idIndexOf(commit) * hash.words;
    if (start + hash.words > known.trees.length) known.trees = withRoomFor(known.trees, start + hash.words);
    for (let i = 0; i < hash.words; i++) known.trees[start + i] = tree[i];
    const unusual = options.grafts.parentsOf(id) ?? (parentCount > 2 ? parents.slice(0, parentCount) : undefined);
    if (unusual)
      ancestry.setAllParents(
        commit,
        unusual.map((parent) => this.number(parent)),
      );
    else
      ancestry.setParents(
        commit,
        parentCount > 0 ? this.number(parents[0]) : NO_COMMIT,
        parentCount > 1 ? this.number(parents[1]) : NO_COMMIT,
      );
    ancestry.setDate(commit, date);
    if (++this.parsedCount % COMMITS_BETWEEN_PROGRESS_REPORTS === 0)
      options.host.progress('Reading commits', this.parsedCount);
  }

  /**
   * A stored graph may hold a commit whose object is missing or damaged. Whether a question fails must not hang on when
   * the graph happens to be opened, so a failure to read opens it at once. Tells whether a graph was opened.
   */
  private opensGraphAfter(error: unknown): boolean {
    const { stored } = this;
    toFailure(error);
    this.options.onWork(Infinity);
    return this.stored !== stored;
  }

  /** The result is overwritten by the next call. */
  private readonly readHeaderOf = (id: ObjectId): CommitHeader => {
    const isParsed = this.objects.inspect(id, this.parseHeader);
    if (isParsed) return this.header;
    const failure = `could not parse commit ${toHex(id)}`;
    throw isParsed === undefined
      ? fatal('MISSING_OBJECT', failure, `Could not read ${toHex(id)}`)
      : fatal('DAMAGED_FILE', failure);
  };

  private readonly parseHeader = (location: ObjectLocation): boolean => {
    const { header } = this;
    const isUsual = location.loadUsualHead?.() === true && usualHead().type === ObjectType.Commit;
    if (isUsual) usualHead().copyCommit(header);
    else {
      const { type, content } = location.read();
      if (type !== ObjectType.Commit || !header.parse(content)) return false;
    }
    this.known.addSources(location.files());
    return true;
  };
}
