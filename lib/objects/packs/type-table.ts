import { BreakEven, COST } from '../../base/break-even';
import type { HashAlgorithm } from '../../base/object-id';
import { ObjectType } from '../object-type';
import type { SortedIds } from '../sorted-ids';
import type { IndexFile } from './index-file';

/** Ids that are commits if they exist at all, as a commit-graph lists them. */
export interface CommitHints {
  /** Roughly, and without reading them. */
  count(): number;
  /** Each list is readable only during its visit. */
  visit(visitor: (commits: SortedIds) => void): void;
}

/** The types of the objects that one index lists. Once many are wanted, the commit-graph says which are commits. */
export class TypeTable {
  /** How many types have been read from the packs one at a time. */
  reads = 0;
  private table: Uint8Array | undefined;
  private foreseenReads = 0;
  private readonly untilJoined: BreakEven;

  constructor(
    private readonly index: IndexFile,
    hash: HashAlgorithm,
    private readonly hints: CommitHints,
  ) {
    this.untilJoined = new BreakEven(
      () => index.ids.count * hash.size * COST.byteLoaded + hints.count() * COST.idJoined,
    );
  }

  /** By position. Zero is not known yet. */
  get known(): Uint8Array {
    return (this.table ??= new Uint8Array(this.index.ids.count));
  }

  at(position: number): ObjectType {
    const { known } = this;
    return (known[position] ||= this.read(position));
  }

  /** These count once any type is wanted, because a listing may want none. */
  anticipate(reads: number): void {
    this.foreseenReads = reads;
  }

  joinGraphIfWorthIt(reads = 0): void {
    if (this.untilJoined.spend((reads + this.foreseenReads) * COST.typeRead))
      this.hints.visit((commits) => {
        this.index.ids.markShared(commits, this.known, ObjectType.Commit);
      });
    this.foreseenReads = 0;
  }

  private read(position: number): ObjectType {
    this.joinGraphIfWorthIt(1);
    this.reads++;
    return this.index.locate(position).type();
  }
}
