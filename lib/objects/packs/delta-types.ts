// Finds the types of many deltas together. A delta has its base's type, which counts only once each entry of the chain
// has passed its CRC-32. The index has those by id and not by offset, so one pass over it finds all the bases.
import type { BatchReader } from './batch-reader';
import type { PackFile } from './pack-file';
import type { PackIndex } from './pack-index';

interface PackParts {
  file: PackFile;
  index: PackIndex;
  reader: BatchReader;
  types: Uint8Array;
}

/** `bases` has the offset of the base for each delta that has passed its check, by position. */
export function learnDeltaTypes(bases: Map<number, number>, { file, index, reader, types }: PackParts): void {
  const offsets = new Set<number>();
  for (const first of bases.values())
    for (let offset = first; offset !== 0 && !offsets.has(offset); offset = file.entryAt(offset).base)
      offsets.add(offset);

  const positions = index.positionsOf(offsets);
  const unchecked = [...positions.values()].filter((position) => types[position] === 0 && !bases.has(position));
  reader.read(Int32Array.from(unchecked), 0, bases);

  // A base lies before its delta, and so before the base of any delta on that.
  for (const [position, offset] of [...bases].sort((a, b) => a[1] - b[1])) {
    const base = positions.get(offset);
    if (base !== undefined) types[position] ||= types[base];
  }
}
