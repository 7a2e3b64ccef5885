import type { Bytes } from './bytes';

const LETTERS: Partial<Record<Bytes, Bytes>> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Reads what stands between the quotes of a path that Git has quoted in C's way. */
export const withoutCEscapes = (text: Bytes): Bytes =>
  text.replace(/\\([0-7]{3}|.)/gs, (_, code: Bytes) =>
    code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : (LETTERS[code] ?? code),
  );
