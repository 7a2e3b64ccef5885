import type { Bytes } from '../../base/bytes';
import { fatal, systemCode, systemReason } from '../../base/failures';
import { parseId } from '../../base/object-id';
import type { Layout } from '../../setup/layout';
import { listNames, stat } from '../../system/files';
import { readOptional, unlessObstructed } from '../../system/obstacles';
import { exactly, type NameRange } from '../name-range';
import { PACKED, type RefBackend, type RefCursor, type ReflogEntry, type StoredRef } from '../ref';
import type { RefDirectories } from '../ref-directories';
import { FilesCursor } from './files-cursor';
import { LooseRefWalker, RefFileReader } from './loose-refs';
import { PackedCursor } from './packed-cursor';
import { PackedRefs } from './packed-refs';

const USUAL_NAME_LENGTH = 32;
const REFLOG_LINE = /^([\da-f]+) ([\da-f]+) [^>\n]*> (\d+) ([+-]\d{4})\t?([^\n]*)\n/gm;

/** Refs as loose files and `packed-refs`. */
export class FilesBackend implements RefBackend {
  private readonly reader: RefFileReader;
  /**
   * Each version of `packed-refs` that was opened, newest last. Older versions stay open, because a cursor may still be
   * reading them.
   */
  private snapshots: PackedRefs[] = [];
  private lookupCursor: PackedCursor | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly directories: RefDirectories,
    private readonly precompose: (name: Bytes) => Bytes,
  ) {
    this.reader = new RefFileReader(layout.hash);
  }

  read(name: Bytes): StoredRef | undefined {
    return this.reader.read(this.directories.locate(name).join('/')) ?? this.readPacked(name);
  }

  cursor(): RefCursor {
    return new FilesCursor(
      new LooseRefWalker(this.directories, this.reader, this.precompose),
      () => this.packedRefs(),
      this.layout.hash,
    );
  }

  reflog(name: Bytes): ReflogEntry[] | undefined {
    const path = this.directories.locate(name).join('/logs/');
    const text = readOptional(path);
    // Git treats a log that exists but cannot be read as empty.
    if (text === undefined) return unlessObstructed(() => stat(path))?.isFile() ? [] : undefined;
    const entries = [...text.matchAll(REFLOG_LINE)].flatMap(([, from, to, seconds, zone, message]) => {
      const [oldId, newId] = [from, to].map((hex) => parseId(hex, this.layout.hash));
      return oldId && newId && Number(seconds)
        ? { oldId, newId, seconds: Number(seconds), zone: Number(zone), message }
        : [];
    });
    return entries.reverse();
  }

  roughCount(): number {
    return this.packedRefs().file.size / (this.layout.hash.hexLength + USUAL_NAME_LENGTH);
  }

  previewCursor(): RefCursor {
    return new PackedCursor(this.packedRefs());
  }

  /** A symbolic ref is never packed. */
  possibleSymbolicRefs(range: NameRange): Iterable<Bytes> {
    return new LooseRefWalker(this.directories, this.reader, this.precompose).namesIn(range) ?? [];
  }

  topLevelNames(): Bytes[] {
    return [...new Set([this.directories.own, this.directories.shared])].flatMap(listNames);
  }

  close(): void {
    for (const snapshot of this.snapshots) snapshot.file.close();
    this.snapshots = [];
  }

  private packedRefs(): PackedRefs {
    const latest = this.snapshots.at(-1);
    if (latest?.isCurrent()) return latest;
    const path = `${this.directories.shared}/packed-refs`;
    try {
      const snapshot = new PackedRefs(path, this.layout.show(path), this.layout.hash);
      this.snapshots.push(snapshot);
      return snapshot;
    } catch (error) {
      if (!systemCode(error)) throw error;
      throw fatal('IO_ERROR', `couldn't read ${this.layout.show(path)}: ${systemReason(error)}`);
    }
  }

  private readPacked(name: Bytes): StoredRef | undefined {
    const packed = this.packedRefs();
    if (this.lookupCursor?.packed !== packed) this.lookupCursor = new PackedCursor(packed);
    this.lookupCursor.seek(exactly(name));
    const ref = this.lookupCursor.next();
    return ref && { id: ref.id.slice(), flags: PACKED };
  }
}
