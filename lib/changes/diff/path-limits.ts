import type { Bytes } from '../../base/bytes';
import { overLimit } from '../../base/failures';
import type { Path } from '../../base/tree-path';

const DEEPEST_PATH = 2048;
/** A few small trees that name each other many times can spell billions of paths. */
const [MOST_PATHS, MOST_PATH_BYTES] = [100_000, 20_000_000];

export type PathBelow = (directory: Path, name: Bytes) => Path;

/** Returns a function that joins a directory and a name, and throws once one walk of trees has made too many paths. */
export function limitedPaths(): PathBelow {
  let [count, bytes] = [0, 0];
  return (directory, name) => {
    const path = directory + name;
    if (++count > MOST_PATHS) throw overLimit('the number of changed paths', MOST_PATHS);
    if ((bytes += path.length) > MOST_PATH_BYTES) throw overLimit('the length of all changed paths', MOST_PATH_BYTES);
    if (path.length > DEEPEST_PATH && path.split('/').length > DEEPEST_PATH)
      throw overLimit('the depth of a tree', DEEPEST_PATH);
    return path;
  };
}
