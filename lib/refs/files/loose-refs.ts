import { afterPrefix, beforeNul, type Bytes, isAscii, isSpace, trim, viewOf } from '../../base/bytes';
import { systemCode } from '../../base/failures';
import { emptyId, type HashAlgorithm, readHex } from '../../base/object-id';
import { partitionPoint } from '../../base/typed-arrays';
import { linkStat, listEntries, readLink, readStart, stat } from '../../system/files';
import { unlessObstructed } from '../../system/obstacles';
import { fromCurrentDirectory } from '../../system/paths';
import { exactly, type NameRange } from '../name-range';
import type { StoredRef } from '../ref';
import type { RefDirectories } from '../ref-directories';
import { isRootRef, isValidName, PER_WORKTREE_DIRECTORIES } from '../ref-name';

/** Just small enough for Node's pool of buffers. */
const LONGEST_REF_FILE = 4095;

/** Reads refs that are one file each. */
export class RefFileReader {
  private readonly buffer = Buffer.allocUnsafe(LONGEST_REF_FILE);
  private readonly view = viewOf(this.buffer);

  constructor(private readonly hash: HashAlgorithm) {}

  /** Throws for a file that is closed to the user. */
  read(path: Bytes): StoredRef | undefined {
    const status = linkStat(path);
    if (!status || status.isDirectory()) return undefined;
    const target = status.isSymbolicLink() ? readLink(path) : undefined;
    return target?.startsWith('refs/') && isValidName(target) ? { target } : this.readPlainFile(path);
  }

  readPlainFile(path: Bytes): StoredRef | undefined {
    try {
      const length = readStart(path, this.buffer);
      return length === undefined ? undefined : this.parse(length);
    } catch (error) {
      if (systemCode(error) === 'EISDIR' || systemCode(error) === 'ENAMETOOLONG') return undefined;
      if (systemCode(error) === 'ESPIPE') return 'broken';
      throw error;
    }
  }

  private parse(length: number): StoredRef {
    const { buffer, hash } = this;
    const id = emptyId(hash);
    const endsAfterId =
      length === hash.hexLength ||
      (length > hash.hexLength && (isSpace(buffer[hash.hexLength]) || !buffer[hash.hexLength]));
    if (endsAfterId && readHex(this.view, 0, id)) return { id, flags: 0 };
    const target = afterPrefix(beforeNul(buffer.toString('latin1', 0, length)), 'ref:');
    return target === undefined ? 'broken' : { target: trim(target) };
  }
}

/** Walks the directories of loose refs, entering only those that a range reaches. */
export class LooseRefWalker {
  /** Full names in ref order. A directory's ends in a slash, which is what puts `a/b` between `a-` and `a0`. */
  private readonly listings = new Map<Bytes, Bytes[]>();
  /** Names that may be symbolic links. */
  private readonly links = new Set<Bytes>();
  /** How the file system spells the names that have been precomposed. */
  private readonly spellings = new Map<Bytes, Bytes>();

  constructor(
    private readonly directories: RefDirectories,
    private readonly reader: RefFileReader,
    private readonly precompose: (name: Bytes) => Bytes,
  ) {}

  /** Undefined if there are none. Most prefixes have no directory at all, which is quicker to ask than to list. */
  namesIn(range: NameRange): IterableIterator<Bytes, void> | undefined {
    // `branch` asks for a detached HEAD, which it can read even where the Git directory may not be listed.
    if (range.from === 'HEAD' && range.to === exactly('HEAD').to) {
      this.links.add('HEAD');
      return ['HEAD'].values();
    }
    const directory = range.from.slice(0, range.from.lastIndexOf('/') + 1);
    const mayBeAbsent = this.listings.size === 0 && directory.length > 'refs/'.length && range.to.startsWith(directory);
    if (mayBeAbsent && isAscii(directory) && !stat(this.pathOf(directory))) return undefined;
    return this.walk(range, range.from >= 'refs/' ? 'refs/' : '');
  }

  private *walk(range: NameRange, directory: Bytes): Generator<Bytes, void> {
    const names = this.listings.get(directory) ?? this.list(directory);
    const isBefore = (name: Bytes): boolean =>
      name < range.from && !(name.endsWith('/') && range.from.startsWith(name));
    let i = partitionPoint(names.length, (index) => isBefore(names[index]));
    for (; i < names.length && names[i] < range.to; i++)
      if (names[i].endsWith('/')) yield* this.walk(range, names[i]);
      else yield names[i];
    // A listing is kept for later seeks only if the range began or ended inside it.
    if (i === names.length && directory > range.from) this.listings.delete(directory);
  }

  /** Undefined if the file has gone since its directory was listed. */
  read(name: Bytes): StoredRef | undefined {
    const path = fromCurrentDirectory(this.directories.locate(name)[0]) + this.spell(name);
    try {
      return this.links.size > 0 && this.links.has(name) ? this.reader.read(path) : this.reader.readPlainFile(path);
    } catch (error) {
      if (systemCode(error) === 'EACCES' || systemCode(error) === 'EPERM') return 'broken';
      throw error;
    }
  }

  private spell(name: Bytes): Bytes {
    return (this.spellings.size > 0 ? this.spellings.get(name) : undefined) ?? name;
  }

  private pathOf(name: Bytes): Bytes {
    return `${this.directories.locate(name)[0]}/${this.spell(name)}`;
  }

  private list(directory: Bytes): Bytes[] {
    const path = this.pathOf(directory);
    let names: Bytes[] = [];
    for (const entry of listEntries(path)) {
      const name = directory + this.precompose(entry.name);
      const spelled = this.spell(directory) + entry.name;
      if (spelled !== name) this.spellings.set(name, spelled).set(`${name}/`, `${spelled}/`);
      if (entry.name.startsWith('.') || name.endsWith('.lock') || (directory === '' && !isRootRef(name))) continue;
      const isLink = entry.kind.isSymbolicLink();
      if (isLink) this.links.add(name);
      const kind = isLink ? unlessObstructed(() => stat(path + entry.name)) : entry.kind;
      if (kind?.isFile()) names.push(name);
      else if (kind?.isDirectory() && directory !== '') names.push(`${name}/`);
    }
    if (directory === '') names.push('refs/');
    if (directory === 'refs/' && this.directories.own !== this.directories.shared)
      names = [...new Set([...names, ...PER_WORKTREE_DIRECTORIES.filter((name) => stat(this.pathOf(name)))])];
    this.listings.set(directory, names.sort());
    return names;
  }
}
