import type { Bytes } from '../../format/bytes';
import { verifiedChecksum } from '../base/chunk-file';
import { messageOf, toFailure } from '../base/failures';
import { listNames, stat } from '../base/files';
import type { Host } from '../base/host';
import { type ObjectId, sameId, sharedDigits } from '../base/object-id';
import { VanishedFile } from '../base/open-files';
import { Catalog, type CommitHints } from './catalog';
import { LooseObjects } from './loose-objects';
import { MultiPackIndex, multiPackIndexPaths } from './multi-pack-index';
import { type ObjectLocation, ObjectType } from './object-type';
import { Pack, PackedObject, type PackTools } from './pack';

/** One `objects` directory: the repository's own or an alternate. */
export class ObjectDirectory {
  readonly loose: LooseObjects;
  /** In the order that Git tries them: multi-pack indexes, then the pack last used, then newer before older. */
  catalogs: Catalog[] = [];
  private multiPackCount = 0;
  private verifiesMultiPackIndex = false;
  private readonly packs = new Map<Bytes, Pack>();
  private listing: Bytes | undefined;
  /** Set by a successful `findPacked`. */
  private position = 0;

  constructor(
    readonly path: Bytes,
    private readonly tools: PackTools & { hints: CommitHints },
    private readonly host: Host,
    private readonly usesMultiPackIndex: boolean,
  ) {
    this.loose = new LooseObjects(path, tools);
    this.scan();
  }

  has(id: ObjectId): boolean {
    return this.findPacked(id) !== undefined || this.loose.locate(id) !== undefined;
  }

  locate(id: ObjectId): ObjectLocation | undefined {
    return this.findPacked(id)?.locate(this.position) ?? this.loose.locate(id);
  }

  typeOf(id: ObjectId): ObjectType {
    return this.findPacked(id)?.typeAt(this.position) ?? this.loose.locate(id)?.type() ?? ObjectType.Missing;
  }

  longestSharedPrefix(id: ObjectId): number {
    const { catalogs } = this;
    const loose = this.loose.idsNear(id);
    let longest = 0;
    for (let i = 0; i < catalogs.length; i++) longest = Math.max(longest, catalogs[i].ids.longestSharedPrefix(id));
    for (let i = 0; i < loose.length; i++)
      if (!sameId(id, loose[i])) longest = Math.max(longest, sharedDigits(id, loose[i]));
    return longest;
  }

  /** Passes over a multi-pack index whose checksum is wrong, and tells whether there was one. It reads the whole file. */
  dropDamagedMultiPackIndex(): boolean {
    if (this.multiPackCount === 0 || this.verifiesMultiPackIndex) return false;
    const before = this.multiPackCount;
    this.verifiesMultiPackIndex = true;
    this.listing = undefined;
    this.scan();
    return this.multiPackCount < before;
  }

  /** Takes in the packs as they are now, and tells whether anything changed. */
  scan(): boolean {
    const directory = `${this.path}/pack`;
    const names = new Set(listNames(directory));
    const listing = [...names].join('/');
    if (listing === this.listing) return false;
    this.listing = listing;

    const stems = [...names].flatMap((name) => (name.endsWith('.idx') ? name.slice(0, -4) : []));
    const remaining = new Set(stems.filter((stem) => names.has(`${stem}.pack`)));
    const packNamed = (stem: Bytes): Pack => {
      const pack = this.packs.get(stem) ?? new Pack(`${directory}/${stem}`, this.tools);
      this.packs.set(stem, pack);
      return pack;
    };

    const { hints } = this.tools;
    this.catalogs = [];
    const hasMultiPackIndex = this.usesMultiPackIndex && listing.includes('multi-pack-index');
    for (const path of hasMultiPackIndex ? multiPackIndexPaths(directory) : [])
      this.addCatalog(() => {
        const file = this.tools.pool.openListed(path);
        if (this.verifiesMultiPackIndex) verifiedChecksum(file, this.tools.hash);
        const index = new MultiPackIndex(file, this.tools.hash);
        if (!index.packNames.every((stem) => remaining.has(stem))) return undefined;
        for (const stem of index.packNames) remaining.delete(stem);
        const packs = index.packNames.map(packNamed);
        return new Catalog(
          index.ids,
          hints,
          (at) => new PackedObject(packs[index.packNumberAt(at)], index.offsetAt(at)),
        );
      });
    this.multiPackCount = this.catalogs.length;
    for (const pack of newestFirst([...remaining].map(packNamed)))
      this.addCatalog(
        () => new Catalog(pack.index.ids, hints, (at) => new PackedObject(pack, pack.index.offsetAt(at))),
      );
    return true;
  }

  /** A damaged index is reported and passed over, since its objects may be elsewhere too. */
  private addCatalog(open: () => Catalog | undefined): void {
    try {
      const catalog = open();
      if (catalog) this.catalogs.push(catalog);
    } catch (error) {
      if (error instanceof VanishedFile) this.listing = undefined;
      else if (toFailure(error).code === 'DAMAGED_FILE') this.host.report('error', messageOf(error));
      else throw error;
    }
  }

  private findPacked(id: ObjectId): Catalog | undefined {
    const { catalogs, multiPackCount } = this;
    for (let i = 0; i < catalogs.length; i++) {
      const catalog = catalogs[i];
      this.position = catalog.ids.search(id);
      if (this.position < 0) continue;
      for (; i > multiPackCount; i--) catalogs[i] = catalogs[i - 1];
      return (catalogs[i] = catalog);
    }
    return undefined;
  }
}

function newestFirst(packs: Pack[]): Pack[] {
  if (packs.length < 2) return packs;
  const dated = packs.map((pack) => ({ pack, seconds: Math.floor((stat(`${pack.stem}.pack`)?.mtimeMs ?? 0) / 1000) }));
  return dated.sort((a, b) => b.seconds - a.seconds).map(({ pack }) => pack);
}
