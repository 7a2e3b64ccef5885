// Pattern lists, ref lists and cursor files, in whatever form an editor or a shell has saved them.
import { type Bytes, savedText, trim, withoutByteOrderMark } from '../base/bytes';
import { fatal, overLimit, systemReason } from '../base/failures';
import { LARGEST_REF_LIST, ListedRefs } from '../refs/listed-refs';
import { readRequired } from '../system/files';
import { readNamedInput } from '../system/named-input';
import { resolveFrom } from '../system/paths';
import { readInput } from '../system/standard-streams';
import { writeFile } from '../system/writing';

/**
 * As in Git, a list of only blank lines matches no ref. So `echo "$unset" | refsift list --stdin` does not list every
 * ref.
 */
export function parsePatternList(file: Buffer): Bytes[] {
  const text = savedText(file);
  const patterns = text
    .split(/[\r\n]/)
    .map((line) => trim(withoutByteOrderMark(line)))
    .filter(Boolean);
  return text && patterns.length === 0 ? [''] : patterns;
}

function access<T>(task: string, cwd: Bytes, name: Bytes, action: (path: Bytes) => T): T {
  try {
    return action(resolveFrom(cwd, name));
  } catch (error) {
    throw fatal('IO_ERROR', `cannot ${task} '${name}': ${systemReason(error)}`);
  }
}

export function readRefList(cwd: Bytes, name: Bytes): ListedRefs {
  const file =
    name === '-'
      ? readInput()
      : access('read the ref list', cwd, name, (path) => readNamedInput(path, LARGEST_REF_LIST));
  if (!file) throw overLimit('the size of the ref list', LARGEST_REF_LIST);
  return new ListedRefs(savedText(file));
}

export const readCursorFile = (cwd: Bytes, name: Bytes): Bytes =>
  access('read the cursor file', cwd, name, (path) => savedText(readRequired(path)));

export function writeCursorFile(cwd: Bytes, name: Bytes, token: string | null): void {
  access('write the cursor file', cwd, name, (path) => {
    writeFile(path, token ?? '');
  });
}
