import type { Bytes } from '../base/bytes';
import type { CommitHeader } from './commit';

/** Numbered as in packs. */
export const ObjectType = { Missing: 0, Commit: 1, Tree: 2, Blob: 3, Tag: 4 } as const;
export type ObjectType = number;

export const TYPE_NAMES = ['missing', 'commit', 'tree', 'blob', 'tag'];

export const typeFromName = (name: string): ObjectType => Math.max(0, TYPE_NAMES.indexOf(name));

/** Those whose dates a commit holds. */
export type Signer = 'author' | 'committer';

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
});

/** One copy of an object. Each question fails, rather than answer from bytes that have not passed a checksum. */
export interface ObjectLocation {
  type(): ObjectType;
  size(): number;
  diskSize(): number;
  deltaBase(): Int32Array | undefined;
  /** With `most`, the content may stop after that many bytes, and is valid only until the next read. */
  read(most?: number): StoredObject;
  /** The content, for readers of many objects: it spares a buffer for each. */
  text(): Bytes;
  /** Shortcuts for a commit of the usual shape. After 0 or false, the content has to be read. */
  usualDate?(signer: Signer): number;
  readUsualHead?(header: CommitHeader): boolean;
}
