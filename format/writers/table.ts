import { utf8Bytes } from '../../lib/base/bytes';
import { paints } from '../paint';
import { textWidth } from '../width';
import { cellText, type Column, type Divergence, type Document, type Role, showControls, valueOf } from './column';
import { cutEnd, shortenDistinctly } from './shortening';

export interface TableOptions {
  /** Terminal columns to fit into; Infinity never shortens a cell. */
  width: number;
  color: boolean;
}

type Cell = string | number | Divergence;
type Paint = (text: string) => string;

/** A column ready to print. A drawer returns exactly `width` terminal columns. */
interface Track {
  heading: string;
  naturalWidth: number;
  /** Undefined if the column gives up no room. */
  kind: Role | 'text' | undefined;
  drawer: (width: number) => (cell: Cell) => string;
}

const GAP = '  ';
const BAR_LENGTH = 4;
/** Until the table fits, each step in turn narrows the widest columns of some kinds, down to a width. */
const NARROWING: [kinds: Track['kind'][], narrowest: number][] = [
  [['prose'], 20],
  [['text'], 24],
  [['prose'], 10],
  [['name', 'text'], 24],
  [['text'], 10],
  [['prose'], 1],
  [['name'], 12],
  [['name', 'text', 'id', 'date'], 4],
];

export function table(columns: Column[], options: TableOptions): Document {
  const rows: Cell[][] = [];
  return {
    begin: () => undefined,
    recordWriter: (atoms) => (item) => {
      rows.push(
        atoms.map((atom): Cell => {
          const value = valueOf(atom, item);
          if (typeof value === 'boolean') return value ? '*' : '';
          if (typeof value === 'number' || (typeof value === 'object' && value && 'ahead' in value)) return value;
          return showControls(
            (typeof value === 'string' ? value : cellText(atom, item)).trimEnd().replace(/\r?\n|\t/g, ' '),
          );
        }),
      );
    },
    end(out) {
      for (const line of drawTable(columns, rows, options)) out.text(`${utf8Bytes(line.trimEnd())}\n`);
    },
  };
}

function* drawTable(columns: Column[], rows: Cell[][], { width, color }: TableOptions): Generator<string> {
  const chalk = paints(color);
  const byRole = { name: chalk.cyan, id: chalk.yellow, date: chalk.dim, prose: String };
  const tracks = columns.map(({ key, role }, x): Track => {
    const cells = rows.map((row) => row[x]);
    const heading = showControls(key);
    if (cells.some((cell) => typeof cell === 'object')) return barTrack(heading, cells, chalk.green, chalk.red);
    const isNumeric = cells.some((cell) => typeof cell === 'number');
    const texts = cells.map(plainText);
    const paint: Paint = role ? byRole[role] : String;
    return {
      heading,
      naturalWidth: widest([heading, ...texts]),
      kind: isNumeric ? undefined : (role ?? 'text'),
      drawer(room) {
        const labels = role === 'name' ? shortenDistinctly(texts, room) : undefined;
        return (cell) => fit(labels?.get(plainText(cell)) ?? plainText(cell), room, paint, isNumeric);
      },
    };
  });
  const widths = shareWidth(tracks, width - GAP.length * (tracks.length - 1));
  yield tracks.map(({ heading }, x) => fit(heading, widths[x], chalk.bold)).join(GAP);
  const drawers = tracks.map(({ drawer }, x) => drawer(widths[x]));
  for (const row of rows) yield drawers.map((draw, x) => draw(row[x])).join(GAP);
}

const plainText = (cell: Cell): string => (typeof cell === 'object' ? '' : String(cell));

const widest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);

/** Behind grows left of an axis and ahead grows right. The scale is logarithmic, so 1 shows beside 1,000. */
function barTrack(heading: string, cells: Cell[], paintAhead: Paint, paintBehind: Paint): Track {
  const counts = cells.filter((cell) => typeof cell === 'object');
  const [mostAhead, mostBehind] = (['ahead', 'behind'] as const).map((side) =>
    counts.reduce((most, cell) => Math.max(most, cell[side]), 0),
  );
  const scale = BAR_LENGTH / Math.log1p(Math.max(mostAhead, mostBehind, BAR_LENGTH));
  const bar = (count: number): string => '■'.repeat(Math.min(BAR_LENGTH, Math.ceil(Math.log1p(count) * scale)));
  const behindText = (count: number): string => (count ? `-${count} ${bar(count)}` : '');
  const aheadText = (count: number): string => (count ? `${bar(count)} +${count}` : '');
  const left = behindText(mostBehind).length;
  const texts = [heading, ...cells.map(plainText)];
  return {
    heading,
    naturalWidth: Math.max(left + 1 + aheadText(mostAhead).length, widest(texts)),
    kind: undefined,
    drawer: (room) => (cell) =>
      typeof cell === 'object'
        ? `${fit(behindText(cell.behind), left, paintBehind, true)}│${fit(aheadText(cell.ahead), room - left - 1, paintAhead)}`
        : fit(String(cell), room, paintBehind),
  };
}

function shareWidth(tracks: Track[], available: number): number[] {
  const widths = tracks.map(({ naturalWidth, kind }) =>
    kind ? Math.min(naturalWidth, Math.max(available, 1)) : naturalWidth,
  );
  let excess = widths.reduce((a, b) => a + b, 0) - available;
  for (const [kinds, narrowest] of NARROWING)
    for (; excess > 0; excess--) {
      const yielding = widths.map((width, x) => (kinds.includes(tracks[x].kind) ? width : 0));
      if (Math.max(...yielding) <= narrowest) break;
      widths[yielding.lastIndexOf(Math.max(...yielding))]--;
    }
  return widths;
}

function fit(text: string, width: number, paint: Paint, alignRight = false): string {
  const shown = cutEnd(text, width);
  const padding = ' '.repeat(Math.max(0, width - textWidth(shown)));
  return alignRight ? padding + paint(shown) : paint(shown) + padding;
}
