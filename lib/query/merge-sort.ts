/** The numbers below `length`, sorted stably. Stretches that are in order already cost one comparison. */
export function sortedIndexes(length: number, compare: (a: number, b: number) => number): Uint32Array {
  const order = new Uint32Array(length);
  const left = new Uint32Array((length >>> 1) + 1);
  for (let i = 0; i < length; i++) order[i] = i;

  const sort = (start: number, end: number): void => {
    if (end - start < 2) return;
    const middle = (start + end) >>> 1;
    sort(start, middle);
    sort(middle, end);
    if (compare(order[middle - 1], order[middle]) <= 0) return;

    const leftLength = middle - start;
    for (let i = 0; i < leftLength; i++) left[i] = order[start + i];
    const isReversed = end - start > 2 && compare(left[0], order[end - 1]) > 0;
    for (let l = 0, r = middle, at = start; l < leftLength; at++)
      order[at] = r < end && (isReversed || compare(left[l], order[r]) > 0) ? order[r++] : left[l++];
  };
  sort(0, length);
  return order;
}
