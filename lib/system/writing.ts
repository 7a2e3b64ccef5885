// All that refsift writes besides its output: the cache, a cursor file, and a signature for gpg to read.
import {
  chmodSync,
  chownSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  type Stats,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { type Bytes, toBuffer, utf8Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import { linkStat, nativePath, readLink, stat } from './files';
import { obstacleTo, unlessObstructed } from './obstacles';
import { canonicalPath, MOST_LINKS, parentOf, resolveFrom } from './paths';

export function writeFile(path: Bytes, contents: Bytes): void {
  writeFileSync(nativePath(path), toBuffer(contents));
}

/** A reader sees the old file or the whole new one, even if the writer is killed. `like` gives its mode and owner. */
export function writeAtomically(path: Bytes, contents: Buffer, like?: Stats): void {
  const temporary = `${parentOf(path)}/${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeFileSync(nativePath(temporary), contents, { flag: 'wx', mode: like?.mode });
    if (like) {
      chmodSync(nativePath(temporary), like.mode);
      unlessObstructed(() => {
        chownSync(nativePath(temporary), like.uid, like.gid);
      });
    }
    renameSync(nativePath(temporary), nativePath(path));
  } finally {
    unlessObstructed(() => {
      remove(temporary);
    });
  }
}

/** Why a file that may be written may not be replaced: its directory is closed, or the file is mounted by itself. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];

/**
 * Writes a file that the user named. A regular file is replaced whole or not at all, and symbolic links to it stay. A
 * pipe, a device or an open descriptor such as /dev/stdout is simply written to.
 */
export function replaceNamedFile(name: Bytes, contents: Buffer): void {
  const [path, old] = [fileBehindLinks(name), stat(name)];
  if (path === undefined || (old && (!old.isFile() || obstacleTo('write', path)))) {
    writeFileSync(nativePath(name), contents);
    return;
  }
  try {
    writeAtomically(path, contents, old);
  } catch (error) {
    if (!old || !CANNOT_REPLACE.includes(systemCode(error) ?? '')) throw error;
    // Cutting the file short comes last, so that a write which fails leaves it as it was, and never empty.
    writeFileSync(nativePath(path), contents, { flag: 'r+' });
    truncateSync(nativePath(path), contents.length);
  }
}

/** The file need not exist. Undefined if the links loop, or lead to a descriptor that is already open. */
function fileBehindLinks(name: Bytes): Bytes | undefined {
  for (let path = name, hops = 0; hops < MOST_LINKS; hops++) {
    const directory = canonicalPath(parentOf(path));
    if (/^\/(dev|proc\/.+)\/fd$/.test(directory)) return undefined;
    if (!linkStat(path)?.isSymbolicLink()) return path;
    path = resolveFrom(directory, readLink(path) ?? '');
  }
  return undefined;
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
