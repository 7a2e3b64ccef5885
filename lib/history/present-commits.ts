import { BreakEven, COST } from '../base/break-even';
import type { ObjectId } from '../base/object-id';
import type { ObjectStore } from '../objects/object-store';
import type { StoredGraph } from './graph/stored-graph';

/**
 * Which commits of a stored graph still exist as objects. After a prune, the graph still lists the commits that are
 * gone.
 */
export class PresentCommits {
  private readonly isPresent: Uint8Array;
  /** This is usual, and then spares each ref a random read of the table. */
  private areAllPresent = false;
  private readonly untilJoined: BreakEven;

  constructor(
    readonly graph: StoredGraph,
    private readonly objects: ObjectStore,
  ) {
    this.isPresent = new Uint8Array(graph.count);
    this.untilJoined = new BreakEven(graph.count * COST.idJoined);
  }

  has(position: number, id: ObjectId): boolean {
    return this.areAllPresent || this.isPresent[position] === 1 || this.lookUp(position, id);
  }

  expect(lookups: number): void {
    for (const { ids } of this.graph.layers) ids.anticipate(lookups);
    this.countLookups(lookups);
  }

  private lookUp(position: number, id: ObjectId): boolean {
    this.countLookups(1);
    this.isPresent[position] = Number(this.objects.has(id));
    return this.isPresent[position] === 1;
  }

  private countLookups(lookups: number): void {
    if (!this.untilJoined.spend(lookups * COST.objectFound)) return;
    for (const { ids, base } of this.graph.layers) this.objects.markPacked(ids, this.isPresent.subarray(base));
    this.areAllPresent = !this.isPresent.includes(0);
  }
}
