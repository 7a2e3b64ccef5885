import type { Bytes } from './bytes';

const LETTERS: Partial<Record<Bytes, Bytes>> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Reads what stands between the quotes of a path that Git has quoted in C's way. */
export const withoutCEscapes = (text: Bytes): Bytes =>
  text.replace(/\\([0-7]{3}|.)/gs, (_, code: Bytes) =>
    code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : (LETTERS[code] ?? code),
  );

/** Quotes a path in C's way if it has a space, a quote, a backslash or a control character. */
export function quotedIfNeeded(path: Bytes): Bytes {
  if (!/[\0- "\\\x7f]/.test(path)) return path;
  const escape = (byte: Bytes): Bytes =>
    Object.keys(LETTERS).find((letter) => LETTERS[letter] === byte) ??
    ('"\\'.includes(byte) ? byte : byte.charCodeAt(0).toString(8).padStart(3, '0'));
  return `"${path.replace(/[\0-\x1f"\\\x7f]/g, (byte) => `\\${escape(byte)}`)}"`;
}
