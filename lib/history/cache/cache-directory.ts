// The cache on disk: one entry for each history, named after a root commit so that any clone of it finds the entry.
import { type Bytes, compareBytes } from '../../base/bytes';
import { fatal } from '../../base/failures';
import { parseScaledInteger } from '../../base/numbers';
import { listNames, stat } from '../../system/files';
import type { Host } from '../../system/host';
import { homeDirectory, isAbsolute, resolveFrom } from '../../system/paths';
import { isMacOS, isWindows } from '../../system/platform';
import { remove, touch } from '../../system/writing';
import { chainDirectory, chainPath } from '../graph/graph-format';
import { Receipts } from './receipts';

const DEFAULT_MAX_SIZE = 2 ** 30;
/** A later layout takes another name, and so can live beside this one. */
const LAYOUT = 'graphs-v1';
const RECEIPTS = 'receipts-v1';

export interface CacheEntry {
  root: Bytes;
  /** Laid out like an object directory, so that Git's tools can read it. */
  path: Bytes;
  size: number;
  lastUsed: Date;
}

export function cacheSetting(host: Host, name: string, fallback: number): number {
  const text = host.env(name);
  const value = text ? parseScaledInteger(text) : fallback;
  if (value === undefined || value < 0) throw fatal('BAD_CONFIG', `${name} must be a number, not '${text ?? ''}'`);
  return value;
}

export class CacheDirectory {
  private constructor(
    readonly path: Bytes,
    readonly maxSize: number,
  ) {}

  /** Undefined if the user has no home to keep one in. */
  static locate(host: Host): CacheDirectory | undefined {
    const [chosen, xdg, home] = [host.env('REFSIFT_CACHE_DIR'), host.env('XDG_CACHE_HOME'), homeDirectory(host)];
    const usual = isWindows() ? host.env('LOCALAPPDATA') : home && `${home}/${isMacOS() ? 'Library/Caches' : '.cache'}`;
    // A relative home would put a cache in every directory that a query is run from.
    const parent = [xdg, usual].find((place) => place && isAbsolute(place));
    const path = chosen ? resolveFrom(host.cwd, chosen) : parent && resolveFrom(parent, 'refsift');
    return path ? new CacheDirectory(path, cacheSetting(host, 'REFSIFT_CACHE_MAX_SIZE', DEFAULT_MAX_SIZE)) : undefined;
  }

  receipts(): Receipts {
    return new Receipts(`${this.path}/${RECEIPTS}`);
  }

  roots(): Bytes[] {
    return listNames(`${this.path}/${LAYOUT}`).filter((name) => /^[\da-f]{40,64}$/.test(name));
  }

  entry(root: Bytes): CacheEntry {
    const path = `${this.path}/${LAYOUT}/${root}`;
    const sizes = listNames(chainDirectory(path)).map((name) => stat(`${chainDirectory(path)}/${name}`)?.size ?? 0);
    return {
      root,
      path,
      size: sizes.reduce((a, b) => a + b, 0),
      lastUsed: stat(chainPath(path))?.mtime ?? new Date(0),
    };
  }

  /** The most recently used first. */
  entries(): CacheEntry[] {
    const entries = this.roots().map((root) => this.entry(root));
    return entries.sort((a, b) => b.lastUsed.getTime() - a.lastUsed.getTime() || compareBytes(a.root, b.root));
  }

  markUsed({ path }: CacheEntry): void {
    touch(chainPath(path));
  }

  evictOverLimit(): void {
    let total = 0;
    for (const entry of this.entries()) if ((total += entry.size) > this.maxSize) remove(entry.path);
  }

  /** Removes only what refsift put there: the directory may be shared. */
  clear(): void {
    for (const name of [LAYOUT, RECEIPTS]) remove(`${this.path}/${name}`);
  }
}
