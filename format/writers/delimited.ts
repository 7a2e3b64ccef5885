// The outputs that are one line of separated cells a record: CSV and Markdown.
import { utf8Bytes } from '../../lib/base/bytes';
import { cellText, type Column, type Document, showControls } from './column';

export function csv(columns: Column[]): Document {
  // A lone empty cell is quoted, because readers skip an empty line.
  return delimited(columns, (cells) => `${cells.map(csvCell).join(',') || '""'}\r\n`, '');
}

export function markdown(columns: Column[]): Document {
  const rule = `|${' --- |'.repeat(columns.length)}\n`;
  return delimited(columns, (cells) => `| ${cells.map(markdownCell).join(' | ')} |\n`, rule);
}

function delimited(columns: Column[], line: (cells: string[]) => string, belowHeader: string): Document {
  return {
    begin(out) {
      out.text(utf8Bytes(line(columns.map(({ key }) => key)) + belowHeader));
    },
    recordWriter: (atoms) => (item, out) => {
      out.text(utf8Bytes(line(atoms.map((atom) => cellText(atom, item)))));
    },
    end: () => undefined,
  };
}

/** A cell that already has apostrophes before a formula gets one more, so a reader can undo the defusing. */
function csvCell(text: string): string {
  const defused = /^'*(?: *[=+\-@]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(defused) ? `"${defused.replaceAll('"', '""')}"` : defused;
}

const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function markdownCell(text: string): string {
  const escape = (line: string): string =>
    showControls(line.replaceAll('\t', ' ')).replace(/[\\`*_[\]|~$&<>]/g, (mark) => ENTITIES[mark] ?? `\\${mark}`);
  return text.trimEnd().split(/\r?\n/).map(escape).join('<br>');
}
