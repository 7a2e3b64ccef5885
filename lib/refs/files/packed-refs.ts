import type { Stats } from 'node:fs';
import { afterPrefix, type Bytes, compareBytes, toBuffer, trimEnd } from '../../base/bytes';
import { fatal, overLimit } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { stat } from '../../system/files';
import { memoryFile, openSnapshot, type ReadableFile, readRange } from '../../system/open-files';

const LONGEST_HEADER = 1024;
const LARGEST_UNSORTED_FILE = 500 * 2 ** 20;

/** The `packed-refs` file as it was at one moment, in name order. */
export class PackedRefs {
  readonly file: ReadableFile;
  /** Where the first record starts. */
  readonly start: number = 0;
  private readonly status: Stats | undefined;

  constructor(
    private readonly path: Bytes,
    readonly shownPath: Bytes,
    readonly hash: HashAlgorithm,
  ) {
    const opened = openSnapshot(path);
    this.status = opened?.status;
    this.file = opened ?? memoryFile(path, Buffer.alloc(0));
    if (this.file.size === 0) return;
    try {
      const header = /^#[^\n]*\n?/.exec(this.text(0, LONGEST_HEADER))?.[0] ?? '';
      const traits = header && trimEnd(afterPrefix(header, '# pack-refs with: ') ?? this.rejectLine(0)).split(' ');
      this.start = header.length;
      this.checkLastLine();
      if (traits.includes('sorted')) return;
      this.file = memoryFile(path, toBuffer(header + this.sortedRecords()));
      opened?.close();
    } catch (error) {
      opened?.close();
      throw error;
    }
  }

  /** Git replaces the file by renaming a new one over it. */
  isCurrent(): boolean {
    const [was, now] = [this.status, stat(this.path)];
    return was?.ino === now?.ino && was?.size === now?.size && was?.ctimeMs === now?.ctimeMs;
  }

  rejectLine(position: number): never {
    const text = this.text(position, LONGEST_HEADER);
    const [line] = text.split('\n');
    const kind = position + line.length === this.file.size ? 'unterminated' : 'unexpected';
    throw fatal(
      'DAMAGED_FILE',
      `${kind} line in ${this.shownPath}: ${line.length < 80 ? line : `${line.slice(0, 75)}...`}`,
    );
  }

  private text(position: number, most: number): Bytes {
    return readRange(this.file, position, Math.min(most, this.file.size - position)).toString('latin1');
  }

  private checkLastLine(): void {
    const from = Math.max(0, this.file.size - LONGEST_HEADER);
    const tail = this.text(from, LONGEST_HEADER);
    if (!tail.endsWith('\n')) this.rejectLine(from + tail.lastIndexOf('\n') + 1);
  }

  private sortedRecords(): Bytes {
    if (this.file.size > LARGEST_UNSORTED_FILE)
      throw overLimit(`the size of unsorted ${this.shownPath}`, LARGEST_UNSORTED_FILE);
    const records = this.text(this.start, this.file.size).match(/[^\n]*\n(?:\^[^\n]*\n)?/g) ?? [];
    const nameOf = (record: Bytes): Bytes => record.slice(this.hash.hexLength + 1, record.indexOf('\n'));
    const named = records.map((record) => [nameOf(record), record]);
    return named
      .sort((a, b) => compareBytes(a[0], b[0]))
      .map(([, record]) => record)
      .join('');
  }
}
