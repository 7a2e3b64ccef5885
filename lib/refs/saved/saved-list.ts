// The file that --changed-from names.
import { savedText } from '../../base/bytes';
import { damaged, fatal } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { readNamedFile, stat } from '../../system/files';
import { access, type NamedFile } from '../../system/named-file';
import { memoryFile, openSnapshot, type ReadableFile, readRange } from '../../system/open-files';
import { readInput } from '../../system/standard-streams';
import { ListedRefs } from '../listed-refs';
import { withPrefix } from '../name-range';
import { BAD_NAME, BROKEN, ONLY_PEELED, type Ref } from '../ref';
import { PlainLines } from './plain-lines';

export interface SavedList {
  isEmpty: boolean;
  /** The refs under `refs/` in name order. Each is valid until the next call. */
  next: () => Ref | undefined;
  close: () => void;
}

export const NOTHING_SAVED: SavedList = { isEmpty: true, next: () => undefined, close: () => undefined };

export const STANDARD_INPUT: NamedFile = { name: '-', path: '-' };

const DESCRIPTION = 'the saved list';

/** Checks every line first, so that a fault or a wrong order shows before any ref is compared. */
export function openSavedList(named: NamedFile, hash: HashAlgorithm): SavedList {
  const file = open(named);
  try {
    const check = new PlainLines(file, hash);
    const isEmpty = !check.next();
    if (!isEmpty) while (check.next());
    if (check.isIrregular) return sortedInMemory(file, named, hash);
    const lines = new PlainLines(file, hash);
    const close = (): void => {
      file.close();
    };
    const next = (): Ref | undefined => {
      const ref = lines.next();
      if (!ref && lines.isIrregular) throw damaged(named.name, 'it changed while it was being read');
      return ref;
    };
    return { isEmpty, next, close };
  } catch (error) {
    file.close();
    throw error;
  }
}

function open(named: NamedFile): ReadableFile {
  if (named === STANDARD_INPUT) return memoryFile(named.name, readInput());
  return access(
    `read ${DESCRIPTION}`,
    named,
    (path) =>
      (stat(path)?.isFile() ? openSnapshot(path) : undefined) ?? memoryFile(path, readNamedFile(path, DESCRIPTION)),
  );
}

function sortedInMemory(file: ReadableFile, { name }: NamedFile, hash: HashAlgorithm): SavedList {
  const list = new ListedRefs(savedText(readRange(file, 0, file.size)), `${DESCRIPTION} '${name}'`);
  file.close();
  const cursor = list.cursor();
  cursor.seek(withPrefix('refs/'));
  const isEmpty = !cursor.next();
  if (!isEmpty && list.hash !== hash)
    throw fatal(
      'DAMAGED_FILE',
      `${DESCRIPTION} '${name}' has ${list.hash.name} ids, but the refs have ${hash.name} ids`,
    );
  cursor.seek(withPrefix('refs/'));
  const next = (): Ref | undefined => {
    let ref = cursor.next();
    while (ref && ref.flags & (BROKEN | BAD_NAME | ONLY_PEELED)) ref = cursor.next();
    return ref;
  };
  return { ...NOTHING_SAVED, isEmpty, next };
}
