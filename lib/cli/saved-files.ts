// Pattern lists, ref lists and cursor files, in whatever form an editor or a shell has saved them.
import { type Bytes, savedText, toBuffer, trim, withoutByteOrderMark } from '../base/bytes';
import { Failure, fatal, overLimit, systemReason } from '../base/failures';
import { ListedRefs } from '../refs/listed-refs';
import { MOST_PATTERNS } from '../refs/name-patterns';
import { readNamedFile } from '../system/files';
import { resolveFrom } from '../system/paths';
import { readInput } from '../system/standard-streams';
import { replaceNamedFile } from '../system/writing';

/**
 * As in Git, a list of only blank lines matches no ref. So `echo "$unset" | refsift list --stdin` does not list every
 * ref.
 */
export function parsePatternList(file: Buffer): Bytes[] {
  const text = savedText(file);
  const patterns: Bytes[] = [];
  // Splitting the whole text first would run out of memory before the limit is seen to be exceeded.
  for (const [line] of text.matchAll(/[^\r\n \t][^\r\n]*/g)) {
    const pattern = trim(withoutByteOrderMark(line));
    if (pattern && patterns.push(pattern) > MOST_PATTERNS) throw overLimit('the number of patterns', MOST_PATTERNS);
  }
  return text && patterns.length === 0 ? [''] : patterns;
}

function access<T>(task: string, cwd: Bytes, name: Bytes, action: (path: Bytes) => T): T {
  try {
    return action(resolveFrom(cwd, name));
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw fatal('IO_ERROR', `cannot ${task} '${name}': ${systemReason(error)}`);
  }
}

const readSaved = (description: string, cwd: Bytes, name: Bytes): Bytes =>
  access(`read ${description}`, cwd, name, (path) => savedText(readNamedFile(path, description)));

export const readRefList = (cwd: Bytes, name: Bytes): ListedRefs =>
  new ListedRefs(name === '-' ? savedText(readInput()) : readSaved('the ref list', cwd, name));

export const readCursorFile = (cwd: Bytes, name: Bytes): Bytes => readSaved('the cursor file', cwd, name);

export function writeCursorFile(cwd: Bytes, name: Bytes, token: string | null): void {
  access('write the cursor file', cwd, name, (path) => {
    replaceNamedFile(path, toBuffer(token ?? ''));
  });
}
