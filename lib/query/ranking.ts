import { type Bytes, compareBytes } from '../../format/bytes';
import { partitionPoint } from '../base/typed-arrays';
import { Ref } from '../refs/ref';
import { sortedIndexes } from './merge-sort';
import type { Plan } from './plan';
import { RefList } from './ref-list';
import type { KeyValue, SortKey } from './sort-keys';

const FEWEST_REFS_BETWEEN_CUTS = 1024;

/** A place in the total order of a listing. */
export interface Position {
  keys: KeyValue[];
  source: Bytes;
  name: Bytes;
}

/** Refs and their keys, by column. */
class Entries {
  readonly refs = new RefList();
  readonly columns: KeyValue[][];
  /** Each plan with the index of its first ref. */
  private readonly runs: { start: number; plan: Plan; ref: Ref }[] = [];

  constructor(keyCount: number) {
    this.columns = Array.from({ length: keyCount }, () => []);
  }

  add(plan: Plan, ref: Ref, keys: KeyValue[]): void {
    const { runs } = this;
    if (runs.length === 0 || runs[runs.length - 1].plan !== plan)
      runs.push({ start: this.refs.length, plan, ref: new Ref(plan.scope.repository.layout.hash) });
    this.refs.push(ref);
    for (let k = 0; k < keys.length; k++) this.columns[k].push(keys[k]);
  }

  /** The result's `ref` is valid until the next call. */
  at(index: number): { plan: Plan; ref: Ref } {
    const { runs } = this;
    const run = runs[runs.length === 1 ? 0 : partitionPoint(runs.length, (i) => runs[i].start <= index) - 1];
    this.refs.read(index, run.ref);
    return run;
  }

  keysAt(index: number): KeyValue[] {
    return this.columns.map((column) => column[index]);
  }
}

/**
 * Sorts refs, keeping only the first `capacity` after a position. Whenever twice that many have gathered, the rest are
 * cut, and the last survivor becomes a bar that most later refs fail without being stored.
 */
export class Ranking {
  private entries: Entries;
  private bar: Position | undefined;
  private order: Uint32Array = new Uint32Array(0);
  private taken = 0;
  private readonly values: KeyValue[] = [];

  constructor(
    private readonly keys: SortKey[],
    private readonly capacity: number,
    private readonly after: Position | undefined,
  ) {
    this.entries = new Entries(keys.length);
  }

  /** Takes the plan's current row. Rows must come in the order of their sources and names, which settles ties. */
  offer(plan: Plan): void {
    const { values, after, bar } = this;
    const { row, keys } = plan;
    for (let k = 0; k < keys.length; k++) values[k] = keys[k].valueOf(row);
    if ((bar && this.compareWith(plan, bar) >= 0) || (after && this.compareWith(plan, after) <= 0)) return;
    this.entries.add(plan, row.ref, values);
    if (this.entries.refs.length >= this.capacity + Math.max(this.capacity, FEWEST_REFS_BETWEEN_CUTS)) this.cut();
  }

  sort(): void {
    const { keys } = this;
    const { columns, refs } = this.entries;
    const [{ compare: compareFirst }, firstColumn] = [keys[0], columns[0]];
    this.order = sortedIndexes(refs.length, (a, b) => {
      let order = compareFirst(firstColumn[a], firstColumn[b]);
      for (let k = 1; order === 0 && k < keys.length; k++) order = keys[k].compare(columns[k][a], columns[k][b]);
      return order;
    });
  }

  /** After `sort`: the plan whose row now shows the next ref. */
  next(): Plan | undefined {
    if (this.taken === this.order.length) return undefined;
    const { plan, ref } = this.entries.at(this.order[this.taken++]);
    plan.row.show(ref);
    return plan;
  }

  /** Those of the ref that `next` last gave. */
  lastKeys(): KeyValue[] {
    return this.entries.keysAt(this.order[this.taken - 1]);
  }

  private compareWith({ source, row }: Plan, position: Position): number {
    const { keys, values } = this;
    for (let k = 0; k < keys.length; k++) {
      const order = keys[k].compare(values[k], position.keys[k]);
      if (order !== 0) return order;
    }
    return compareBytes(source, position.source) || row.ref.compareName(position.name);
  }

  private cut(): void {
    this.sort();
    const old = this.entries;
    const last = this.order[this.capacity - 1];
    const { plan: lastPlan, ref: lastRef } = old.at(last);
    this.bar = { keys: old.keysAt(last), source: lastPlan.source, name: lastRef.name };
    this.entries = new Entries(this.keys.length);
    for (const index of this.order.slice(0, this.capacity).sort()) {
      const { plan, ref } = old.at(index);
      this.entries.add(plan, ref, old.keysAt(index));
    }
  }
}
