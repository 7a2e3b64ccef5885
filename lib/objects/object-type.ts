/** Numbered as in packs. */
export const ObjectType = { Missing: 0, Commit: 1, Tree: 2, Blob: 3, Tag: 4 } as const;
export type ObjectType = number;

export const TYPE_NAMES = ['missing', 'commit', 'tree', 'blob', 'tag'];

export const typeFromName = (name: string): ObjectType => Math.max(0, TYPE_NAMES.indexOf(name));

export interface StoredObject {
  type: ObjectType;
  content: Buffer;
}

/** Where an object is kept. Each question reads only as much as it needs. */
export interface ObjectLocation {
  type(): ObjectType;
  size(): number;
  diskSize(): number;
  deltaBase(): Int32Array | undefined;
  /** With `most`, the content may stop after that many bytes. */
  read(most?: number): StoredObject;
}
