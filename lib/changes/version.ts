import type { Bytes } from '../base/bytes';
import type { ObjectId } from '../base/object-id';

/** What a tree holds at a path: a letter for its kind, then its id as bytes. Equal versions are equal strings. */
export type Version = Bytes;

export const ABSENT: Version = '';

export const Kind = {
  Directory: 'd',
  File: 'f',
  Executable: 'x',
  Link: 'l',
  Submodule: 's',
  /** Stands for a file that two merge bases both changed. See `virtual-base.ts`. */
  Unknown: '?',
} as const;

export const kindOf = (version: Version): string => version.charAt(0);

export const contentOf = (version: Version): Bytes => version.slice(1);

export const isRegularFile = (version: Version): boolean =>
  kindOf(version) === Kind.File || kindOf(version) === Kind.Executable;

/** As Git reads a mode: of the permissions, only the owner's right to execute counts. */
export function kindOfMode(mode: number): string {
  const format = mode & 0o170000;
  if (format === 0o100000) return mode & 0o100 ? Kind.Executable : Kind.File;
  if (format === 0o120000) return Kind.Link;
  return format === 0o040000 ? Kind.Directory : Kind.Submodule;
}

export function directoryVersion(tree: ObjectId): Version {
  const bytes = Buffer.allocUnsafe(tree.length * 4);
  tree.forEach((word, i) => bytes.writeInt32BE(word, i * 4));
  return Kind.Directory + bytes.toString('latin1');
}

export function idOfContent(content: Bytes): ObjectId {
  const id = new Int32Array(content.length / 4);
  for (let at = 0; at < content.length; at++) id[at >> 2] = (id[at >> 2] << 8) | content.charCodeAt(at);
  return id;
}

/** The names from the root down. A directory's name ends in a slash, as in `['src/', 'main.c']`. */
export type Path = Bytes[];

export const isDirectoryName = (name: Bytes): boolean => name.endsWith('/');

/** The empty path is the root. */
export const isDirectoryPath = (path: Path): boolean => path.length === 0 || isDirectoryName(path[path.length - 1]);

export const textOf = (path: Path): Bytes => path.join('');
