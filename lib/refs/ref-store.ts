import { afterPrefix, type Bytes } from '../base/bytes';
import { copyId, isNullId, type ObjectId } from '../base/object-id';
import { keepingRecent, RecentCache } from '../base/recent-cache';
import { partitionPoint } from '../base/typed-arrays';
import type { Layout } from '../setup/layout';
import { unlessObstructed } from '../system/obstacles';
import { FilesBackend } from './files/files-backend';
import { RefFileReader } from './files/loose-refs';
import { NameGaps } from './name-gaps';
import { BEYOND, type NameRange, subtree, union, withPrefix } from './name-range';
import { NamespaceBackend } from './namespace-backend';
import { RangeReader } from './range-reader';
import { type Prefetch, readingAhead } from './read-ahead-cursor';
import {
  BAD_NAME,
  BROKEN,
  type Ref,
  type RefBackend,
  type RefCursor,
  type ReflogEntry,
  type StoredRef,
  SYMBOLIC,
} from './ref';
import { RefDirectories } from './ref-directories';
import { isPerWorktree, isPseudoRef, isValidName } from './ref-name';
import { ReftableBackend } from './reftable/reftable-backend';

const MOST_SYMBOLIC_HOPS = 5;
/** The fields about branches each look up the same few refs and logs. A log counts once for each of its entries. */
const REMEMBERED = 20_000;
const ALWAYS_POSSIBLE = ['refs', 'worktrees', 'main-worktree', 'FETCH_HEAD', 'MERGE_HEAD'];

/** The result of following a name through any symbolic refs. */
export interface Resolution {
  /** The last name of the chain; undefined if the chain loops or holds an invalid name. */
  name: Bytes | undefined;
  id: ObjectId | undefined;
  /** The flags of every ref in the chain, combined. */
  flags: number;
}

/** The refs of a repository, however they are stored, with symbolic refs followed. */
export class RefStore {
  private gaps: NameGaps | undefined;
  private topLevel: NameRange[] | undefined;
  private readonly stored = keepingRecent(REMEMBERED, (name: Bytes) => this.backend.read(name) ?? null);
  private readonly logs = new RecentCache<Bytes, ReflogEntry[] | null>(
    REMEMBERED,
    (log) => 1 + (log?.length ?? 0),
    (name) => this.backend.reflog(name) ?? null,
  );

  private constructor(
    private readonly layout: Layout,
    private readonly backend: RefBackend,
    /** Symbolic refs name their targets in full, even inside a namespace. */
    private readonly whole: RefBackend,
    readonly namespace: Bytes,
  ) {}

  static open(layout: Layout, precompose: (name: Bytes) => Bytes): RefStore {
    const directories = new RefDirectories(layout);
    const backend =
      layout.refStorage.format === 'files'
        ? new FilesBackend(layout, directories, precompose)
        : new ReftableBackend(layout.hash, directories);
    return RefStore.over(layout, backend);
  }

  static over(layout: Layout, backend: RefBackend): RefStore {
    return new RefStore(layout, backend, backend, '');
  }

  inNamespace(prefix: Bytes): RefStore {
    return prefix ? new RefStore(this.layout, new NamespaceBackend(this.whole, prefix), this.whole, prefix) : this;
  }

  read(name: Bytes): StoredRef | undefined {
    if (!isPseudoRef(name)) return this.stored(name) ?? undefined;
    return new RefFileReader(this.layout.hash).read(`${this.layout.gitDir}/${name}`);
  }

  /** As in Git, a ref whose file the user may not read resolves to nothing. */
  resolve(name: Bytes): Resolution {
    const resolution = isValidName(name) ? unlessObstructed(() => this.follow(name, this.read(name))) : undefined;
    return resolution ?? { name: undefined, id: undefined, flags: 0 };
  }

  /** The branch that HEAD names, even if it has no commit yet. */
  currentBranch(): Bytes | undefined {
    return afterPrefix(this.resolve('HEAD').name ?? '', 'refs/heads/');
  }

  exists(name: Bytes): boolean {
    return this.firstPossibleName(name) === name && this.resolve(name).id !== undefined;
  }

  /**
   * Returns a name such that no ref exists from `name` up to it. A caller with many names to check, of which few exist,
   * can then skip that whole range.
   */
  firstPossibleName(name: Bytes): Bytes {
    // If a directory cannot be listed, any name in it may exist.
    return unlessObstructed(() => this.firstListedName(name)) ?? name;
  }

