// Living within `ulimit -n`, which Node has no call to read.
import { closeSync } from 'node:fs';
import type { Bytes } from '../base/bytes';
import { systemCode } from '../base/failures';
import { openFile } from './files';

/** Left free for listing directories, loading dependencies and starting gpg, none of which can ask for one back. */
const RESERVE = 16;
/** The lowest free descriptor is always the next, and Node holds about 17 itself. Below this, next to none are held. */
const FIRST_WORTH_COUNTING = 21;

export const isOutOfDescriptors = (error: unknown): boolean => ['EMFILE', 'ENFILE'].includes(systemCode(error) ?? '');

export const isAmongTheFirst = (descriptor: number): boolean => descriptor < FIRST_WORTH_COUNTING;

/** How many of `wanted` could be held beside the reserve, or how far below zero that is. Opens `path` to find out. */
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
    for (const descriptor of opened) closeSync(descriptor);
  }
  return opened.length - RESERVE;
}
