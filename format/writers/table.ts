import { utf8Bytes } from '../../lib/base/bytes';
import { paints } from '../paint';
import { characterWidth, textWidth } from '../width';
import { cellText, type Column, type Divergence, type Document, showControls, valueOf } from './column';

export interface TableOptions {
  /** Terminal columns to fit into; Infinity never shortens a cell. */
  width: number;
  color: boolean;
}

type Cell = string | number | Divergence;
type Paint = (text: string) => string;

/** A column ready to print: `draw` returns exactly `width` terminal columns. */
interface Track {
  heading: string;
  naturalWidth: number;
  /** How readily the column gives up room; 0 is never. */
  give: number;
  draw: (cell: Cell, width: number) => string;
}

const GAP = '  ';
const BAR_LENGTH = 4;
const NARROWEST = 8;

export function table(columns: Column[], options: TableOptions): Document {
  const rows: Cell[][] = [];
  return {
    begin: () => undefined,
    recordWriter: (atoms) => (item) => {
      rows.push(
        atoms.map((atom): Cell => {
          const value = valueOf(atom, item);
          if (typeof value === 'boolean') return value ? '*' : '';
          if (value !== null && typeof value !== 'string') return value;
          return showControls((value ?? cellText(atom, item)).trimEnd().replace(/\r?\n|\t/g, ' '));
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
    const paint: Paint = role ? byRole[role] : String;
    return {
      heading,
      naturalWidth: widest([heading, ...cells.map(plainText)]),
      give: isNumeric ? 0 : role === 'prose' ? 2 : 1,
      draw: (cell, room) => fit(plainText(cell), room, paint, isNumeric),
    };
  });
  const widths = shareWidth(tracks, width - GAP.length * (tracks.length - 1));
  yield tracks.map(({ heading }, x) => fit(heading, widths[x], chalk.bold)).join(GAP);
  for (const row of rows) yield tracks.map(({ draw }, x) => draw(row[x], widths[x])).join(GAP);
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
    give: 0,
    draw: (cell, room) =>
      typeof cell === 'object'
        ? `${fit(behindText(cell.behind), left, paintBehind, true)}│${fit(aheadText(cell.ahead), room - left - 1, paintAhead)}`
        : fit(String(cell), room, paintBehind),
  };
}

/** Caps the columns at the greatest common width that fits, with a tighter cap for those that give more readily. */
function shareWidth(tracks: Track[], available: number): number[] {
  const capped = (cap: number): number[] =>
    tracks.map(({ naturalWidth, give }) => (give ? Math.min(naturalWidth, Math.ceil(cap / give)) : naturalWidth));
  const total = (widths: number[]): number => widths.reduce((a, b) => a + b, 0);
  if (total(capped(Infinity)) <= available) return capped(Infinity);
  let cap = available * 2;
  while (cap > NARROWEST && total(capped(cap)) > available) cap--;
  return capped(Math.max(cap, NARROWEST));
}

function fit(text: string, width: number, paint: Paint, alignRight = false): string {
  let shown = text;
  if (textWidth(text) > width) {
    let room = width - 1;
    shown = '';
    for (const character of text) {
      room -= characterWidth(character);
      if (room < 0) break;
      shown += character;
    }
    shown += '…';
  }
  const padding = ' '.repeat(Math.max(0, width - textWidth(shown)));
  return alignRight ? padding + paint(shown) : paint(shown) + padding;
}
