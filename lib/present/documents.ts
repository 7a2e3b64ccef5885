// The kinds of `--output`.
import type { Column, Document } from '../../format/writers/column';
import { csv, markdown } from '../../format/writers/delimited';
import { ASCII, UNICODE } from '../../format/writers/glyphs';
import type { GridOptions } from '../../format/writers/grid';
import { json, jsonLines } from '../../format/writers/json';
import { table } from '../../format/writers/table';
import { encodeText } from '../base/bytes';
import type { Host } from '../system/host';
import { isWindows } from '../system/platform';
import { decideColor, terminalWidth, type When } from './appearance';

export const OUTPUTS = ['json', 'jsonl', 'csv', 'markdown', 'table'] as const;
export type Output = (typeof OUTPUTS)[number];

export interface Look {
  color: When | undefined;
  hasHeader: boolean;
  /** The width to fit a table or columns into, in place of the terminal's. */
  width: number | undefined;
}

/** In JSON, `listName` is the key of the list. */
export function documentFor(output: Output, columns: Column[], listName: string, look: Look, host: Host): Document {
  if (output === 'json') return json(columns, listName);
  if (output === 'jsonl') return jsonLines(columns);
  if (output !== 'table') return { csv, markdown }[output](columns, look.hasHeader);
  const onDropped = (headings: string[]): void => {
    host.report('hint', `there was no room for ${encodeText(headings.join(', '))}; widen the terminal, or set COLUMNS`);
  };
  return table(columns, { ...gridOptions(look, host), onDropped });
}

export function gridOptions({ color, hasHeader, width }: Look, host: Host): GridOptions {
  const locale = ['LC_ALL', 'LC_CTYPE', 'LANG'].map((name) => host.env(name)).find(Boolean);
  return {
    width: width ?? terminalWidth(host) ?? Infinity,
    color: decideColor(color ?? (host.env('NO_COLOR') ? 'never' : 'auto'), host),
    glyphs: (locale === undefined ? isWindows() : /utf-?8/i.test(locale)) ? UNICODE : ASCII,
    hasHeader,
  };
}
