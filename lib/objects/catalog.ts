import type { SortedIds } from '../base/sorted-ids';
import { type ObjectLocation, ObjectType } from './object-type';

const READS_BEFORE_CONSIDERING_HINTS = 1024;
/** Reading one type from a pack takes about as long as loading and passing this many ids. */
const IDS_WORTH_A_READ = 200;

/** Ids that are commits if they exist at all, as a commit-graph lists them. */
export interface CommitHints {
  /** Roughly, and without reading them. */
  count(): number;
  lists(): SortedIds[];
}

/** A pack index or a multi-pack index. */
export class Catalog {
  /** By position, as they become known. */
  private types: Uint8Array | undefined;
  private typesRead = 0;
  private readsWorthHints: number | undefined;

  constructor(
    readonly ids: SortedIds,
    private readonly hints: CommitHints,
    readonly locate: (position: number) => ObjectLocation,
  ) {}

  typeAt(position: number): ObjectType {
    const types = (this.types ??= new Uint8Array(this.ids.count));
    return (types[position] ||= this.readType(position, types));
  }

  /** Does at once what this many lookups would bring about. */
  prepareFor(lookups: number): void {
    this.ids.prepareFor(lookups);
    this.typesRead += lookups;
  }

  private readType(position: number, types: Uint8Array): ObjectType {
    if (++this.typesRead > READS_BEFORE_CONSIDERING_HINTS) this.considerHints(types);
    return this.locate(position).type();
  }

  private considerHints(types: Uint8Array): void {
    this.readsWorthHints ??= (this.ids.count + this.hints.count()) / IDS_WORTH_A_READ;
    if (this.typesRead < this.readsWorthHints) return;
    this.readsWorthHints = Infinity;
    for (const commits of this.hints.lists()) this.ids.markShared(commits, types, ObjectType.Commit);
  }
}
