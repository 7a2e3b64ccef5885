// The rows of the overview as plain values, and their order.
import { type Divergence, valueOf } from '../../../format/writers/column';
import type { Glyphs } from '../../../format/writers/glyphs';
import { asCell } from '../../../format/writers/grid';
import { decodeText } from '../../base/bytes';
import { groupBy } from '../../base/group-by';
import type { Row } from '../../fields/row';
import type { Fact, Facts } from './facts';

/** What holds for a whole repository. */
export interface Place {
  path: string;
  /** Undefined if nothing shows which branch is the default. */
  base: { full: string; short: string } | undefined;
  /** What is not known here, and why. */
  notes: string[];
}

/** A text is empty where its field does not apply. */
export type Entry = ReturnType<typeof readEntry>;

export function readEntry(facts: Facts, place: Place, row: Row, now: number, showsReason: boolean) {
  const text = (fact: Fact): string => asCell(decodeText(facts[fact].text(row) ?? ''));
  const value = (fact: Fact): unknown => valueOf(facts[fact], row);
  const [kind, state] = [text('kind'), text('state')];
  const isOtherWorktree = kind === 'worktree' && text('worktreepath') !== '';
  return {
    place,
    kind,
    refname: row.ref.name,
    label: isOtherWorktree
      ? `(detached in ${text('worktreepath').replace(/.*\//, '')})`
      : text(row.ref.name === 'HEAD' ? 'refname' : 'name'),
    marker: value('HEAD') ? '*' : text('worktreepath') ? '+' : '',
    state,
    verdict: text('verdict'),
    push: text('pushstate'),
    unpushed: Number(value('unpushed')),
    counts: value('ahead-behind') as Divergence | null,
    // Listing every path of a conflict can take far longer than all the rest.
    conflicts: showsReason || state !== 'conflicts' ? text('conflicts') : '',
    size: text('diffstat').replace(/^\d+ files? /, ''),
    parent: facts.stackparent.text(row),
    needsRebase: kind === 'branch' && value('restack') === true,
    owner: text('owner'),
    secondsOld: now - (facts.committerdate.number?.(row) ?? now),
    subject: asCell((value('subject') as string | null) ?? ''),
    reason: text('reason'),
  };
}

/** A deeper stack is drawn no further to the right. */
const DEEPEST_INDENT = 8;

export interface TreeRow extends Entry {
  /** The lines of the tree, which stand before the label. */
  indent: string;
}

/** Puts each branch beneath its parent. A stack takes the place of its first branch, and repositories go by path. */
export function asTrees(entries: Entry[], glyphs: Glyphs): TreeRow[] {
  const byPlace = [...groupBy(entries, ({ place }) => place.path)].sort(([a], [b]) => (a < b ? -1 : 1));
  return byPlace.flatMap(([, ofPlace]) => treesOf(ofPlace, glyphs));
}

function treesOf(entries: Entry[], { line, fork, corner }: Glyphs): TreeRow[] {
  const byName = new Map(entries.map((entry) => [entry.refname, entry]));
  const parentOf = ({ kind, parent }: Entry): Entry | undefined =>
    kind === 'remote' ? undefined : byName.get(parent ?? '');
  const placed = new Set<Entry>();
  for (const first of entries)
    for (let entry: Entry | undefined = first; entry && !placed.has(entry); entry = parentOf(entry)) placed.add(entry);
  const childrenOf = groupBy(placed, parentOf);

  const rows: TreeRow[] = [];
  const pending = (childrenOf.get(undefined) ?? []).map((entry) => ({ entry, indent: '', below: '' })).reverse();
  for (let next; (next = pending.pop());) {
    rows.push({ ...next.entry, indent: next.indent });
    const below = next.below.slice(0, 2 * (DEEPEST_INDENT - 1));
    for (const [fromLast, entry] of (childrenOf.get(next.entry) ?? []).toReversed().entries())
      pending.push({
        entry,
        indent: `${below}${fromLast ? fork : corner} `,
        below: `${below}${fromLast ? line : ' '} `,
      });
  }
  return rows;
}
