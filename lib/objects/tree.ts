// Trees. Each entry is a mode in octal, a space, a name, a NUL and an id as bytes.
import { type Bytes, splitOnce, viewOf } from '../base/bytes';
import { damaged } from '../base/failures';
import { emptyId, type ObjectId, readId, toHex } from '../base/object-id';
import type { ObjectStore } from './object-store';
import { ObjectType } from './object-type';

/** The object at `path` below a tree. A final slash asks for a directory. */
export function findInTree(objects: ObjectStore, root: ObjectId, path: Bytes): ObjectId | undefined {
  let id = root;
  for (let rest: Bytes | undefined = path; rest;) {
    const [name, below]: [Bytes, Bytes | undefined] = splitOnce(rest, '/');
    const entry = findEntry(objects, id, name);
    if (!entry || (below !== undefined && !entry.isDirectory)) return undefined;
    [id, rest] = [entry.id, below];
  }
  return id;
}

function findEntry(
  objects: ObjectStore,
  tree: ObjectId,
  name: Bytes,
): { id: ObjectId; isDirectory: boolean } | undefined {
  const object = objects.read(tree);
  if (object?.type !== ObjectType.Tree) return undefined;
  const { content } = object;
  for (let at = 0; at < content.length;) {
    const idAt = content.indexOf(0, at) + 1;
    if (idAt === 0 || idAt + objects.hash.size > content.length)
      throw damaged(`tree ${toHex(tree)}`, 'an entry is cut short');
    const [mode, entryName] = splitOnce(content.toString('latin1', at, idAt - 1), ' ');
    if (entryName === name)
      return { id: readId(viewOf(content), idAt, emptyId(objects.hash)), isDirectory: /^0*40000$/.test(mode) };
    at = idAt + objects.hash.size;
  }
  return undefined;
}
