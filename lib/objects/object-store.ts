import type { Bytes } from '../../format/bytes';
import { toFailure } from '../base/failures';
import type { Host } from '../base/host';
import { emptyId, type HashAlgorithm, type ObjectId, parseId, sameId, sharedDigits } from '../base/object-id';
import { type FilePool, VanishedFile } from '../base/open-files';
import type { SortedIds } from '../base/sorted-ids';
import type { Layout } from '../setup/layout';
import { complaintAbout, findAlternates } from './alternates';
import type { CommitHints } from './catalog';
import { Decompressor } from './decompressor';
import { DeltaBaseCache } from './delta-base-cache';
import { ObjectDirectory } from './object-directory';
import { type ObjectLocation, ObjectType, type StoredObject } from './object-type';
import type { Replacements } from './replacements';

const MOST_ATTEMPTS = 20;

export interface ObjectStoreOptions {
  pool: FilePool;
  replacements: Replacements | undefined;
  usesMultiPackIndex: boolean;
  hints: CommitHints;
}

/** Git knows the empty tree whether it is stored or not. */
const EMPTY_TREE: ObjectLocation = {
  type: () => ObjectType.Tree,
  size: () => 0,
  diskSize: () => 0,
  deltaBase: () => undefined,
  read: () => ({ type: ObjectType.Tree, content: Buffer.alloc(0) }),
};

const hasIn = (directory: ObjectDirectory, id: ObjectId): boolean => directory.has(id);
const locateIn = (directory: ObjectDirectory, id: ObjectId): ObjectLocation | undefined => directory.locate(id);
const typeIn = (directory: ObjectDirectory, id: ObjectId): ObjectType => directory.typeOf(id);

/** All the objects that a repository can reach, its alternates' included. Replace refs apply to what is read. */
export class ObjectStore {
  readonly hash: HashAlgorithm;
  readonly replacements: Replacements | undefined;
  private readonly directories: ObjectDirectory[];
  private readonly emptyTree: ObjectId;

  constructor(host: Host, layout: Layout, { pool, replacements, usesMultiPackIndex, hints }: ObjectStoreOptions) {
    this.hash = layout.hash;
    this.replacements = replacements;
    this.emptyTree = parseId(layout.hash.emptyTree, layout.hash) ?? emptyId(layout.hash);
    const alternates = findAlternates(host, layout.objectDir, layout.runDir);
    for (const complaint of new Set(alternates.map(complaintAbout))) if (complaint) host.report('error', complaint);
    const tools = { hash: layout.hash, pool, hints, decompressor: new Decompressor(), bases: new DeltaBaseCache() };
    const paths = [layout.objectDir, ...alternates.filter(({ state }) => state === 'ok').map(({ path }) => path)];
    this.directories = paths.map((path) => new ObjectDirectory(path, tools, host, usesMultiPackIndex));
  }

  get paths(): Bytes[] {
    return this.directories.map(({ path }) => path);
  }

  has(id: ObjectId): boolean {
    return this.ask(id, hasIn) ?? false;
  }

  typeOf(id: ObjectId): ObjectType {
    return this.ask(this.replaced(id), typeIn) ?? (sameId(id, this.emptyTree) ? ObjectType.Tree : ObjectType.Missing);
  }

  read(id: ObjectId, most?: number): StoredObject | undefined {
    if (sameId(id, this.emptyTree)) return EMPTY_TREE.read();
    return this.ask(this.replaced(id), (directory, wanted) => directory.locate(wanted)?.read(most));
  }

  inspect<T>(id: ObjectId, question: (location: ObjectLocation) => T): T | undefined {
    if (sameId(id, this.emptyTree)) return question(EMPTY_TREE);
    return this.despiteRepacking(() => {
      const location = this.ask(this.replaced(id), locateIn);
      return location && question(location);
    });
  }

