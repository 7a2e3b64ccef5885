import type { ObjectId } from '../base/object-id';
import type { ObjectStore } from '../objects/object-store';
import type { Commit } from './ancestry';
import type { StoredGraph } from './graph/stored-graph';

/** The first lookups each read the disk, and take about as long as passing this many ids in order. */
const IDS_PASSED_PER_LOOKUP = 128;

/** Which commits of a stored graph still exist. A graph may outlive its objects, so it never vouches for one. */
export class PresentCommits {
  private readonly isPresent: Uint8Array;
  private lookupsBeforeJoining: number;

  constructor(
    readonly graph: StoredGraph,
    private readonly objects: ObjectStore,
  ) {
    this.isPresent = new Uint8Array(graph.count);
    this.lookupsBeforeJoining = Math.ceil(graph.count / IDS_PASSED_PER_LOOKUP);
  }

  has(commit: Commit, id: ObjectId): boolean {
    return this.isPresent[commit] === 1 || this.lookUp(commit, id);
  }

  /** Does at once what this many lookups would bring about. */
  prepareFor(lookups: number): void {
    for (const { ids } of this.graph.layers) ids.prepareFor(lookups);
    this.countLookups(lookups);
  }

  private lookUp(commit: Commit, id: ObjectId): boolean {
    this.countLookups(1);
    this.isPresent[commit] = Number(this.objects.has(id));
    return this.isPresent[commit] === 1;
  }

  private countLookups(lookups: number): void {
    this.lookupsBeforeJoining -= lookups;
    if (this.lookupsBeforeJoining > 0) return;
    this.lookupsBeforeJoining = Infinity;
    for (const { ids, base } of this.graph.layers) this.objects.markPacked(ids, this.isPresent.subarray(base));
  }
}
