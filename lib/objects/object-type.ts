import type { Bytes } from '../base/bytes';
import type { ObjectId } from '../base/object-id';
import type { FileVersion } from '../system/open-files';

/** Numbered as in packs. */
export const ObjectType = { Missing: 0, Commit: 1, Tree: 2, Blob: 3, Tag: 4 } as const;
export type ObjectType = number;

export const TYPE_NAMES = ['missing', 'commit', 'tree', 'blob', 'tag'];

export const typeFromName = (name: string): ObjectType => Math.max(0, TYPE_NAMES.indexOf(name));

/** Whose date is meant. The creator is a commit's committer, or a tag's tagger. */
export type Signer = 'author' | 'creator';

export interface TagLink {
  target: ObjectId;
  /** As the tag claims it. */
  targetType: ObjectType;
}

export interface StoredObject {
  type: ObjectType;
  content: Buffer;
}

/** An object that is in no file. */
export const inMemory = (object: StoredObject): ObjectLocation => ({
  type: () => object.type,
  size: () => object.content.length,
  diskSize: () => 0,
  deltaBase: () => undefined,
  read: () => object,
  text: () => object.content.toString('latin1'),
  files: () => [],
});

/** One stored copy of an object. Every method fails sooner than answer from bytes that have not passed a checksum. */
export interface ObjectLocation {
  type(): ObjectType;
  size(): number;
  diskSize(): number;
  deltaBase(): Int32Array | undefined;
  read(): StoredObject;
  /** The content as `Bytes`. For a small object this is quicker than `read`, which makes a buffer. */
  text(): Bytes;
  /** A shortcut for a small entry of a pack: puts its head in `usualHead`. After false, the content has to be read. */
  loadUsualHead?(): boolean;
  /** The files that the copy is read from. */
  files(): FileVersion[];
}