  /** Prepares the index that is likeliest to answer. */
  prepareFor(lookups: number): void {
    this.despiteRepacking(() => this.directories[0].catalogs.at(0)?.prepareFor(lookups));
  }

  /** Prepares for looking up ids with these first words, which is likeliest to succeed where it last did. */
  expect(leadingWords: Int32Array): void {
    for (const { catalogs } of this.directories) catalogs.at(0)?.ids.expect(leadingWords);
  }

  /** Marks those of `ids` that are in a pack of comparable size. The rest may still exist. */
  markPacked(ids: SortedIds, marks: Uint8Array): void {
    this.despiteRepacking(() => {
      for (const { ids: packed } of this.directories.flatMap(({ catalogs }) => catalogs))
        if (packed.count * 16 > ids.count && packed.count < ids.count * 4) ids.markShared(packed, marks, 1);
    });
  }

  /** Loose objects are not counted, as in Git's choice of how far to abbreviate. */
  packedCount(): number {
    return this.directories.flatMap(({ catalogs }) => catalogs).reduce((sum, { ids }) => sum + ids.count, 0);
  }

  /** The most leading hex digits that `id` shares with another object. Fewer than two may be reported as none. */
  longestSharedPrefix(id: ObjectId): number {
    return this.despiteRepacking(() => {
      let longest = 0;
      for (let i = 0; i < this.directories.length; i++)
        longest = Math.max(longest, this.directories[i].longestSharedPrefix(id));
      return longest;
    });
  }

  /** The objects that begin with the first `digits` hex digits of `prefix`, whose other digits are zero. */
  withPrefix(prefix: ObjectId, digits: number): ObjectId[] {
    const search = (): ObjectId[] => {
      const candidates = this.directories.flatMap(({ loose }) => loose.idsNear(prefix));
      for (const { ids } of this.directories.flatMap(({ catalogs }) => catalogs)) {
        const found = ids.search(prefix);
        for (let at = found < 0 ? ~found : found; at < ids.count; at++) {
          candidates.push(ids.idAt(at, emptyId(this.hash)));
          if (sharedDigits(candidates[candidates.length - 1], prefix) < digits) break;
        }
      }
      const matching = candidates.filter((id) => sharedDigits(id, prefix) >= digits);
      return matching.filter((id, i) => matching.findIndex((other) => sameId(id, other)) === i);
    };
    const found = this.despiteRepacking(search);
    return found.length === 0 && this.rescan() ? this.despiteRepacking(search) : found;
  }

  private replaced(id: ObjectId): ObjectId {
    return this.replacements ? this.replacements.apply(id) : id;
  }

  /** The first answer of any directory. A repack may have moved the object, so a miss stands only if no pack changed. */
  private ask<T>(id: ObjectId, question: (directory: ObjectDirectory, id: ObjectId) => T): T | undefined {
    const { directories } = this;
    for (let attempt = 1; ; attempt++) {
      try {
        for (let i = 0; i < directories.length; i++) {
          const answer = question(directories[i], id);
          if (answer) return answer;
        }
        if (!this.rescan() || attempt === MOST_ATTEMPTS) return undefined;
      } catch (error) {
        this.recover(error, attempt);
      }
    }
  }

  private despiteRepacking<T>(action: () => T): T {
    for (let attempt = 1; ; attempt++) {
      try {
        return action();
      } catch (error) {
        this.recover(error, attempt);
      }
    }
  }

  private recover(error: unknown, attempt: number): void {
    if (attempt === MOST_ATTEMPTS) throw error;
    if (error instanceof VanishedFile) this.rescan();
    // What looks like a damaged pack may be a wrong offset in a multi-pack index.
    else if (
      toFailure(error).code !== 'DAMAGED_FILE' ||
      !this.directories.some((directory) => directory.dropDamagedMultiPackIndex())
    )
      throw error;
  }

  private rescan(): boolean {
    return this.directories.map((directory) => directory.scan()).includes(true);
  }
}
