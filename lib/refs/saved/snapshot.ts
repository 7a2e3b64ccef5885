// The file that --save-refs names. Users store these; docs/architecture.md has the format.
import { writeHex } from '../../base/object-id';
import { OutputBuffer } from '../../base/output-buffer';
import { access, type NamedFile } from '../../system/named-file';
import { Replacement } from '../../system/replacement';
import type { Ref } from '../ref';

const CHUNK_SIZE = 256 * 1024;
const [TAB, NEWLINE] = [9, 10];

/** Takes refs in name order. The file stays as it was until `commit`. Call `discard` in any case. */
export class Snapshot {
  private readonly lines = new OutputBuffer();
  private readonly replacement: Replacement;

  constructor(private readonly file: NamedFile) {
    this.replacement = this.writing(() => new Replacement(file.path));
  }

  add({ id, view, start, end }: Ref): void {
    const { lines } = this;
    writeHex(id, lines);
    lines.byte(TAB);
    lines.copy(view, start, end);
    lines.byte(NEWLINE);
    if (lines.length >= CHUNK_SIZE) this.flush();
  }

  /** Call this before any output, so that a full disk shows while nothing has been reported. */
  flush(): void {
    this.writing(() => {
      this.replacement.write(this.lines.drain());
    });
  }

  commit(): void {
    this.writing(() => {
      this.replacement.commit();
    });
  }

  discard(): void {
    this.replacement.discard();
  }

  private writing<T>(action: () => T): T {
    return access('save the refs in', this.file, action);
  }
}
