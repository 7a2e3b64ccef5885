import { fatal } from '../base/failures';
import { IdSet } from '../base/id-set';
import { emptyId, type HashAlgorithm, type ObjectId, toHex } from '../base/object-id';
import { withRoomFor } from '../base/typed-arrays';
import { CommitHeader } from '../objects/commit';
import type { ObjectStore } from '../objects/object-store';
import { ObjectType } from '../objects/object-type';
import type { Host } from '../system/host';
import { type Ancestry, type Commit, NO_COMMIT } from './ancestry';
import type { Grafts } from './grafts';
import type { StoredGraph } from './graph/stored-graph';

/** Nearly always enough for the tree, two parents, the author and the committer. */
const usualHeaderSize = (hash: HashAlgorithm): number => 3 * hash.hexLength + 180;
const COMMITS_BETWEEN_PROGRESS_REPORTS = 4096;

/** Numbers commits: first those of a stored graph, then others as they are met, which are parsed from objects. */
export class Commits {
  readonly hash: HashAlgorithm;
  readonly ancestry: Ancestry;
  parsedCount = 0;
  private readonly others: IdSet;
  private trees = new Int32Array(0);
  private readonly header: CommitHeader;
  private readonly scratchId: ObjectId;

  constructor(
    readonly stored: StoredGraph,
    private readonly objects: ObjectStore,
    private readonly grafts: Grafts,
    private readonly host: Host,
  ) {
    this.hash = objects.hash;
    this.ancestry = stored.ancestry;
    this.others = new IdSet(this.hash.words);
    this.header = new CommitHeader(this.hash);
    this.scratchId = emptyId(this.hash);
  }

  get count(): number {
    return this.stored.count + this.others.size;
  }

  /** Numbering an id reads nothing, and does not show that it is a commit. */
  number(id: ObjectId): Commit {
    const stored = this.stored.find(id);
    if (stored !== NO_COMMIT) return stored;
    const commit = this.stored.count + this.others.add(id);
    this.ancestry.reserve(commit + 1);
    return commit;
  }

  isLoaded(commit: Commit): boolean {
    return this.ancestry.endEdge[commit] !== 0;
  }

  idOf(commit: Commit, into: ObjectId = emptyId(this.hash)): ObjectId {
    const other = commit - this.stored.count;
    return other < 0 ? this.stored.idOf(commit, into) : this.others.idAt(other, into);
  }

  treeOf(commit: Commit, into: ObjectId): ObjectId {
    const other = commit - this.stored.count;
    if (other < 0) return this.stored.treeOf(commit, into) ?? this.readHeaderOf(this.idOf(commit)).tree;
    for (let i = 0; i < into.length; i++) into[i] = this.trees[other * into.length + i];
    return into;
  }

  /** The date in the object, whatever a stored graph says. */
  readDate(commit: Commit): number {
    return this.readHeaderOf(this.idOf(commit, this.scratchId)).date;
  }

  /** Makes the commit's parents and date known. */
  load(commit: Commit): void {
    if (!this.isLoaded(commit)) this.parse(commit);
  }

  /** Loads every ancestor, which gives the commit and all of them a generation. */
  loadAncestors(tip: Commit): void {
    const { ancestry } = this;
    if (ancestry.generation[tip] !== 0) return;
    const path = [tip];
    while (path.length > 0) {
      const commit = path[path.length - 1];
      this.load(commit);
      const { firstEdge, endEdge, parents, generation } = ancestry;
      let highest = 0;
      let edge = endEdge[commit] - 1;
      // Merged work is newer than the line it joins, so the last parent first is close to the order of a pack.
      for (; edge >= firstEdge[commit] && generation[parents[edge]] !== 0; edge--)
        highest = Math.max(highest, generation[parents[edge]]);
      if (edge < firstEdge[commit]) {
        generation[commit] = highest + 1;
        path.pop();
      } else if (path.push(parents[edge]) > this.count) throw this.cycleAt(commit);
    }
  }

  cycleAt(commit: Commit): Error {
    return fatal(
      'DAMAGED_FILE',
      `commit ${toHex(this.idOf(commit))} is its own ancestor; check grafts and replace refs`,
    );
  }

  private parse(commit: Commit): void {
    const { ancestry, hash } = this;
    const id = this.idOf(commit, this.scratchId);
    const header = this.readHeaderOf(id);

    const other = commit - this.stored.count;
    this.trees = withRoomFor(this.trees, (other + 1) * hash.words);
    for (let i = 0; i < hash.words; i++) this.trees[other * hash.words + i] = header.tree[i];
    const grafted = this.grafts.parentsOf(id);
    const parents = grafted ?? header.parents;
    ancestry.begin(commit, header.date);
    for (let i = 0; i < (grafted?.length ?? header.parentCount); i++)
      ancestry.addParent(commit, this.number(parents[i]));
    if (++this.parsedCount % COMMITS_BETWEEN_PROGRESS_REPORTS === 0)
      this.host.progress('Reading commits', this.parsedCount);
  }

  /** Valid until the next call. */
  private readHeaderOf(id: ObjectId): CommitHeader {
    const { header, hash } = this;
    if ((this.tryHeader(id, usualHeaderSize(hash)) && header.isComplete) || this.tryHeader(id, Infinity)) return header;
    throw fatal('DAMAGED_FILE', `could not parse commit ${toHex(id)}`);
  }

  private tryHeader(id: ObjectId, most: number): boolean {
    const object = this.objects.read(id, most);
    if (!object) throw fatal('MISSING_OBJECT', `could not parse commit ${toHex(id)}`, `Could not read ${toHex(id)}`);
    return object.type === ObjectType.Commit && this.header.parse(object.content);
  }
}
