// `version:` sorting: strverscmp(3), after `versionsort.suffix`.
import type { Bytes } from '../../format/bytes';

const ZERO = 48;

/** -1 past the end. */
const byteAt = (text: Bytes, at: number): number => (at < text.length ? text.charCodeAt(at) : -1);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export function versionOrder(suffixes: Bytes[]): (a: Bytes, b: Bytes) => number {
  return (a, b) => {
    const shared = Math.min(a.length, b.length);
    let at = 0;
    while (at < shared && a.charCodeAt(at) === b.charCodeAt(at)) at++;
    if (at === shared && a.length === b.length) return 0;
    return (suffixes.length > 0 && suffixRank(a, at, suffixes) - suffixRank(b, at, suffixes)) || compareFrom(a, b, at);
  };
}

/** Numbers compare by value. One with a leading zero is a fraction, and comes before the plain zero. */
function compareFrom(a: Bytes, b: Bytes, at: number): number {
  const left = byteAt(a, at);
  const right = byteAt(b, at);
  let start = at;
  let onlyZeros = true;
  for (; start > 0 && isDigit(a.charCodeAt(start - 1)); start--) onlyZeros &&= a.charCodeAt(start - 1) === ZERO;

  if (startsInteger(a, start) && startsInteger(b, start)) return digitsEnd(a, at) - digitsEnd(b, at) || left - right;
  if (start < at && onlyZeros && isDigit(left) !== isDigit(right)) return isDigit(left) ? -1 : 1;
  return left - right;
}

const startsInteger = (text: Bytes, at: number): boolean => isDigit(byteAt(text, at)) && text.charCodeAt(at) !== ZERO;

function digitsEnd(text: Bytes, from: number): number {
  let at = from;
  while (isDigit(byteAt(text, at))) at++;
  return at;
}

/** The place in the list of the earliest, then longest, suffix that touches `at`; last if there is none. */
function suffixRank(text: Bytes, at: number, suffixes: Bytes[]): number {
  let [rank, start, length] = [suffixes.length, at, -1];
  suffixes.forEach((suffix, index) => {
    const found = text.indexOf(suffix, at - suffix.length);
    if (found >= 0 && (found < start || (found === start && suffix.length > length)))
      [rank, start, length] = [index, found, suffix.length];
  });
  return rank;
}
