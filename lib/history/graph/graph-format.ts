// Constants of Git's commit-graph format, and where its files are kept.
import type { Bytes } from '../../base/bytes';
import type { HashAlgorithm } from '../../base/object-id';
import { exists, stat } from '../../system/files';
import { obstacleTo, readOptional, unlessObstructed } from '../../system/obstacles';

export const SIGNATURE = 'CGPH\x01';
export const HEADER_SIZE = 8;
export const NO_PARENT = 0x70000000;
/** Set on a second parent, it means that the other bits index the EDGE chunk. Set in that chunk, it ends the list. */
export const EDGE_FLAG = 1 << 31;
export const LATEST_DATE = 2 ** 34 - 1;

/** A tree id, two parents, and the generation packed with the date. */
export const commitDataSize = (hash: HashAlgorithm): number => hash.size + 16;
export const bytesPerCommit = (hash: HashAlgorithm): number => hash.size + commitDataSize(hash);

export const chainDirectory = (objectDir: Bytes): Bytes => `${objectDir}/info/commit-graphs`;
export const chainPath = (objectDir: Bytes): Bytes => `${chainDirectory(objectDir)}/commit-graph-chain`;
export const layerPath = (objectDir: Bytes, checksum: Bytes): Bytes =>
  `${chainDirectory(objectDir)}/graph-${checksum}.graph`;

/**
 * The files of the first graph that the user may read, base first. A chain may continue one that an alternate holds.
 */
export function findGraphFiles(objectDirs: Bytes[]): Bytes[] {
  for (const objectDir of objectDirs) {
    const single = `${objectDir}/info/commit-graph`;
    if (exists(single) && !obstacleTo('read', single)) return [single];
    const checksums = readOptional(chainPath(objectDir))?.match(/[\da-f]+/g);
    if (!checksums) continue;
    return checksums.map(
      (checksum) =>
        objectDirs.map((directory) => layerPath(directory, checksum)).find(exists) ?? layerPath(objectDir, checksum),
    );
  }
  return [];
}

export const sizeOfFiles = (paths: Bytes[]): number =>
  paths.reduce((sum, path) => sum + (unlessObstructed(() => stat(path))?.size ?? 0), 0);
