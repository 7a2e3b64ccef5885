// What refsift writes for itself: the cache, and a signature for gpg to read. replacement.ts writes the user's files.
import { mkdirSync, mkdtempSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { type Bytes, toBuffer, utf8Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import { nativePath, stat } from './files';
import { unlessObstructed } from './obstacles';
import { parentOf } from './paths';

export function writeFile(path: Bytes, contents: Bytes): void {
  writeFileSync(nativePath(path), toBuffer(contents));
}

export const temporaryBeside = (path: Bytes): Bytes =>
  `${parentOf(path)}/${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;

/** A reader sees the old file or the whole new one, even if the writer is killed. */
export function writeAtomically(path: Bytes, contents: Buffer): void {
  const temporary = temporaryBeside(path);
  try {
    writeFileSync(nativePath(temporary), contents, { flag: 'wx' });
    renameSync(nativePath(temporary), nativePath(path));
  } finally {
    unlessObstructed(() => {
      remove(temporary);
    });
  }
}

export function touch(path: Bytes): void {
  const now = new Date();
  utimesSync(nativePath(path), now, now);
}

export const makeTemporaryDirectory = (): Bytes =>
  mkdtempSync(nativePath(`${utf8Bytes(process.getBuiltinModule('node:os').tmpdir())}/refsift-`) as string, 'latin1');

/** Node's own recursive `mkdir` never returns where a file system such as /proc refuses with "no such file". */
export function makeDirectory(path: Bytes): void {
  if (stat(path)) return;
  if (parentOf(path) !== path) makeDirectory(parentOf(path));
  try {
    mkdirSync(nativePath(path));
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
  }
}

export function remove(path: Bytes): void {
  rmSync(nativePath(path), { recursive: true, force: true });
}
