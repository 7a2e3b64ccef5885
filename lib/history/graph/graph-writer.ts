// Writing one layer of a split commit-graph, with topological levels, as `git commit-graph verify` accepts it.
import { type Bytes, viewOf } from '../../base/bytes';
import { emptyId, type ObjectId, toHex } from '../../base/object-id';
import { checksumFor } from '../../objects/checksums';
import { CHUNK_ENTRY_SIZE } from '../../objects/chunk-file';
import { FANOUT_SIZE } from '../../objects/sorted-ids';
import { memoryFile } from '../../system/open-files';
import { type Commit, NO_COMMIT } from '../ancestry';
import type { Commits } from '../commits';
import { commitDataSize, EDGE_FLAG, HEADER_SIZE, NO_PARENT, SIGNATURE } from './graph-format';
import { commitsIn, type Layer } from './graph-layer';
import { NO_POSITION } from './graph-row';

/** A commit-graph layer that holds `members`, each of whose parents is a member or lies in the layers `below`. */
export function encodeLayer(
  commits: Commits,
  members: Commit[],
  below: Layer[],
): { contents: Buffer; checksum: Bytes } {
  const { hash, ancestry } = commits;
  const base = commitsIn(below);
  const sorted = sortById(commits, members);
  const positions = new Int32Array(commits.count);
  const isOctopus = (commit: Commit): boolean =>
    ancestry.parent(commit, 1) !== NO_COMMIT && ancestry.parent(commit, 2) !== NO_COMMIT;
  let extraEdges = 0;
  sorted.forEach((commit, i) => {
    positions[commit] = base + i;
    if (isOctopus(commit)) extraEdges += ancestry.parentsOf(commit).length - 1;
  });
  const positionOf = (parent: Commit): number => {
    if (parent === NO_COMMIT) return NO_PARENT;
    const stored = commits.numbering.positionOf(parent);
    return stored !== NO_POSITION && stored < base ? stored : positions[parent];
  };

  const { contents, starts } = allocate(hash.size, {
    OIDF: FANOUT_SIZE,
    OIDL: sorted.length * hash.size,
    CDAT: sorted.length * commitDataSize(hash),
    EDGE: extraEdges * 4,
    BASE: below.length * hash.size,
  });
  contents.write(SIGNATURE, 'latin1');
  contents[5] = hash.version;
  contents[7] = below.length;
  contents.write(below.map(({ checksum }) => checksum).join(''), starts.BASE, 'hex');

  const view = viewOf(contents);
  const id = emptyId(hash);
  const writeId = (at: number, words: ObjectId): void => {
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i]);
  };
  const perFirstByte = new Uint32Array(256);
  let edgesWritten = 0;
  sorted.forEach((commit, i) => {
    writeId(starts.OIDL + i * hash.size, commits.idOf(commit, id));
    perFirstByte[id[0] >>> 24]++;
    const at = starts.CDAT + i * commitDataSize(hash) + hash.size;
    const date = ancestry.date(commit);
    writeId(at - hash.size, commits.treeOf(commit, id));
    view.setInt32(at, positionOf(ancestry.firstParent(commit)));
    view.setInt32(at + 4, isOctopus(commit) ? EDGE_FLAG | edgesWritten : positionOf(ancestry.parent(commit, 1)));
    view.setInt32(at + 8, (ancestry.generation(commit) << 2) | (date / 2 ** 32));
    view.setUint32(at + 12, date >>> 0);
    if (!isOctopus(commit)) return;
    const parents = ancestry.parentsOf(commit);
    for (let n = 1; n < parents.length; n++)
      view.setInt32(
        starts.EDGE + 4 * edgesWritten++,
        positionOf(parents[n]) | (n === parents.length - 1 ? EDGE_FLAG : 0),
      );
  });
  let total = 0;
  for (let byte = 0; byte < 256; byte++) view.setUint32(starts.OIDF + byte * 4, (total += perFirstByte[byte]));

  const checksum = checksumFor(memoryFile('', contents), hash);
  contents.write(checksum, contents.length - hash.size, 'hex');
  return { contents, checksum };
}

/** Lays out a file and writes its table of chunks. Empty chunks are left out. */
function allocate<Name extends string>(checksumSize: number, sizes: Record<Name, number>) {
  const chunks = Object.entries<number>(sizes);
  const present = chunks.filter(([, size]) => size > 0);
  let end = HEADER_SIZE + (present.length + 1) * CHUNK_ENTRY_SIZE;
  const starts = Object.fromEntries(chunks.map(([name, size]) => [name, (end += size) - size]));
  const contents = Buffer.alloc(end + checksumSize);
  contents[6] = present.length;
  [...present.map(([name]) => name), ''].forEach((name, i) => {
    contents.write(name, HEADER_SIZE + i * CHUNK_ENTRY_SIZE, 'latin1');
    contents.writeBigUInt64BE(BigInt(name ? starts[name] : end), HEADER_SIZE + i * CHUNK_ENTRY_SIZE + 4);
  });
  return { contents, starts: starts as Record<Name, number> };
}

/** Deals the commits into small buckets by their leading bits, and then orders the few within each. */
function sortById(commits: Commits, members: Commit[]): Int32Array {
  const id = emptyId(commits.hash);
  const shift = Math.min(31, Math.clz32(members.length));
  const leading = new Uint32Array(commits.count);
  const next = new Int32Array(2 ** (32 - shift) + 1);
  for (const commit of members) next[((leading[commit] = commits.idOf(commit, id)[0]) >>> shift) + 1]++;
  for (let bucket = 1; bucket < next.length; bucket++) next[bucket] += next[bucket - 1];
  const sorted = new Int32Array(members.length);
  for (const commit of members) sorted[next[leading[commit] >>> shift]++] = commit;

  const isAfter = (a: Commit, b: Commit): boolean =>
    leading[a] === leading[b] ? toHex(commits.idOf(a, id)) > toHex(commits.idOf(b, id)) : leading[a] > leading[b];
  for (let i = 1; i < sorted.length; i++) {
    const commit = sorted[i];
    let at = i;
    for (; at > 0 && isAfter(sorted[at - 1], commit); at--) sorted[at] = sorted[at - 1];
    sorted[at] = commit;
  }
  return sorted;
}
