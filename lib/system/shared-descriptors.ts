// Lets all the queries that read the same version of a file share one descriptor.
//
// An iterator that its caller drops keeps its files open until it is garbage-collected, which may be long. Without
// sharing, many such iterators would use up the process's descriptors. Sharing is safe because every read gives its own
// position.
import type { Stats } from 'node:fs';
import type { Bytes } from '../base/bytes';
import { closeFile, versionOf } from './files';

interface Shared {
  descriptor: number;
  users: number;
}

const shared = new Map<string, Shared>();
const abandoned = new FinalizationRegistry<() => void>((release) => {
  release();
});

const releaser = (key: string, entry: Shared) => (): void => {
  if (--entry.users > 0) return;
  shared.delete(key);
  closeFile(entry.descriptor);
};

export interface Lease {
  descriptor: number;
  end(): void;
}

/** Takes over a descriptor that has just been opened. A lease that is garbage-collected ends by itself. */
export function lease(path: Bytes, descriptor: number, status: Stats): Lease {
  const key = `${versionOf(status)} ${path}`;
  const entry = shared.get(key) ?? { descriptor, users: 0 };
  if (entry.users++ > 0) closeFile(descriptor);
  shared.set(key, entry);
  const release = releaser(key, entry);
  const leased = {
    descriptor: entry.descriptor,
    end() {
      abandoned.unregister(release);
      release();
    },
  };
  abandoned.register(leased, release, release);
  return leased;
}
