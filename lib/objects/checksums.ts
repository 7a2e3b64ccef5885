// SHA-1 and SHA-256 as Git uses them: to name an object, and to end an index, a pack or a commit-graph.
import type { Hash } from 'node:crypto';
import type { Bytes } from '../base/bytes';
import { damaged } from '../base/failures';
import type { HashAlgorithm } from '../base/object-id';
import { type ReadableFile, readPieces, readRange } from '../system/open-files';
import { type StoredObject, TYPE_NAMES } from './object-type';

const PIECE_SIZE = 128 * 1024;

export const newDigest = ({ name }: HashAlgorithm): Hash => process.getBuiltinModule('node:crypto').createHash(name);

/** The id that the object should have, in hex. */
export const hashObject = ({ type, content }: StoredObject, hash: HashAlgorithm): Bytes =>
  newDigest(hash).update(`${TYPE_NAMES[type]} ${content.length}\0`).update(content).digest('hex');

/** What the last bytes of a file should be, in hex. */
export function checksumFor(file: ReadableFile, hash: HashAlgorithm): Bytes {
  const digest = newDigest(hash);
  for (const piece of readPieces(file, 0, Math.max(0, file.size - hash.size), PIECE_SIZE)) digest.update(piece);
  return digest.digest('hex');
}

export const storedChecksum = (file: ReadableFile, hash: HashAlgorithm): Bytes =>
  readRange(file, file.size - hash.size, hash.size).toString('hex');

export const hasRightChecksum = (file: ReadableFile, hash: HashAlgorithm): boolean =>
  storedChecksum(file, hash) === checksumFor(file, hash);

export function verifiedChecksum(file: ReadableFile, hash: HashAlgorithm): Bytes {
  if (!hasRightChecksum(file, hash)) throw damaged(file.path, 'its checksum is wrong');
  return storedChecksum(file, hash);
}
