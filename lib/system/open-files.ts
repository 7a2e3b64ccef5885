import { fstatSync, type Stats } from 'node:fs';
import { type Bytes, decodeText } from '../base/bytes';
import { damaged, Failure } from '../base/failures';
import { isAmongTheFirst, isOutOfDescriptors, spareDescriptors } from './descriptors';
import { closeFile, endsEarly, openFile, readAt, readExactly, versionOf } from './files';
import { type Lease, lease } from './shared-descriptors';

/** A file up to this size is read whole when opened, and then needs no descriptor. */
const SMALL_FILE = 32 * 1024;
/** The same for a snapshot such as `packed-refs`, which several cursors would each read for themselves. */
const SMALL_SNAPSHOT = 128 * 1024;
/** A snapshot up to this size is read whole too if descriptors are short. */
const LARGEST_FILE_IN_MEMORY = 2 ** 30;
const MOST_DESCRIPTORS = 64;
/** Enough for a pack and its index. */
const FEWEST_DESCRIPTORS = 2;
const DESCRIPTORS_ASKED_AT_ONCE = 8;

export interface ReadableFile {
  readonly path: Bytes;
  readonly size: number;
  /** Set if the whole file is in memory. */
  readonly contents?: Buffer;
  /** Fills `target[0, length)`. Reading past the end means that the file is damaged. */
  read(target: Buffer, length: number, position: number): void;
  close(): void;
}

export interface OpenedFile extends ReadableFile {
  readonly status: Stats;
}

/** A file as it was when it was opened. */
export interface FileVersion {
  path: Bytes;
  version: string;
}

export const fileVersion = ({ path, status }: OpenedFile): FileVersion => ({ path, version: versionOf(status) });

/** A file that was there a moment ago has gone, as happens during a repack. Looking again will find its successor. */
export class VanishedFile extends Failure {
  constructor(path: Bytes) {
    super('IO_ERROR', `${decodeText(path)} disappeared while it was being read`);
  }
}

/** Bounds the descriptors held for packs and their indexes, of which a repository may have thousands. */
export class FilePool {
  private readonly holders = new Set<OpenFile>();
  /** How many may be held. It grows towards `ceiling` for as long as the process has descriptors to spare. */
  private room = FEWEST_DESCRIPTORS;
  private ceiling = MOST_DESCRIPTORS;

  /**
   * The file may be closed and opened again, so it must be one that never changes under its name, as a pack does not.
   */
  open(path: Bytes): OpenedFile | undefined {
    return openForReading(path, this);
  }

  openListed(path: Bytes): OpenedFile {
    const file = this.open(path);
    if (!file) throw new VanishedFile(path);
    return file;
  }

  /** Opens a file. If the process has no descriptor left, the pool closes its own files and tries again. */
  descriptorFor(path: Bytes): number | undefined {
    try {
      return openFile(path);
    } catch (error) {
      if (!isOutOfDescriptors(error) || this.holders.size === 0) throw error;
      this.close();
      return openFile(path);
    }
  }

  admit(file: OpenFile, descriptor: number): void {
    const { holders } = this;
    if (holders.size >= this.room && this.room < this.ceiling && !isAmongTheFirst(descriptor)) {
      const spare = spareDescriptors(file.path, DESCRIPTORS_ASKED_AT_ONCE);
      this.room = Math.min(this.ceiling, Math.max(FEWEST_DESCRIPTORS, holders.size + 1 + spare));
      if (spare < DESCRIPTORS_ASKED_AT_ONCE) this.ceiling = this.room;
    }
    if (!isAmongTheFirst(descriptor) || holders.size >= this.ceiling)
      for (const oldest of holders) {
        if (holders.size < this.room) break;
        oldest.close();
      }
    holders.add(file);
  }

  forget(file: OpenFile): void {
    this.holders.delete(file);
  }

  close(): void {
    for (const file of this.holders) file.close();
    this.room = FEWEST_DESCRIPTORS;
    this.ceiling = MOST_DESCRIPTORS;
  }
}

