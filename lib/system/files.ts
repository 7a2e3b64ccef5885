// File system calls on paths held as bytes. Absence is a result here, and any other failure is an exception.
import {
  closeSync,
  constants,
  Dirent,
  existsSync,
  lstatSync,
  opendirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { type Bytes, isAscii, toBuffer } from '../base/bytes';
import { damaged, overLimit, systemCode } from '../base/failures';
import { isWindows } from './platform';

export const nativePath = (path: Bytes): string | Buffer => (isAscii(path) ? path : toBuffer(path));

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EISDIR']);
const MISSING = new Set(['ENOENT', 'ENOTDIR']);
const LARGEST_TEXT_FILE = 2 ** 28;
const QUIETLY = { throwIfNoEntry: false };
/** Without O_NONBLOCK, opening a FIFO would wait for a writer. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

function unlessAbsent<T>(path: Bytes, action: (native: string | Buffer) => T, codes = ABSENT): T | undefined {
  if (path.includes('\0')) return undefined;
  try {
    return action(nativePath(path));
  } catch (error) {
    if (codes.has(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

export const stat = (path: Bytes): Stats | undefined => unlessAbsent(path, (native) => statSync(native, QUIETLY));

export const linkStat = (path: Bytes): Stats | undefined => unlessAbsent(path, (native) => lstatSync(native, QUIETLY));

/** Unlike `stat`, it throws for a link that loops and a name that is too long. */
export const strictStat = (path: Bytes): Stats | undefined =>
  unlessAbsent(path, (native) => statSync(native, QUIETLY), MISSING);

/** False after any failure, so it suits only what may be passed over in silence. */
export const exists = (path: Bytes): boolean => existsSync(nativePath(path));

/** False after any failure, like `exists`. */
export const isDirectory = (path: Bytes): boolean => exists(path) && (stat(path)?.isDirectory() ?? false);

export const readLink = (path: Bytes): Bytes | undefined =>
  unlessAbsent(path, (native) => readlinkSync(native, 'latin1'));

export function realPath(path: Bytes): Bytes | undefined {
  const real = unlessAbsent(path, (native) => realpathSync.native(native, 'latin1'));
  return isWindows() ? real?.replaceAll('\\', '/') : real;
}

export const openFile = (path: Bytes): number | undefined =>
  unlessAbsent(path, (native) => openSync(native, READ_FLAGS), MISSING);

/** Fills `target[0, length)` from `position`, and returns how much of it the file had. */
export function readAt(descriptor: number, target: Uint8Array, length: number, position: number): number {
  let filled = 0;
  while (filled < length) {
    const count = readSync(descriptor, target, filled, Math.min(length - filled, 2 ** 30), position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** A descriptor in non-blocking mode refuses while the other side is slow. */
export function retryWhileBusy(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** A pipe that has no writer is empty. */
function readPipe(path: Bytes): Buffer | undefined {
  const descriptor = openFile(path);
  if (descriptor === undefined) return undefined;
  try {
    const [chunk, chunks] = [Buffer.allocUnsafe(65536), [] as Buffer[]];
    for (let total = 0; total <= LARGEST_TEXT_FILE;) {
      const length = retryWhileBusy(() => readSync(descriptor, chunk));
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    throw overLimit(`the size of ${path}`, LARGEST_TEXT_FILE);
  } finally {
    closeSync(descriptor);
  }
}

/** Only regular files and pipes have contents; a device such as /dev/null reads as empty. */
export function readFile(path: Bytes, status = stat(path)): Buffer | undefined {
  if (!status || status.isDirectory()) return undefined;
  if (status.isFile()) return unlessAbsent(path, (native) => readFileSync(native));
  return status.isFIFO() ? readPipe(path) : Buffer.alloc(0);
}

export function readText(path: Bytes, status?: Stats): Bytes | undefined {
  const contents = readFile(path, status);
  if (contents && contents.length > LARGEST_TEXT_FILE) throw damaged(path, 'it is too large to be a text file');
  return contents?.toString('latin1');
}

const readNames = (path: Bytes): Bytes[] => unlessAbsent(path, (native) => readdirSync(native, 'latin1')) ?? [];

/** For directories that are often absent, which is quicker to ask than to catch. */
export const listNames = (path: Bytes): Bytes[] => (stat(path) ? readNames(path) : []);

export interface Entry {
  name: Bytes;
  kind: Pick<Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>;
}

export function listEntries(path: Bytes): Entry[] {
  return (
    typedEntries(path)?.map((entry) => ({ name: entry.name, kind: entry })) ??
    readNames(path).flatMap((name) => {
      const kind = linkStat(`${path}/${name}`);
      return kind ? { name, kind } : [];
    })
  );
}

/**
 * Where the file system gives no types, Node looks each entry up. It then misspells names beyond ASCII, and fails the
 * whole listing if one entry has gone. Undefined in either case.
 */
function typedEntries(path: Bytes): Dirent[] | undefined {
  try {
    const entries = readdirSync(nativePath(path), { encoding: 'latin1', withFileTypes: true });
    return entries.every((entry) => entry.constructor === Dirent || isAscii(entry.name)) ? entries : undefined;
  } catch {
    return undefined; // a failure of the directory itself recurs when its names are read
  }
}

/** In the order that the file system gives them, where `listNames` sorts. */
export function readInStoredOrder(path: Bytes): Bytes[] {
  const directory = opendirSync(nativePath(path), { encoding: 'latin1' });
  try {
    const names: Bytes[] = [];
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

/** Fills `target` from the start of a small file in one read, and returns the length. */
export function readStart(path: Bytes, target: Buffer): number | undefined {
  const descriptor = openFile(path);
  if (descriptor === undefined) return undefined;
  try {
    return readSync(descriptor, target, 0, target.length, 0);
  } finally {
    closeSync(descriptor);
  }
}

/** For a file that the user named, whose absence is an error like any other. */
export const readRequired = (path: Bytes): Buffer => readFileSync(nativePath(path));