  roughCount(): number {
    return this.backend.roughCount();
  }

  previewCursor(): RefCursor {
    return this.backend.previewCursor();
  }

  reflog(name: Bytes): ReflogEntry[] | undefined {
    return this.logs.get(name) ?? undefined;
  }

  /**
   * Yields only refs that lead to an id. Dangling symbolic refs are skipped silently, and broken refs with a warning.
   * In a long listing, `prefetch` sees the ids of the refs shortly before they are yielded.
   */
  cursor(warn?: (message: Bytes, name: Bytes) => void, prefetch?: Prefetch): RefCursor {
    return new SoundRefCursor(readingAhead(this.backend.cursor(), this.layout.hash, prefetch), (ref) => {
      if (ref.flags & SYMBOLIC && !(ref.flags & BAD_NAME)) return this.resolveInPlace(ref);
      warn?.(`ignoring ${ref.flags & BAD_NAME ? 'ref with broken name' : 'broken ref'} ${ref.name}`, ref.name);
      return false;
    });
  }

  under(prefix: Bytes): Iterable<Ref> {
    return new RangeReader(this.cursor(), [withPrefix(prefix)]);
  }

  /** The symbolic refs outside `refs/`, such as HEAD, and those under the prefixes. `target` is only the next hop. */
  symbolicRefs(prefixes = ['refs/']): { name: Bytes; target: Bytes }[] {
    const { backend } = this;
    const namesIn = (range: NameRange): Bytes[] => {
      if (backend.possibleSymbolicRefs) return [...backend.possibleSymbolicRefs(range)];
      const names: Bytes[] = [];
      for (const ref of new RangeReader(backend.cursor(), [range])) if (ref.flags & SYMBOLIC) names.push(ref.name);
      return names;
    };
    const names = [...backend.topLevelNames().filter(isPerWorktree), ...prefixes.map(withPrefix).flatMap(namesIn)];
    return names.flatMap((name) => {
      const stored = this.read(name);
      return typeof stored === 'object' && 'target' in stored ? { name, target: stored.target } : [];
    });
  }

  close(): void {
    this.gaps = undefined;
    this.backend.close();
  }

  private firstListedName(name: Bytes): Bytes {
    if (name.startsWith('refs/')) {
      const next = (this.gaps ??= new NameGaps(this.backend.cursor())).nextName(name);
      return next < 'refs0' ? next : 'refs0';
    }
    this.topLevel ??= union([...this.backend.topLevelNames(), ...ALWAYS_POSSIBLE].flatMap(subtree));
    const { topLevel } = this;
    const from = topLevel.at(partitionPoint(topLevel.length, (i) => topLevel[i].to <= name))?.from ?? BEYOND;
    return from > name ? from : name;
  }

  private resolveInPlace(ref: Ref): boolean {
    const { name, id, flags = 0 } = unlessObstructed(() => this.follow(ref.name, { target: ref.target })) ?? {};
    if (name === undefined || !id || isNullId(id)) return false;
    copyId(id, ref.id);
    ref.flags = flags | 0;
    ref.target = name;
    return true;
  }

  private follow(first: Bytes, firstStored: StoredRef | undefined): Resolution {
    let [name, stored, flags] = [first, firstStored, 0];
    for (let hops = 1; typeof stored === 'object' && 'target' in stored; hops++) {
      flags |= SYMBOLIC;
      if (hops === MOST_SYMBOLIC_HOPS || !isValidName(stored.target)) return { name: undefined, id: undefined, flags };
      name = afterPrefix(stored.target, this.namespace) ?? stored.target;
      stored = this.whole.read(stored.target);
    }
    if (stored === 'broken') return { name: undefined, id: undefined, flags: flags | BROKEN };
    return { name, id: stored?.id, flags: flags | (stored?.flags ?? 0) };
  }
}

class SoundRefCursor implements RefCursor {
  constructor(
    private readonly stored: RefCursor,
    private readonly admitsUnusual: (ref: Ref) => boolean,
  ) {}

  seek(range: NameRange): void {
    this.stored.seek(range);
  }

  next(): Ref | undefined {
    for (;;) {
      const ref = this.stored.next();
      if (!ref || !(ref.flags & (SYMBOLIC | BROKEN | BAD_NAME)) || this.admitsUnusual(ref)) return ref;
    }
  }
}
