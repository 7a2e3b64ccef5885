import { isDate } from '../options';

/** Deeper than any option or result goes. It also ends a cycle. */
const MOST_DEPTH = 6;
/** Stands for a value that cannot cross threads. No option takes a bigint, so the library refuses it in its usual words. */
const UNSENDABLE = 0n;

/**
 * A deep copy made of this realm's arrays, objects and dates, holding what the synchronous library would read.
 *
 * Options are copied when they are given, because the caller may change the object before its job starts, and because
 * `postMessage` refuses a proxy. Results are copied when they arrive, because `postMessage` makes them in Node's main
 * realm, while Jest runs this code in another and compares prototypes in `toStrictEqual`.
 */
export function plainCopy(value: unknown, depth = 0): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return UNSENDABLE;
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MOST_DEPTH) return UNSENDABLE;
  if (Array.isArray(value)) return Array.from(value, (item) => plainCopy(item, depth + 1));
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isDate(value)) return new Date(Number(value));
  const copy: Record<string, unknown> = { ...value };
  for (const key of Object.keys(copy)) copy[key] = plainCopy(copy[key], depth + 1);
  return copy;
}
