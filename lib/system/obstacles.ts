// An obstacle is a reason why a path cannot be used, such as a denied permission or a loop of links. Depending on the
// file, Git ignores an obstacle, warns of it or fails, so each caller here decides for itself. A failure of the
// machine, such as an I/O error or a lack of descriptors, is no obstacle and always throws.
import { accessSync, constants } from 'node:fs';
import type { Bytes } from '../base/bytes';
import { systemCode, systemReason } from '../base/failures';
import { nativePath, readText, strictStat } from './files';
import type { Host } from './host';

export interface Obstacle {
  code: string;
  reason: Bytes;
}

const FAULTS_OF_A_PATH = new Set(['EACCES', 'EPERM', 'ELOOP', 'ENAMETOOLONG', 'EISDIR', 'ENOTDIR', 'ENOENT']);
const NO_SUCH_FILE: Obstacle = { code: 'ENOENT', reason: 'No such file or directory' };
const IS_A_DIRECTORY: Obstacle = { code: 'EISDIR', reason: 'Is a directory' };
const MODES = { find: constants.F_OK, read: constants.R_OK, write: constants.W_OK, enter: constants.X_OK };

export function unlessObstructed<T>(action: () => T, onObstacle?: (obstacle: Obstacle) => void): T | undefined {
  try {
    return action();
  } catch (error) {
    const code = systemCode(error) ?? '';
    if (!FAULTS_OF_A_PATH.has(code)) throw error;
    onObstacle?.({ code, reason: systemReason(error) });
    return undefined;
  }
}

/** Why the path cannot be used in this way, if it cannot. Here, a path that does not exist has an obstacle too. */
export function obstacleTo(use: keyof typeof MODES, path: Bytes): Obstacle | undefined {
  if (path.includes('\0')) return NO_SUCH_FILE;
  let found: Obstacle | undefined;
  unlessObstructed(
    () => {
      accessSync(nativePath(path), MODES[use]);
    },
    (obstacle) => (found = obstacle),
  );
  return found;
}

/** Undefined if the file is absent, and after an obstacle. */
export function readOptional(path: Bytes, onObstacle?: (obstacle: Obstacle) => void): Bytes | undefined {
  return unlessObstructed(() => {
    const status = strictStat(path);
    if (status?.isDirectory()) onObstacle?.(obstacleTo('read', path) ?? IS_A_DIRECTORY);
    return status && readText(path, status);
  }, onObstacle);
}

export const inaccessible = (shownPath: Bytes, { reason }: Obstacle): Bytes =>
  `unable to access '${shownPath}': ${reason}`;

export const readOrWarn = (host: Host, path: Bytes, shownPath: Bytes): Bytes | undefined =>
  readOptional(path, (obstacle) => {
    host.report('warning', inaccessible(shownPath, obstacle));
  });
