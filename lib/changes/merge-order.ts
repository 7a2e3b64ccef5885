// The order in which Git's merge meets the files that one side changed. It decides which of several equally good files
// counts as the renamed one. Git goes by path, but puts off each directory that the other side left alone. Those wait in
// a hash table, and so come in the order of their buckets.
import type { Bytes } from '../base/bytes';
import { byPath } from './pairing';
import type { Side } from './side';
import type { FileChange } from './trees';
import { type Path, textOf } from './version';

const [FEWEST_BUCKETS, GROWTH, FULLEST] = [64, 4, 0.8];
const [FNV_BASIS, FNV_PRIME] = [0x811c9dc5, 0x01000193];

/** `cannotWait` names the directories that are never put off. */
export function mergeOrder(
  side: Side,
  other: Side,
  cannotWait: (directory: Path) => boolean,
): (files: FileChange[]) => FileChange[] {
  const directoriesOf = ({ path }: FileChange): Path[] => path.slice(1).map((_, depth) => path.slice(0, depth + 1));
  const busy = new Set([...other.files().values()].flatMap(directoriesOf).map(textOf));
  const waitsIn = new Map<FileChange, Bytes>();
  for (const file of byPath([...side.files().values()])) {
    const directory = directoriesOf(file).find((each) => !busy.has(textOf(each)));
    if (directory && !cannotWait(directory)) waitsIn.set(file, textOf(directory).slice(0, -1));
  }
  const turns = new Map(inBucketOrder([...new Set(waitsIn.values())]).map((directory, turn) => [directory, turn]));
  const turnOf = (file: FileChange): number => turns.get(waitsIn.get(file) ?? '') ?? -1;
  return (files) => byPath(files).sort((a, b) => turnOf(a) - turnOf(b));
}

/** Within a bucket the latest comes first. A table that grows is filled anew from its old order. */
function inBucketOrder(keys: Bytes[]): Bytes[] {
  const all = keys.map((key) => ({ key, hash: fnv1(key) }));
  let table: typeof all = [];
  for (let buckets = FEWEST_BUCKETS; ; buckets *= GROWTH) {
    const room = Math.floor(buckets * FULLEST);
    const entered = [...table, ...all.slice(table.length, room + 1)];
    table = entered.reverse().sort((a, b) => (a.hash % buckets) - (b.hash % buckets));
    if (all.length <= room) return table.map(({ key }) => key);
  }
}

function fnv1(text: Bytes): number {
  let hash = FNV_BASIS;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash, FNV_PRIME) ^ text.charCodeAt(i);
  return hash >>> 0;
}
