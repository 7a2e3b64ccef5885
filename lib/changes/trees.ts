// Looking into trees and comparing them, one level at a time. A directory's name here ends in a slash, as in `src/`.
// Git sorts entries that way, and the slash keeps a directory apart from a file of the same name.
import { type Bytes, compareBytes } from '../base/bytes';
import { overLimit } from '../base/failures';
import { RecentCache } from '../base/recent-cache';
import type { ObjectStore } from '../objects/object-store';
import { ObjectType } from '../objects/object-type';
import { TreeEntries } from '../objects/tree';
import { requireType } from './lacks';
import { ABSENT, contentOf, idOfContent, isDirectoryName, Kind, kindOfMode, type Path, type Version } from './version';

const CACHED_BYTES = 4 * 2 ** 20;
const OVERHEAD_PER_TREE = 200;
/** A tree is indexed by name once it has been scanned this often, which takes about as long as indexing it. */
const MOST_SCANS = 24;
const INDEXED_ENTRIES = 20_000;
const DEEPEST_PATH = 2048;

export interface Difference {
  name: Bytes;
  before: Version;
  after: Version;
}

/** A file that was added, deleted or edited. */
export interface FileChange {
  path: Path;
  before: Version;
  after: Version;
}

export function pathBelow(directory: Path, name: Bytes): Path {
  if (directory.length >= DEEPEST_PATH) throw overLimit('the depth of a tree', DEEPEST_PATH);
  return [...directory, name];
}

export class Trees {
  private readonly contents = new RecentCache<Version, { content: Buffer; scans: number }>(
    CACHED_BYTES,
    ({ content }) => content.length + OVERHEAD_PER_TREE,
    (directory) => ({ content: this.read(directory), scans: 0 }),
  );
  private readonly indexes = new RecentCache<Version, Map<Bytes, Version>>(
    INDEXED_ENTRIES,
    (index) => index.size + 1,
    (directory) => new Map(this.differences(ABSENT, directory).map(({ name, after }) => [name, after])),
  );
  /** A virtual directory is stored in no object. It is another directory with some entries replaced. */
  private readonly virtual = new Map<Version, { original: Version; replaced: Map<Bytes, Version> }>();

  constructor(private readonly objects: ObjectStore) {}

  versionIn(directory: Version, name: Bytes): Version {
    const virtual = this.virtual.get(directory);
    if (virtual) return virtual.replaced.get(name) ?? this.versionIn(virtual.original, name);
    if (++this.contents.get(directory).scans > MOST_SCANS) return this.indexes.get(directory).get(name) ?? ABSENT;
    const wantsDirectory = isDirectoryName(name);
    const bare = wantsDirectory ? name.slice(0, -1) : name;
    for (const entry = this.open(directory); entry.next();)
      if (entry.isNamed(bare) && entry.isDirectory === wantsDirectory) return versionOf(entry);
    return ABSENT;
  }

  versionAt(root: Version, path: Path): Version {
    return path.reduce((directory, name) => this.versionIn(directory, name), root);
  }

  /** The entries that differ between two directories. An unsorted tree gives too many differences, never too few. */
  differences(before: Version, after: Version): Difference[] {
    if (this.virtual.has(after) && !this.virtual.has(before))
      return this.differences(after, before).map((entry) => ({ ...entry, before: entry.after, after: entry.before }));
    const virtual = this.virtual.get(before);
    if (virtual) {
      const { original, replaced } = virtual;
      return [
        ...this.differences(original, after).filter(({ name }) => !replaced.has(name)),
        ...Array.from(replaced, ([name, version]) => ({ name, before: version, after: this.versionIn(after, name) })),
      ].filter((difference) => difference.before !== difference.after);
    }

    const found: Difference[] = [];
    const [left, right] = [this.open(before), this.open(after)];
    for (left.next(), right.next(); left.skipShared(right);) {
      const [leftName, rightName] = [nameOf(left), nameOf(right)];
      const order =
        left.isDone || right.isDone ? Number(left.isDone) - Number(right.isDone) : compareBytes(leftName, rightName);
      const difference = {
        name: order <= 0 ? leftName : rightName,
        before: order <= 0 ? versionOf(left) : ABSENT,
        after: order >= 0 ? versionOf(right) : ABSENT,
      };
      if (difference.before !== difference.after) found.push(difference);
      if (order <= 0) left.next();
      if (order >= 0) right.next();
    }
    return found;
  }

  /** The files that differ between two directories, at any depth. */
  changedFiles(before: Version, after: Version): FileChange[] {
    const files: FileChange[] = [];
    const directories: FileChange[] = [{ path: [], before, after }];
    for (let directory; (directory = directories.pop());)
      for (const { name, before, after } of this.differences(directory.before, directory.after))
        (isDirectoryName(name) ? directories : files).push({ path: pathBelow(directory.path, name), before, after });
    return files;
  }

  /** Makes a virtual directory. */
  replacing(original: Version, replaced: Map<Bytes, Version>): Version {
    const version = `${Kind.Directory}${this.virtual.size}`;
    this.virtual.set(version, { original, replaced });
    return version;
  }

  isVirtual(directory: Version): boolean {
    return this.virtual.has(directory);
  }

  private open(directory: Version): TreeEntries {
    const { content } = this.contents.get(directory);
    return new TreeEntries(content, this.objects.hash, () => idOfContent(contentOf(directory)));
  }

  private read(directory: Version): Buffer {
    if (directory === ABSENT) return Buffer.alloc(0);
    const id = idOfContent(contentOf(directory));
    const { type, content } = this.objects.read(id) ?? { type: ObjectType.Missing, content: Buffer.alloc(0) };
    requireType(id, type, ObjectType.Tree);
    return content;
  }
}

const nameOf = (entry: TreeEntries): Bytes => (entry.isDone ? '' : entry.isDirectory ? `${entry.name}/` : entry.name);

const versionOf = (entry: TreeEntries): Version => kindOfMode(entry.mode) + entry.idBytes;
