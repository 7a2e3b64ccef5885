// Which group a ref is in, and the totals of each group.
import { FormatError } from '../../format/format-error';
import { type Bytes, lowerCase } from '../base/bytes';
import { LAYOUT_FIELDS } from '../fields/layout-fields';
import { parseKey } from '../fields/orders/keys';
import type { Row } from '../fields/row';
import type { Scope, Totals } from '../fields/scope';
import { definitionOf } from '../fields/table';

/** Refs with the same text for every field are in one group. A field that does not apply counts as empty. */
export function compileGroupName(fields: Bytes[], ignoreCase: boolean, scope: Scope): (row: Row) => Bytes {
  const texts = fields.map((source) => {
    const { atom, field } = parseKey(source, ignoreCase, scope);
    if (Object.hasOwn(LAYOUT_FIELDS, atom.name))
      throw new FormatError(`%(${atom.name}) has no value, and works only in --format`);
    if (definitionOf(atom).isTotal)
      throw new FormatError(`--group-by cannot take %(${atom.name}), which is about a group`);
    return (row: Row): Bytes => (ignoreCase ? lowerCase(field.text(row) ?? '') : (field.text(row) ?? ''));
  });
  return texts.length === 1 ? texts[0] : (row) => JSON.stringify(texts.map((text) => text(row)));
}

export class Tally {
  readonly totals = new Map<Bytes, Totals & { number: number }>();
  /** Refs come in name order, so neighbours are often in one group, and comparing a name is quicker than hashing it. */
  private last: { name: Bytes; totals: Totals & { number: number } } | undefined;

  /** Counts a row, and returns the number of its group. */
  add(row: Row, { groupOf, summands }: Scope): number {
    const name = groupOf(row);
    let totals = this.last?.name === name ? this.last.totals : undefined;
    if (!totals) {
      totals = this.totals.get(name) ?? { count: 0, sums: summands.map(() => 0), number: this.totals.size };
      if (totals.count === 0) this.totals.set(name, totals);
      this.last = { name, totals };
    }
    totals.count++;
    for (let i = 0; i < summands.length; i++) totals.sums[i] += summands[i].valueOf(row);
    return totals.number;
  }
}
