// One descriptor for each version of a file, however many queries read it. Unfinished iterations, which may wait long
// for the garbage collector, then cannot use up the process's descriptors. Reads give their position, so sharing is safe.
import { closeSync, type Stats } from 'node:fs';
import type { Bytes } from '../base/bytes';

const shared = new Map<string, { descriptor: number; users: number }>();

export interface Lease {
  descriptor: number;
  end(): void;
}

/** Takes over a descriptor that has just been opened. */
export function lease(path: Bytes, descriptor: number, { dev, ino, size, mtimeMs, ctimeMs }: Stats): Lease {
  const key = `${dev} ${ino} ${size} ${mtimeMs} ${ctimeMs} ${path}`;
  const entry = shared.get(key) ?? { descriptor, users: 0 };
  if (entry.users++ > 0) closeSync(descriptor);
  shared.set(key, entry);
  return {
    descriptor: entry.descriptor,
    end() {
      if (--entry.users > 0) return;
      shared.delete(key);
      closeSync(entry.descriptor);
    },
  };
}
