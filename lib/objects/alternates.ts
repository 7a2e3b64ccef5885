import { type Bytes, splitOnce } from '../../format/bytes';
import { isDirectory, readText } from '../base/files';
import type { Host } from '../base/host';
import { canonicalPath, LIST_SEPARATOR, resolveFrom } from '../base/paths';

const DEEPEST_LEVEL = 6;
const C_ESCAPES = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));

export interface Alternate {
  /** The object directory that is borrowed from. */
  path: Bytes;
  /** The object directory whose `info/alternates` names it; undefined if the environment does. */
  namedBy: Bytes | undefined;
  /** 1 for a store that the repository itself names. */
  level: number;
  /** Git uses only those that are `ok`. */
  state: 'ok' | 'missing' | 'repeated' | 'too-deep';
}

/** Every mention of an alternate, depth first, which is the order that objects are looked for in. */
export function findAlternates(host: Host, objectDir: Bytes, runDir: Bytes): Alternate[] {
  const fromEnvironment = parseList(host.env('GIT_ALTERNATE_OBJECT_DIRECTORIES'), LIST_SEPARATOR);
  const own = namedIn(objectDir);
  if (fromEnvironment.length + own.length === 0) return [];

  const primary = canonicalPath(objectDir);
  const seen = new Set([primary]);
  const found: Alternate[] = [];
  const visit = (name: Bytes, namedBy: Bytes | undefined, level: number): void => {
    const path = canonicalPath(resolveFrom(namedBy ?? runDir, name));
    const state =
      level > DEEPEST_LEVEL ? 'too-deep' : !isDirectory(path) ? 'missing' : seen.has(path) ? 'repeated' : 'ok';
    found.push({ path, namedBy, level, state });
    if (state !== 'ok') return;
    seen.add(path);
    for (const next of namedIn(path)) visit(next, path, level + 1);
  };
  for (const name of fromEnvironment) visit(name, undefined, 1);
  for (const name of own) visit(name, primary, 1);
  return found;
}

/** What Git says when it passes over an alternate. A repeat, and so a cycle, is harmless and passes in silence. */
export function complaintAbout({ path, namedBy = '', state }: Alternate): Bytes | undefined {
  if (state === 'too-deep') return `${namedBy}: ignoring alternate object stores, nesting too deep`;
  if (state !== 'missing') return undefined;
  return isDirectory(path.slice(0, path.lastIndexOf('/') + 1))
    ? `object directory ${path} does not exist; check .git/objects/info/alternates`
    : `unable to normalize alternate object path: ${path}`;
}

const namedIn = (objectDir: Bytes): Bytes[] => parseList(readText(`${objectDir}/info/alternates`), '\n');

function parseList(text: Bytes | undefined, separator: Bytes): Bytes[] {
  const names: Bytes[] = [];
  for (let rest = text; rest;) {
    const quoted = /^"((?:[^"\\]|\\[abfnrtv"\\]|\\[0-3][0-7]{2})*)"/.exec(rest);
    const [name, remainder]: [Bytes, Bytes | undefined] = quoted
      ? [unquote(quoted[1]), rest.slice(quoted[0].length + 1)]
      : splitOnce(rest, separator);
    if (name && !rest.startsWith('#')) names.push(name);
    rest = remainder;
  }
  return names;
}

const unquote = (text: Bytes): Bytes =>
  text.replace(/\\([0-7]{3}|.)/g, (_, escape: Bytes) =>
    escape.length === 3 ? String.fromCharCode(parseInt(escape, 8)) : (C_ESCAPES.get(escape) ?? escape),
  );
