import type { Bytes } from '../base/bytes';
import { OutputBuffer } from '../base/output-buffer';
import type { Host } from '../system/host';
import { documentFor, type Output } from './presentation';

/** Rows that are not refs, in the same structured outputs. `listName` is their key in JSON. */
export function recordsAs(
  output: Output,
  listName: string,
  keys: string[],
  rows: (Bytes | undefined)[][],
  host: Host,
): Buffer {
  const document = documentFor(
    output,
    keys.map((key) => ({ key, role: undefined })),
    { listName, color: undefined, host },
  );
  const write = document.recordWriter(keys.map((_, i) => ({ text: (row: (Bytes | undefined)[]) => row[i] })));
  const out = new OutputBuffer();
  document.begin(out);
  for (const row of rows) write(row, out);
  document.end(out, null);
  return out.drain();
}