/** Opens a file that stays readable as it is now, even when it is replaced or deleted, until it is closed. */
export const openSnapshot = (path: Bytes): OpenedFile | undefined => openForReading(path, undefined);

export function memoryFile(path: Bytes, contents: Buffer): ReadableFile {
  return {
    path,
    size: contents.length,
    contents,
    read(target, length, position) {
      if (position < 0 || position + length > contents.length) throw endsEarly(path);
      contents.copy(target, 0, position, position + length);
    },
    close: () => undefined,
  };
}

export function readRange(file: ReadableFile, position: number, length: number): Buffer {
  if (position < 0 || length < 0 || position + length > file.size) throw endsEarly(file.path);
  if (file.contents) return file.contents.subarray(position, position + length);
  const bytes = Buffer.allocUnsafe(length);
  file.read(bytes, length, position);
  return bytes;
}

/** Passes a stretch of a file through one small buffer, because fresh memory costs more than the reading does. */
export function* readPieces(file: ReadableFile, start: number, size: number, pieceSize: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(Math.min(size, pieceSize));
  for (let done = 0; done < size; done += pieceSize) {
    const length = Math.min(pieceSize, size - done);
    file.read(buffer, length, start + done);
    yield buffer.subarray(0, length);
  }
}

/** A snapshot cannot be closed and opened again, so it holds a descriptor only if one can be spared. */
const mayHoldSnapshot = (path: Bytes, size: number, descriptor: number): boolean =>
  isAmongTheFirst(descriptor) || size > LARGEST_FILE_IN_MEMORY || spareDescriptors(path, 0) === 0;

/** Closes the descriptor if `action` fails, since nothing owns the descriptor yet. */
function closingOnFailure<T>(descriptor: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    closeFile(descriptor);
    throw error;
  }
}

function openForReading(path: Bytes, pool: FilePool | undefined): OpenedFile | undefined {
  const descriptor = pool ? pool.descriptorFor(path) : openFile(path);
  if (descriptor === undefined) return undefined;
  const { status, contents } = closingOnFailure(descriptor, () => {
    const status = fstatSync(descriptor);
    if (!status.isFile()) throw damaged(path, 'it is not a regular file');
    const { size } = status;
    const staysOpen = pool ? size > SMALL_FILE : size > SMALL_SNAPSHOT && mayHoldSnapshot(path, size, descriptor);
    return { status, contents: staysOpen ? undefined : readExactly(path, descriptor, size) };
  });
  if (!contents) return new OpenFile(path, status, descriptor, pool);
  closeFile(descriptor);
  return Object.assign(memoryFile(path, contents), { status });
}

class OpenFile implements OpenedFile {
  readonly size: number;
  private held: Lease | undefined;

  constructor(
    readonly path: Bytes,
    readonly status: Stats,
    descriptor: number,
    private readonly pool: FilePool | undefined,
  ) {
    this.size = status.size;
    this.hold(descriptor, status);
  }

  read(target: Buffer, length: number, position: number): void {
    if (position < 0 || position + length > this.size) throw endsEarly(this.path);
    if (readAt(this.held?.descriptor ?? this.reopen(), target, length, position) < length) throw endsEarly(this.path);
  }

  close(): void {
    this.held?.end();
    this.held = undefined;
    this.pool?.forget(this);
  }

  private reopen(): number {
    const descriptor = this.pool?.descriptorFor(this.path);
    if (descriptor === undefined) throw new VanishedFile(this.path);
    return this.hold(
      descriptor,
      closingOnFailure(descriptor, () => fstatSync(descriptor)),
    );
  }

  /** Returns the descriptor to read from, which another query may have opened. */
  private hold(descriptor: number, status: Stats): number {
    const held = (this.held = lease(this.path, descriptor, status));
    try {
      this.pool?.admit(this, descriptor);
    } catch (error) {
      this.close();
      throw error;
    }
    return held.descriptor;
  }
}
