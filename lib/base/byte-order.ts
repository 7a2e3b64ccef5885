/** Compares `a[aStart, aEnd)` with `b[bStart, bEnd)`. */
export type ByteOrder = (
  a: DataView,
  aStart: number,
  aEnd: number,
  b: DataView,
  bStart: number,
  bEnd: number,
) => number;

export function sharedLength(a: DataView, aStart: number, b: DataView, bStart: number, most: number): number {
  let length = 0;
  for (; length + 4 <= most; length += 4) {
    const difference = a.getInt32(aStart + length) ^ b.getInt32(bStart + length);
    if (difference !== 0) return length + (Math.clz32(difference) >> 3);
  }
  while (length < most && a.getUint8(aStart + length) === b.getUint8(bStart + length)) length++;
  return length;
}

export const plainOrder: ByteOrder = (a, aStart, aEnd, b, bStart, bEnd) => {
  const most = Math.min(aEnd - aStart, bEnd - bStart);
  const shared = sharedLength(a, aStart, b, bStart, most);
  return shared < most ? a.getUint8(aStart + shared) - b.getUint8(bStart + shared) : aEnd - aStart - (bEnd - bStart);
};
