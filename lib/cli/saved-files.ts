// Pattern lists and cursor files, in whatever form an editor or a shell has saved them.
import { type Bytes, savedText, trim, withoutByteOrderMark } from '../base/bytes';
import { fatal, systemReason } from '../base/failures';
import { readRequired } from '../system/files';
import { resolveFrom } from '../system/paths';
import { writeFile } from '../system/writing';

/** A list of nothing but blank lines matches no ref, as in Git: an empty variable must not select them all. */
export function parsePatternList(file: Buffer): Bytes[] {
  const text = savedText(file);
  const patterns = text
    .split(/[\r\n]/)
    .map((line) => trim(withoutByteOrderMark(line)))
    .filter(Boolean);
  return text && patterns.length === 0 ? [''] : patterns;
}

function access<T>(verb: string, cwd: Bytes, name: Bytes, action: (path: Bytes) => T): T {
  try {
    return action(resolveFrom(cwd, name));
  } catch (error) {
    throw fatal('IO_ERROR', `cannot ${verb} the cursor file '${name}': ${systemReason(error)}`);
  }
}

export const readCursorFile = (cwd: Bytes, name: Bytes): Bytes =>
  access('read', cwd, name, (path) => savedText(readRequired(path)));

export function writeCursorFile(cwd: Bytes, name: Bytes, token: string | null): void {
  access('write', cwd, name, (path) => {
    writeFile(path, token ?? '');
  });
}
