// Git's glob patterns, such as `refs/*/fix-[0-9]*`. On a mismatch, matching goes back only to the last `*` or the last
// `**`. It never recurses, so a pattern with many stars cannot take exponential time.
import { type Bytes, lowerCase } from './bytes';

export interface GlobOptions {
  /** `*`, `?` and classes stop at a slash, and `**` crosses it. */
  pathname?: boolean;
  ignoreCase?: boolean;
}

export type Matcher = (text: Bytes) => boolean;

const WITHIN_COMPONENT = -1;
const ANYTHING = -2;
const DIRECTORIES = -3;

/** A byte, one of the wildcards above, or the set of bytes that a class accepts. */
type Step = number | Uint8Array;

const SLASH = 47;
const ANY_BYTE = new Uint8Array(256).fill(1);
const ANY_BYTE_BUT_SLASH = ANY_BYTE.with(SLASH, 0);
const NAMED_CLASSES = new Map(
  Object.entries({
    alnum: /[\dA-Za-z]/,
    alpha: /[A-Za-z]/,
    blank: /[ \t]/,
    cntrl: /[\0-\x1f\x7f]/,
    digit: /\d/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[ \t\n\r]/,
    upper: /[A-Z]/,
    xdigit: /[\dA-Fa-f]/,
  }),
);

/** The part of a pattern before its first special character. */
export function literalPrefix(pattern: Bytes): Bytes {
  const special = pattern.search(/[*?[\\]/);
  return special < 0 ? pattern : pattern.slice(0, special);
}

export const escapeGlob = (text: Bytes): Bytes => text.replace(/[*?[\\]/g, '\\$&');

export function compileGlob(pattern: Bytes, options: GlobOptions = {}): Matcher {
  const steps = parseGlob(pattern, options);
  if (!steps) return () => false;
  return options.ignoreCase ? (text) => matches(steps, lowerCase(text)) : (text) => matches(steps, text);
}

/** Undefined for a malformed pattern, which matches nothing. */
function parseGlob(pattern: Bytes, options: GlobOptions): Step[] | undefined {
  const piece = /(\*+)(\/?)|\[([!^]?)(\]?(?:\[:[^\]]*:\]|\\[^]|[^\]\\])*)(\]?)|\\([^]?)|[^]/g;
  const steps: Step[] = [];
  for (const match of pattern.matchAll(piece)) {
    const [text, , slash, negation, members, closing, escaped] = match;
    if (text.startsWith('*')) {
      const rest = pattern.slice(match.index + match[1].length, match.index + match[1].length + 2);
      const isGlobstar = match[1].length > 1 && (pattern[match.index - 1] ?? '/') === '/' && /^($|\\?\/)/.test(rest);
      if (options.pathname && isGlobstar && slash) steps.push(DIRECTORIES);
      else steps.push(!options.pathname || isGlobstar ? ANYTHING : WITHIN_COMPONENT);
      if (slash && steps.at(-1) !== DIRECTORIES) steps.push(SLASH);
    } else if (text === '?') steps.push(options.pathname ? ANY_BYTE_BUT_SLASH : ANY_BYTE);
    else if (text.startsWith('[')) {
      const set = closing && parseClass(members, negation !== '', options);
      if (!set) return undefined;
      if (options.pathname) set[SLASH] = 0;
      steps.push(set);
    } else if (text === '\\') return undefined;
    else steps.push((text.length > 1 ? escaped : options.ignoreCase ? lowerCase(text) : text).charCodeAt(0));
  }
  return steps;
}

/** When case is ignored the text is lowered; ranges and named classes follow suit, but single letters do not. */
export function parseClass(members: Bytes, isNegated: boolean, { ignoreCase }: GlobOptions): Uint8Array | undefined {
  const set = new Uint8Array(256);
  const acceptAll = (accepts: (byte: number) => boolean): void => {
    for (let byte = 0; byte < 256; byte++)
      if (accepts(byte) || (ignoreCase && byte >= 97 && byte <= 122 && accepts(byte - 32))) set[byte] = 1;
  };
  const lastByte = (text: Bytes): number => text.charCodeAt(text.length - 1);
  for (const match of members.matchAll(/\[:([^\]]*):\]|(\\?[^])(?:-(\\?[^]))?/g)) {
    const [, name, first = '', last] = match as (string | undefined)[];
    if (name === undefined) set[lastByte(first)] = 1;
    if (last !== undefined) acceptAll((byte) => byte >= lastByte(first) && byte <= lastByte(last));
    if (name === undefined) continue;
    const named = NAMED_CLASSES.get(name);
    if (!named) return undefined;
    acceptAll((byte) => named.test(String.fromCharCode(byte)));
  }
  return isNegated ? set.map((member) => member ^ 1) : set;
}

function matches(steps: Step[], text: Bytes): boolean {
  let step = 0;
  let at = 0;
  let nearStep = -1;
  let nearAt = 0;
  let farStep = -1;
  let farAt = 0;
  for (;;) {
    if (step < steps.length) {
      const wanted = steps[step];
      if (typeof wanted === 'number' && wanted < 0) {
        nearStep = wanted === WITHIN_COMPONENT ? step : -1;
        nearAt = at;
        if (nearStep < 0) [farStep, farAt] = [step, at];
        step++;
        continue;
      }
      const byte = at < text.length ? text.charCodeAt(at) : -1;
      if (typeof wanted === 'number' ? wanted === byte : byte >= 0 && wanted[byte] === 1) {
        step++;
        at++;
        continue;
      }
    } else if (at === text.length) return true;

    if (nearStep >= 0 && nearAt < text.length && text.charCodeAt(nearAt) !== SLASH) {
      step = nearStep + 1;
      at = ++nearAt;
      continue;
    }
    if (farStep < 0 || farAt >= text.length) return false;
    farAt = steps[farStep] === DIRECTORIES ? text.indexOf('/', farAt) + 1 : farAt + 1;
    if (farAt === 0) return false;
    nearStep = -1;
    step = farStep + 1;
    at = farAt;
  }
}
