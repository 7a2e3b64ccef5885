import type { Bytes } from '../../../format/bytes';
import { ChunkFile } from '../../base/chunk-file';
import { quietly } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import { openSnapshot, readRange } from '../../base/open-files';
import type { SortedIds } from '../../base/sorted-ids';
import type { CommitHints } from '../../objects/catalog';
import { bytesPerCommit, findGraphFiles, graphSize, HEADER_SIZE } from './graph-format';

/** Reads only the ids of a commit-graph. They need no checksum: a damaged id is not that of any object. */
export function graphHints(objectDirs: () => Bytes[], hash: HashAlgorithm): CommitHints {
  let lists: SortedIds[] | undefined;
  return {
    count: () => graphSize(objectDirs()) / bytesPerCommit(hash),
    lists: () => (lists ??= findGraphFiles(objectDirs()).flatMap((path) => readIds(path, hash) ?? [])),
  };
}

function readIds(path: Bytes, hash: HashAlgorithm): SortedIds | undefined {
  let ids: SortedIds | undefined;
  quietly(() => {
    const file = openSnapshot(path);
    try {
      ids = file && new ChunkFile(file, hash, HEADER_SIZE, readRange(file, 0, HEADER_SIZE)[6]).ids().load();
    } finally {
      file?.close();
    }
  });
  return ids;
}
