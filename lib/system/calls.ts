// Every system call by which a query reads the file system. Each throws as Node's own function does.
import {
  accessSync,
  closeSync,
  type Dirent,
  fstatSync,
  lstatSync,
  opendirSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import type { Bytes } from '../base/bytes';

export type NativePath = string | Buffer;

const QUIETLY = { throwIfNoEntry: false };

export const stat = (path: NativePath): Stats | undefined => statSync(path, QUIETLY);

export const lstat = (path: NativePath): Stats | undefined => lstatSync(path, QUIETLY);

export const readlink = (path: NativePath): Bytes => readlinkSync(path, 'latin1');

export const realpath = (path: NativePath): Bytes => realpathSync.native(path, 'latin1');

export function access(path: NativePath, mode: number): void {
  accessSync(path, mode);
}

export const readdir = (path: NativePath): Bytes[] => readdirSync(path, 'latin1');

export const readdirWithTypes = (path: NativePath): Dirent[] =>
  readdirSync(path, { encoding: 'latin1', withFileTypes: true });

export function readdirUnsorted(path: NativePath): Bytes[] {
  const directory = opendirSync(path, { encoding: 'latin1' });
  try {
    const names: Bytes[] = [];
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

export const open = (path: NativePath, flags: number): number => openSync(path, flags);

export const fstat = (descriptor: number): Stats => fstatSync(descriptor);

/** With a `position` of null, it reads on from where the last such read ended, as it must in a pipe. */
export const read = (
  descriptor: number,
  target: Uint8Array,
  offset: number,
  length: number,
  position: number | null,
): number => readSync(descriptor, target, offset, length, position);

export function close(descriptor: number): void {
  closeSync(descriptor);
}
