import { closeSync, openSync, readSync } from 'node:fs';
import type { Bytes } from '../base/bytes';
import { nativePath, retryWhileBusy } from './files';

/**
 * Reads a file that the user named, which may be a pipe, as in `--refs-from=<(git ls-remote)`. Unlike `readFile`, this
 * waits for a pipe's writer. Returns undefined if there are more than `limit` bytes.
 */
export function readNamedInput(path: Bytes, limit: number): Buffer | undefined {
  const descriptor = openSync(nativePath(path), 'r');
  try {
    const [chunk, chunks] = [Buffer.allocUnsafe(65536), [] as Buffer[]];
    for (let total = 0; total <= limit; total += chunks[chunks.length - 1].length) {
      const length = retryWhileBusy(() => readSync(descriptor, chunk));
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}
