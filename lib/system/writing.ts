// All that refsift writes besides its output: the cache, a cursor file, and a signature for gpg to read.
import { mkdirSync, mkdtempSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { type Bytes, toBuffer, utf8Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import type { NativePath } from './calls';
import { nativePath, stat } from './files';
import { markUnrepeatable } from './inputs';
import { parentOf } from './paths';

function pathToChange(path: Bytes): NativePath {
  markUnrepeatable();
  return nativePath(path);
}

export function writeFile(path: Bytes, contents: Bytes): void {
  writeFileSync(pathToChange(path), toBuffer(contents));
}

/** A reader sees the old file or the whole new one, even if the writer is killed. */
export function writeAtomically(path: Bytes, contents: Buffer): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeFileSync(pathToChange(temporary), contents, { flag: 'wx' });
    renameSync(pathToChange(temporary), pathToChange(path));
  } finally {
    remove(temporary);
  }
}

export function touch(path: Bytes): void {
  const now = new Date();
  utimesSync(pathToChange(path), now, now);
}

export const makeTemporaryDirectory = (): Bytes =>
  mkdtempSync(pathToChange(`${utf8Bytes(process.getBuiltinModule('node:os').tmpdir())}/refsift-`) as string, 'latin1');

/** Node's own recursive `mkdir` never returns where a file system such as /proc refuses with "no such file". */
export function makeDirectory(path: Bytes): void {
  if (stat(path)) return;
  if (parentOf(path) !== path) makeDirectory(parentOf(path));
  try {
    mkdirSync(pathToChange(path));
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
  }
}

export function remove(path: Bytes): void {
  rmSync(pathToChange(path), { recursive: true, force: true });
}
