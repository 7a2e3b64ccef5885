import type { Bytes } from '../../base/bytes';
import { quietly } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import type { CommitHints } from '../../objects/packs/catalog';
import type { SortedIds } from '../../objects/sorted-ids';
import { openSnapshot } from '../../system/open-files';
import { bytesPerCommit, findGraphFiles, sizeOfFiles } from './graph-format';
import { chunksOf } from './graph-layer';

/** Reads only the ids of a commit-graph. They need no checksum: a damaged id is not that of any object. */
export function graphHints(objectDirs: () => Bytes[], hash: HashAlgorithm): CommitHints {
  let lists: SortedIds[] | undefined;
  return {
    count: () => sizeOfFiles(findGraphFiles(objectDirs())) / bytesPerCommit(hash),
    lists: () => (lists ??= findGraphFiles(objectDirs()).flatMap((path) => quietly(() => readIds(path, hash)) ?? [])),
  };
}

function readIds(path: Bytes, hash: HashAlgorithm): SortedIds | undefined {
  const file = openSnapshot(path);
  try {
    return file && chunksOf(file, hash).ids().load();
  } finally {
    file?.close();
  }
}
