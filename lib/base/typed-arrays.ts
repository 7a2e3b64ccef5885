type NumberArray = Uint8Array | Int32Array | Uint32Array | Float64Array;

/** The same array if it has `length` elements, or else a larger copy. */
export function withRoomFor<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2, 16));
  larger.set(array);
  return larger;
}

/** The first index in `[0, length)` at which `isBefore` is false; it must be true for a leading run only. */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
