// Helps to stay within the limit on open files (`ulimit -n`). Node has no call to read that limit, so it is probed.
import type { Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import { closeFile, openFile } from './files';

/** Left free for listing directories, loading dependencies and starting gpg, none of which can ask for one back. */
const RESERVE = 16;
/**
 * Descriptors are given out lowest first, and Node holds about 17 itself. A lower number shows that few files are open.
 */
const FIRST_WORTH_COUNTING = 21;

export const isOutOfDescriptors = (error: unknown): boolean => ['EMFILE', 'ENFILE'].includes(systemCode(error) ?? '');

export const isAmongTheFirst = (descriptor: number): boolean => descriptor < FIRST_WORTH_COUNTING;

/**
 * How many more descriptors, up to `wanted`, could be opened while leaving the reserve free. Negative if even the
 * reserve is short. It finds out by opening `path` again and again.
 */
export function spareDescriptors(path: Bytes, wanted: number): number {
  const opened: number[] = [];
  try {
    while (opened.length < RESERVE + wanted) {
      const descriptor = openFile(path);
      if (descriptor === undefined) break;
      opened.push(descriptor);
    }
  } catch (error) {
    if (!isOutOfDescriptors(error)) throw error;
  } finally {
    for (const descriptor of opened) closeFile(descriptor);
  }
  return opened.length - RESERVE;
}
