import { basename, delimiter, dirname, isAbsolute, posix } from 'node:path';
import { type Bytes, isAscii, splitOnce, utf8Bytes } from '../../format/bytes';
import { readText, realPath } from './files';
import type { Host } from './host';

export const LIST_SEPARATOR = delimiter;

export { isAbsolute };

export const parentOf = (name: Bytes): Bytes => dirname(name);

export const baseName = (name: Bytes): Bytes => basename(name);

/** Leaves `..` to the file system, which knows where symbolic links lead. */
export const resolveFrom = (directory: Bytes, name: Bytes): Bytes =>
  isAbsolute(name) ? name : `${directory}${directory.endsWith('/') ? '' : '/'}${name}`;

/** The real path of as much as exists, followed by the rest. */
export function canonicalPath(name: Bytes): Bytes {
  const real = realPath(name);
  if (real !== undefined || parentOf(name) === name) return real ?? name;
  return posix.join(canonicalPath(parentOf(name)), baseName(name));
}

export function homeDirectory(host: Host): Bytes | undefined {
  return host.env('HOME') ?? (process.platform === 'win32' ? host.env('USERPROFILE') : undefined);
}

/** Expands `~`, `~user` and `%(prefix)`, as Git does in path-valued config. Undefined if there is no such home. */
export function expandHome(name: Bytes, host: Host): Bytes | undefined {
  if (name.startsWith('%(prefix)/')) return resolveFrom('/usr', name.slice('%(prefix)/'.length));
  if (!name.startsWith('~')) return name;
  const [user, rest] = splitOnce(name.slice(1), '/');
  const home = user ? homeOfUser(user) : homeDirectory(host);
  return home === undefined || rest === undefined ? home : `${home}/${rest}`;
}

const homeOfUser = (user: Bytes): Bytes | undefined =>
  readText('/etc/passwd')
    ?.split('\n')
    .map((line) => line.split(':'))
    .find((account) => account[0] === user)?.[5];

/** A prefix for the files in a directory: relative if it can be, as each component costs the kernel a lookup. */
export function fromCurrentDirectory(directory: Bytes): Bytes {
  const cwd = process.cwd();
  if (directory === cwd) return '';
  return `${directory[cwd.length] === '/' && directory.startsWith(cwd) && isAscii(cwd) ? directory.slice(cwd.length + 1) : directory}/`;
}

export function currentDirectory(): Bytes {
  return realPath('.') ?? utf8Bytes(process.cwd());
}
