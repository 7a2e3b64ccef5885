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

  private lookUp(commit: Commit, id: ObjectId): boolean {
    if (--this.lookupsBeforeJoining === 0)
      for (const { ids, base } of this.graph.layers) this.objects.markPacked(ids, this.isPresent.subarray(base));
    this.isPresent[commit] = Number(this.objects.has(id));
    return this.isPresent[commit] === 1;
  }
}
