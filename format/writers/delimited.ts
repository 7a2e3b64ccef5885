// CSV and Markdown, which both write a record as one line of separated cells.
import { utf8Bytes } from '../../lib/base/bytes';
import { cellText, type Column, type Document } from './column';
import { markdownCell } from './markdown-cell';

export function csv(columns: Column[], hasHeader: boolean): Document {
  // A lone empty cell is quoted, because readers skip an empty line.
  return delimited(columns, (cells) => `${cells.map(csvCell).join(',') || '""'}\r\n`, hasHeader ? '' : undefined);
}

export function markdown(columns: Column[], hasHeader: boolean): Document {
  const rule = `|${' --- |'.repeat(columns.length)}\n`;
  return delimited(columns, (cells) => `| ${cells.map(markdownCell).join(' | ')} |\n`, hasHeader ? rule : undefined);
}

/** Without `belowHeader`, there is no header. */
function delimited(columns: Column[], line: (cells: string[]) => string, belowHeader: string | undefined): Document {
  return {
    begin(out) {
      if (belowHeader !== undefined) out.text(utf8Bytes(line(columns.map(({ key }) => key)) + belowHeader));
    },
    recordWriter: (atoms) => (item, out) => {
      out.text(utf8Bytes(line(atoms.map((atom) => cellText(atom, item)))));
    },
    end: () => undefined,
  };
}

/**
 * A spreadsheet would run a cell such as `=1+1`, so the cell gets a leading apostrophe. So does `'=1+1`, which lets a
 * reader undo this by always removing one apostrophe.
 */
function csvCell(text: string): string {
  const defused = /^'*(?: *[=+\-@]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(defused) ? `"${defused.replaceAll('"', '""')}"` : defused;
}
