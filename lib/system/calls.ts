// Every system call by which a query reads the file system. Each throws as Node's own function does, and each is
// recorded if the query's inputs are (see inputs.ts).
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
import { summaryOf } from './file-status';
import { currentLog, type FileCheck, type InputLog, observe } from './inputs';

export type NativePath = string | Buffer;

const QUIETLY = { throwIfNoEntry: false };

const joinNames = (names: Bytes[]): Bytes => names.join('/');

const kindAndName = (entry: Dirent): Bytes =>
  (entry.isFile() ? 'f' : entry.isDirectory() ? 'd' : entry.isSymbolicLink() ? 'l' : '?') + entry.name;

export const stat = (path: NativePath): Stats | undefined => observe(() => statSync(path, QUIETLY), summaryOf);

export const lstat = (path: NativePath): Stats | undefined => observe(() => lstatSync(path, QUIETLY), summaryOf);

export const readlink = (path: NativePath): Bytes => observe(() => readlinkSync(path, 'latin1'));

export const realpath = (path: NativePath): Bytes => observe(() => realpathSync.native(path, 'latin1'));

export function access(path: NativePath, mode: number): void {
  observe((): undefined => {
    accessSync(path, mode);
  });
}

export const readdir = (path: NativePath): Bytes[] => observe(() => readdirSync(path, 'latin1'), joinNames);

export const readdirWithTypes = (path: NativePath): Dirent[] =>
  observe(
    () => readdirSync(path, { encoding: 'latin1', withFileTypes: true }),
    (entries) => joinNames(entries.map(kindAndName)),
  );

export const readdirUnsorted = (path: NativePath): Bytes[] =>
  observe(() => {
    const directory = opendirSync(path, { encoding: 'latin1' });
    try {
      const names: Bytes[] = [];
      for (let entry = directory.readSync(); entry; entry = directory.readSync()) names.push(entry.name);
      return names;
    } finally {
      directory.closeSync();
    }
  }, joinNames);

export function open(path: NativePath, flags: number): number {
  const log = currentLog();
  return log ? recordOpening(log, path, flags) : openSync(path, flags);
}

export function fstat(descriptor: number): Stats {
  const log = currentLog();
  if (!log) return fstatSync(descriptor);
  const status = abandoningOnFailure(log, () => fstatSync(descriptor));
  log.addToFile(descriptor, hasSameStatus(status));
  return status;
}

/** With a `position` of null, it reads on from where the last such read ended, as it must in a pipe. */
export function read(
  descriptor: number,
  target: Uint8Array,
  offset: number,
  length: number,
  position: number | null,
): number {
  const log = currentLog();
  if (!log) return readSync(descriptor, target, offset, length, position);
  return recordReading(log, descriptor, target.subarray(offset, offset + length), position);
}

export function close(descriptor: number): void {
  currentLog()?.openFiles.delete(descriptor);
  closeSync(descriptor);
}

/** A file's checks all run when it is opened again, so that checking never holds more than one descriptor. */
function recordOpening(log: InputLog, path: NativePath, flags: number): number {
  const checks: FileCheck[] = [];
  const isUnchanged = (): boolean => {
    const descriptor = openSync(path, flags);
    try {
      return checks.every((check) => check(descriptor));
    } finally {
      closeSync(descriptor);
    }
  };
  try {
    const descriptor = openSync(path, flags);
    log.add(isUnchanged);
    log.openFiles.set(descriptor, checks);
    return descriptor;
  } catch (error) {
    log.addFailure(isUnchanged, error);
    throw error;
  }
}

function recordReading(log: InputLog, descriptor: number, target: Uint8Array, position: number | null): number {
  const count = abandoningOnFailure(log, () => readSync(descriptor, target, 0, target.length, position));
  // Only the end of an empty file is sure to be found in the same place again.
  if (position === null && count > 0) log.abandon();
  log.grow(count);
  if (!log.isAbandoned)
    log.addToFile(
      descriptor,
      hasSameBytes(new Uint8Array(target.subarray(0, count)), position ?? 0, count < target.length),
    );
  return count;
}

function abandoningOnFailure<T>(log: InputLog, call: () => T): T {
  try {
    return call();
  } catch (error) {
    log.abandon();
    throw error;
  }
}

function hasSameStatus(status: Stats): FileCheck {
  const summary = summaryOf(status);
  return (descriptor) => summaryOf(fstatSync(descriptor)) === summary;
}

/** If the file ended after these bytes, asking for one more shows whether it still does. */
function hasSameBytes(bytes: Uint8Array, position: number, wasEnd: boolean): FileCheck {
  return (descriptor) => {
    const found = Buffer.allocUnsafe(bytes.length + Number(wasEnd));
    const count = readSync(descriptor, found, 0, found.length, position);
    return count === bytes.length && found.compare(bytes, 0, count, 0, count) === 0;
  };
}
