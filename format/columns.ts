import { beforeNul, type Bytes } from '../lib/base/bytes';
import { widthWithoutColor } from './width';

export interface ColumnLayout {
  /** Whether items run down the columns or along the rows. */
  fill: 'column' | 'row';
  /** Narrow each column to its own items, to fit more of them. */
  dense: boolean;
  width: number;
  gap: number;
}

/** Sets items side by side, as `git branch --column` does. Like Git, it cuts an item at its first NUL. */
export function layOutColumns(texts: Bytes[], { fill, dense, width, gap }: ColumnLayout): Bytes {
  if (texts.length === 0) return '';
  const items = texts.map(beforeNul);
  const widths = items.map(widthWithoutColor);
  const widest = widths.reduce((a, b) => Math.max(a, b));
  let columns = Math.max(1, Math.floor(width / (widest + gap)));
  let rows = Math.ceil(items.length / columns);

  const cellWidths = (rowCount: number, columnCount: number): number[] => {
    const result = new Array<number>(columnCount).fill(gap);
    widths.forEach((itemWidth, i) => {
      const column = fill === 'row' ? i % columnCount : Math.floor(i / rowCount);
      result[column] = Math.max(result[column], itemWidth + gap);
    });
    return result;
  };
  while (dense && rows > 1) {
    const moreColumns = Math.ceil(items.length / (rows - 1));
    if (cellWidths(rows - 1, moreColumns).reduce((a, b) => a + b) > width) break;
    rows--;
    columns = moreColumns;
  }

  const cells = dense ? cellWidths(rows, columns) : new Array<number>(columns).fill(widest + gap);
  let text = '';
  for (let row = 0; row < rows; row++) {
    const shown = cells.map((_, x) => (fill === 'row' ? row * columns + x : x * rows + row));
    const present = shown.filter((i) => i < items.length);
    present.forEach((i, x) => {
      text += items[i] + (x === present.length - 1 ? '\n' : ' '.repeat(cells[x] - widths[i]));
    });
  }
  return text;
}
