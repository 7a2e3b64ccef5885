import type { Bytes } from './bytes';

/** A directory's path ends in a slash. Git sorts entries that way, and it keeps `src/` apart from a file `src`. */
export type Path = Bytes;

export const ROOT: Path = '';

export const isDirectory = (path: Path): boolean => path === ROOT || path.endsWith('/');

export const namesOf = (path: Path): Bytes[] => path.match(/[^/]+\/?/g) ?? [];

export const parentOf = (path: Path): Path => path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);

export const nameOf = (path: Path): Bytes => path.slice(parentOf(path).length);
