// Texts that stand for a file's status, for telling whether the file has changed.
import type { Stats } from 'node:fs';

/** It changes whenever the file is replaced or written to, which is how damage to a pack shows. */
export const versionOf = ({ dev, ino, size, mtimeMs, ctimeMs }: Stats): string =>
  `${dev} ${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/** All that an answer may depend on. That leaves out a directory's times, which change whenever Git takes a lock in it. */
export const summaryOf = (status: Stats | undefined): string | undefined =>
  status && `${status.mode} ${status.uid} ${status.isDirectory() ? status.dev : versionOf(status)}`;
