// Looking into trees and comparing them, one level at a time.
import { type Bytes, compareBytes, toBuffer } from '../../base/bytes';
import { groupBy } from '../../base/group-by';
import { idFromBytes } from '../../base/object-id';
import { keepingRecent, RecentCache } from '../../base/recent-cache';
import { isDirectory, namesOf, type Path, ROOT } from '../../base/tree-path';
import { ObjectType } from '../../objects/object-type';
import { TreeEntries } from '../../objects/tree';
import { limitedPaths } from './path-limits';
import type { Store } from './store';
import { ABSENT, contentOf, Kind, kindOf, kindOfMode, MODES, type Version } from './version';

const CACHED_BYTES = 4 * 2 ** 20;
const OVERHEAD_PER_TREE = 200;
/** A tree is indexed by name once it has been scanned this often, which takes about as long as indexing it. */
const MOST_SCANS = 24;
const INDEXED_ENTRIES = 20_000;
const CACHED_LOOKUPS = 30_000;

/** A file that was added, deleted or edited. */
export interface FileChange {
  path: Path;
  before: Version;
  after: Version;
}

export class Trees {
  private readonly contents = new RecentCache<Version, { content: Buffer; scans: number }>(
    CACHED_BYTES,
    ({ content }) => content.length + OVERHEAD_PER_TREE,
    (directory) => ({
      content: (directory && this.store.read(contentOf(directory), ObjectType.Tree)) || Buffer.alloc(0),
      scans: 0,
    }),
  );
  private readonly indexes = new RecentCache<Version, Map<Bytes, Version>>(
    INDEXED_ENTRIES,
    (index) => index.size + 1,
    (directory) => new Map(this.differences(ABSENT, directory).map(({ path, after }) => [path, after])),
  );
  /** By a directory's version, and then a name. Searches repeat these lookups, and an entry is far smaller than a tree. */
  private readonly lookUp = keepingRecent(CACHED_LOOKUPS, (key: Bytes) => {
    const nameAt = Kind.Directory.length + this.store.objects.hash.size;
    const [directory, name] = [key.slice(0, nameAt), key.slice(nameAt)];
    if (++this.contents.get(directory).scans > MOST_SCANS) return this.indexes.get(directory).get(name) ?? ABSENT;
    const [wantsDirectory, bare] = isDirectory(name) ? [true, name.slice(0, -1)] : [false, name];
    for (const entry = this.open(directory); entry.next();)
      if (entry.isNamed(bare) && entry.isDirectory === wantsDirectory) return versionOf(entry);
    return ABSENT;
  });

  constructor(private readonly store: Store) {}

  versionIn(directory: Version, name: Bytes): Version {
    return directory && this.lookUp(directory + name);
  }

  versionAt(root: Version, path: Path): Version {
    let version = root;
    for (let at = 0; at < path.length && version !== ABSENT;)
      version = this.versionIn(version, path.slice(at, (at = path.indexOf('/', at) + 1 || path.length)));
    return version;
  }

  has(root: Version, path: Path): boolean {
    return this.versionAt(root, path) !== ABSENT;
  }

  /** The entries that differ between two directories, by name. A tree that is wrongly sorted may give extra ones. */
  differences(before: Version, after: Version): FileChange[] {
    const found: FileChange[] = [];
    const [left, right] = [this.open(before), this.open(after)];
    for (left.next(), right.next(); left.skipShared(right);) {
      const [leftName, rightName] = [nameOf(left), nameOf(right)];
      const order =
        left.isDone || right.isDone ? Number(left.isDone) - Number(right.isDone) : compareBytes(leftName, rightName);
      const difference = {
        path: order <= 0 ? leftName : rightName,
        before: order <= 0 ? versionOf(left) : ABSENT,
        after: order >= 0 ? versionOf(right) : ABSENT,
      };
      if (difference.before !== difference.after) found.push(difference);
      if (order <= 0) left.next();
      if (order >= 0) right.next();
    }
    return found;
  }

  /** The files that differ between two trees, at any depth of one directory, in the order of their paths. */
  changedFiles(before: Version, after: Version, directory = ROOT): FileChange[] {
    const [files, pathBelow] = [[] as FileChange[], limitedPaths()];
    const visit = (parent: FileChange): void => {
      for (const entry of this.differences(parent.before, parent.after)) {
        const isParent = entry.path.endsWith('/');
        entry.path = pathBelow(parent.path, entry.path);
        if (isParent) visit(entry);
        else files.push(entry);
      }
    };
    visit({ path: directory, before: this.versionAt(before, directory), after: this.versionAt(after, directory) });
    return files;
  }

  /** Makes the tree that has each of the files as it is at one end of its change. */
  withFiles(tree: Version, files: FileChange[], end: 'before' | 'after'): Version {
    return this.withEdits(tree, new Map(files.map((file) => [file.path, file[end]])));
  }

  /** Makes the tree that has these versions at these paths. A directory that is left empty goes. */
  withEdits(tree: Version, edits: Iterable<[Path, Version]>, depth = 0): Version {
    const entries = new Map(this.indexes.get(tree));
    for (const [name, below] of groupBy(edits, ([path]) => namesOf(path)[depth]))
      if (isDirectory(name)) entries.set(name, this.withEdits(entries.get(name) ?? ABSENT, below, depth + 1));
      else entries.set(name, below[0][1]);
    const rows = [...entries.keys()].sort(compareBytes).map((name) => {
      const version = entries.get(name) ?? ABSENT;
      const [mode, id] = [MODES[kindOf(version)], contentOf(version).padEnd(this.store.objects.hash.size, '\0')];
      return version && `${mode.toString(8)} ${name.replace('/', '')}\0${id}`;
    });
    const content = toBuffer(rows.join(''));
    if (content.length === 0 && depth > 0) return ABSENT;
    return Kind.Directory + this.store.idOf({ type: ObjectType.Tree, content }, true);
  }

  private open(directory: Version): TreeEntries {
    const { content } = this.contents.get(directory);
    return new TreeEntries(content, this.store.objects.hash, () => idFromBytes(contentOf(directory)));
  }
}

const nameOf = (entry: TreeEntries): Bytes => (entry.isDone ? '' : entry.isDirectory ? `${entry.name}/` : entry.name);

const versionOf = (entry: TreeEntries): Version => entry.idBytesAfter(kindOfMode(entry.mode));
