// The object stores that a repository borrows from, as `info/alternates` and the environment name them.
import { type Bytes, splitOnce } from '../base/bytes';
import { withoutCEscapes } from '../base/c-escapes';
import { isDirectory } from '../system/files';
import type { Host } from '../system/host';
import { readOrWarn } from '../system/obstacles';
import { canonicalPath, LIST_SEPARATOR, resolveFrom, validPath } from '../system/paths';

const DEEPEST_LEVEL = 6;

export interface Alternate {
  /** The object directory that is borrowed from. */
  path: Bytes;
  /** The object directory whose `info/alternates` names it; undefined if the environment does. */
  namedBy: Bytes | undefined;
  /** 1 for a store that the repository itself names. */
  level: number;
  /** The path as it was given, if it cannot be followed as far as its last component. */
  unresolved: Bytes | undefined;
  /** Git uses only those that are `ok`. */
  state: 'ok' | 'missing' | 'repeated' | 'too-deep';
}

/** Every mention of an alternate, depth first, which is the order that objects are looked for in. */
export function findAlternates(host: Host, objectDir: Bytes, runDir: Bytes): Alternate[] {
  const namedIn = (directory: Bytes, shown = directory): Bytes[] =>
    parseList(readOrWarn(host, `${directory}/info/alternates`, `${shown}/info/alternates`), '\n');
  const fromEnvironment = parseList(host.env('GIT_ALTERNATE_OBJECT_DIRECTORIES'), LIST_SEPARATOR);
  const own = namedIn(objectDir, shownFrom(runDir, objectDir));
  if (fromEnvironment.length + own.length === 0) return [];

  const primary = canonicalPath(objectDir);
  const seen = new Set([primary]);
  const found: Alternate[] = [];
  const visit = (name: Bytes, namedBy: Bytes | undefined, level: number): void => {
    const given = resolveFrom(namedBy ?? runDir, name);
    const real = validPath(given);
    const path = real ?? canonicalPath(given);
    const state =
      level > DEEPEST_LEVEL ? 'too-deep' : !real || !isDirectory(path) ? 'missing' : seen.has(path) ? 'repeated' : 'ok';
    found.push({ path, namedBy, level, state, unresolved: real ? undefined : given });
    if (state !== 'ok') return;
    seen.add(path);
    for (const next of namedIn(path)) visit(next, path, level + 1);
  };
  for (const name of fromEnvironment) visit(name, undefined, 1);
  for (const name of own) visit(name, primary, 1);
  return found;
}

/** What Git says when it passes over an alternate. A repeat, and so a cycle, is harmless and passes in silence. */
export function complaintAbout({ path, namedBy = '', state, unresolved }: Alternate): Bytes | undefined {
  if (state === 'too-deep') return `${namedBy}: ignoring alternate object stores, nesting too deep`;
  if (state !== 'missing') return undefined;
  return unresolved === undefined
    ? `object directory ${path} does not exist; check .git/objects/info/alternates`
    : `unable to normalize alternate object path: ${unresolved}`;
}

/** How Git's messages name the object directory: by a relative path, if it lies right where the command runs. */
function shownFrom(runDir: Bytes, objectDir: Bytes): Bytes {
  if (objectDir === `${runDir}/objects`) return './objects';
  return objectDir === `${runDir}/.git/objects` ? '.git/objects' : objectDir;
}

function parseList(text: Bytes | undefined, separator: Bytes): Bytes[] {
  const names: Bytes[] = [];
  for (let rest = text; rest;) {
    const quoted = /^"((?:[^"\\]|\\[abfnrtv"\\]|\\[0-3][0-7]{2})*)"/.exec(rest);
    const [name, remainder]: [Bytes, Bytes | undefined] = quoted
      ? [withoutCEscapes(quoted[1]), rest.slice(quoted[0].length + 1)]
      : splitOnce(rest, separator);
    if (name && !rest.startsWith('#')) names.push(name);
    rest = remainder;
  }
  return names;
}
