import { isDate } from '../../base/option-reader';

/** Deeper than any option or result goes. */
const MOST_DEPTH = 64;
/** Stands for a value that cannot cross threads. No option takes a bigint, so the library refuses it in its usual words. */
const UNSENDABLE = 0n;

/**
 * A deep copy made of this realm's arrays, objects and dates, holding what the synchronous library would read.
 *
 * Options are copied when they are given, because the caller may change the object before its job starts, and because
 * `postMessage` refuses a proxy. Results are copied when they arrive, because `postMessage` makes them in Node's main
 * realm, while Jest runs this code in another and compares prototypes in `toStrictEqual`.
 */
export function plainCopy(value: unknown, enclosing: unknown[] = []): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return UNSENDABLE;
  if (typeof value !== 'object' || value === null) return value;
  if (enclosing.length > MOST_DEPTH || enclosing.includes(value)) return UNSENDABLE;
  const path = [...enclosing, value];
  if (Array.isArray(value)) return Array.from(value, (item) => plainCopy(item, path));
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isDate(value)) return new Date(Number(value));
  // A URL keeps its parts in accessors, which a spread would miss.
  if (Object.prototype.toString.call(value) === '[object URL]') return { href: (value as URL).href };
  const copy: Record<string, unknown> = { ...value };
  for (const key of Object.keys(copy)) copy[key] = plainCopy(copy[key], path);
  return copy;
}
