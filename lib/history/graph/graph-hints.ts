import type { Bytes } from '../../base/bytes';
import { quietly } from '../../base/failures';
import type { HashAlgorithm } from '../../base/object-id';
import type { CommitHints } from '../../objects/bulk-reading';
import { openSnapshot } from '../../system/open-files';
import { bytesPerCommit, findGraphFiles, sizeOfFiles } from './graph-format';
import { chunksOf } from './graph-layer';

/** Reads only the ids of a commit-graph. They need no checksum: a damaged id is not that of any object. */
export function graphHints(objectDirs: Bytes[], hash: HashAlgorithm): CommitHints {
  const paths = findGraphFiles(objectDirs);
  return {
    count: sizeOfFiles(paths) / bytesPerCommit(hash),
    visit(visitor) {
      for (const path of paths)
        quietly(() => {
          const file = openSnapshot(path);
          try {
            if (file) visitor(chunksOf(file, hash).ids());
          } finally {
            file?.close();
          }
        });
    },
  };
}
