// Replacing a file that the user named, such as a cursor file.
import { chmodSync, chownSync, readFileSync, renameSync, type Stats, truncateSync, writeFileSync } from 'node:fs';
import type { Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import { linkStat, nativePath, readLink, stat } from './files';
import { obstacleTo, unlessObstructed } from './obstacles';
import { canonicalPath, MOST_LINKS, parentOf, resolveFrom } from './paths';
import { remove, temporaryBeside } from './writing';

/** Why a file that may be written may not be replaced: its directory is closed, or the file is mounted by itself. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];

const OWNER_MAY_WRITE = 0o200;

/**
 * The next contents of a file that the user named. Nothing happens to that file until `commit`. A regular file is then
 * replaced whole or not at all, keeping its mode and owner, and symbolic links to it stay. A pipe, a device or an open
 * descriptor such as /dev/stdout is simply written to. Call `discard` in any case.
 */
export class Replacement {
  private readonly old: Stats | undefined;
  /** Undefined for a file that is simply written to. */
  private readonly path: Bytes | undefined;
  /** Where the contents wait. If no such file can be made, they wait in `chunks`. */
  private temporary: Bytes | undefined;
  private readonly chunks: Buffer[] = [];

  constructor(private readonly name: Bytes) {
    const [path, old] = [fileBehindLinks(name), (this.old = stat(name))];
    if (path === undefined || (old && (!old.isFile() || obstacleTo('write', path)))) return;
    this.path = path;
    this.tryReplacing(() => {
      const temporary = temporaryBeside(path);
      writeFileSync(nativePath(temporary), Buffer.alloc(0), { flag: 'wx', mode: old && old.mode | OWNER_MAY_WRITE });
      this.temporary = temporary;
    });
  }

  write(chunk: Buffer): void {
    if (this.temporary === undefined) this.chunks.push(Buffer.from(chunk));
    else writeFileSync(nativePath(this.temporary), chunk, { flag: 'a' });
  }

  commit(): void {
    const { path, old, temporary } = this;
    if (path === undefined) {
      writeFileSync(nativePath(this.name), Buffer.concat(this.chunks));
      return;
    }
    const rename = (from: Bytes): void => {
      if (old) copyModeAndOwner(old, from);
      renameSync(nativePath(from), nativePath(path));
    };
    if (
      temporary !== undefined &&
      this.tryReplacing(() => {
        rename(temporary);
      })
    )
      return;
    const contents = temporary === undefined ? Buffer.concat(this.chunks) : readFileSync(nativePath(temporary));
    // Cutting the file short comes last, so that a write which fails leaves it as it was, and never empty.
    writeFileSync(nativePath(path), contents, { flag: 'r+' });
    truncateSync(nativePath(path), contents.length);
  }

  discard(): void {
    unlessObstructed(() => {
      if (this.temporary !== undefined) remove(this.temporary);
    });
  }

  /** False if the old file has to be written in place. */
  private tryReplacing(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      if (!this.old || !CANNOT_REPLACE.includes(systemCode(error) ?? '')) throw error;
      return false;
    }
  }
}

function copyModeAndOwner({ mode, uid, gid }: Stats, path: Bytes): void {
  chmodSync(nativePath(path), mode);
  unlessObstructed(() => {
    chownSync(nativePath(path), uid, gid);
  });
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
