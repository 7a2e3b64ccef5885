// File system calls on paths held as bytes. Absence is a result here, not an exception.
import {
  constants,
  type Dirent,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { type Bytes, isAscii, toBuffer } from '../../format/bytes';
import { damaged, systemCode } from './failures';

export const nativePath = (path: Bytes): string | Buffer => (isAscii(path) ? path : toBuffer(path));

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EISDIR']);
const QUIETLY = { throwIfNoEntry: false };
/** Without O_NONBLOCK, opening a FIFO would wait for a writer. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

function unlessAbsent<T>(path: Bytes, action: (native: string | Buffer) => T): T | undefined {
  if (path.includes('\0')) return undefined;
  try {
    return action(nativePath(path));
  } catch (error) {
    if (ABSENT.has(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

export const stat = (path: Bytes): Stats | undefined => unlessAbsent(path, (native) => statSync(native, QUIETLY));

export const linkStat = (path: Bytes): Stats | undefined => unlessAbsent(path, (native) => lstatSync(native, QUIETLY));

export const exists = (path: Bytes): boolean => existsSync(nativePath(path));

export const isDirectory = (path: Bytes): boolean => exists(path) && (stat(path)?.isDirectory() ?? false);

export const readLink = (path: Bytes): Bytes | undefined =>
  unlessAbsent(path, (native) => readlinkSync(native, 'latin1'));

export function realPath(path: Bytes): Bytes | undefined {
  const real = unlessAbsent(path, (native) => realpathSync.native(native, 'latin1'));
  return process.platform === 'win32' ? real?.replaceAll('\\', '/') : real;
}

export const openFile = (path: Bytes): number | undefined =>
  unlessAbsent(path, (native) => openSync(native, READ_FLAGS));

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

/** Only a regular file has contents; a device such as /dev/null reads as empty. */
export function readFile(path: Bytes): Buffer | undefined {
  const status = stat(path);
  if (!status || status.isDirectory()) return undefined;
  if (!status.isFile()) return Buffer.alloc(0);
  return unlessAbsent(path, (native) => readFileSync(native));
}

const LARGEST_TEXT_FILE = 2 ** 28;

export function readText(path: Bytes): Bytes | undefined {
  const contents = readFile(path);
  if (contents && contents.length > LARGEST_TEXT_FILE) throw damaged(path, 'it is too large to be a text file');
  return contents?.toString('latin1');
}

export const listNames = (path: Bytes): Bytes[] =>
  (exists(path) ? unlessAbsent(path, (native) => readdirSync(native, 'latin1')) : undefined) ?? [];

export const listEntries = (path: Bytes): Dirent[] =>
  unlessAbsent(path, (native) => readdirSync(native, { encoding: 'latin1', withFileTypes: true })) ?? [];
