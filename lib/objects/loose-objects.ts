import type { Bytes } from '../base/bytes';
import { damaged } from '../base/failures';
import { type ObjectId, parseId, toHex } from '../base/object-id';
import { FileWindow } from '../system/file-window';
import { exists, linkStat, listNames } from '../system/files';
import { type Obstacle, unlessObstructed } from '../system/obstacles';
import { fileVersion, type FileVersion, type OpenedFile } from '../system/open-files';
import { checkDeclaredSize, MAX_OBJECT_SIZE } from './decompressor';
import { type ObjectLocation, ObjectType, type StoredObject, typeFromName } from './object-type';
import type { PackTools } from './packs/pack-file';

const LONGEST_HEADER = 32;

/** The loose objects of one object directory, which are stored as one file each. */
export class LooseObjects {
  private readonly listings = new Map<number, ObjectId[]>();
  /** The object last located, since its type and its content are usually asked for one after the other. */
  private last: LooseObject | undefined;

  constructor(
    private readonly directory: Bytes,
    private readonly tools: PackTools,
  ) {}

  locate(id: ObjectId): ObjectLocation | undefined {
    const path = this.pathOf(id);
    if (this.last?.path !== path || !this.last.isRead)
      this.last = exists(path) ? new LooseObject(path, this.tools) : undefined;
    return this.last;
  }

  /** Fails if a closed directory could be why the object was not found. */
  confirmAbsence(id: ObjectId): void {
    linkStat(this.pathOf(id));
  }

  /** The ids that share their first byte with `id`, as of the first time of asking. */
  idsNear(id: ObjectId): ObjectId[] {
    const byte = id[0] >>> 24;
    let ids = this.listings.get(byte);
    if (!ids) {
      const digits = byte.toString(16).padStart(2, '0');
      ids = this.namesIn(`${this.directory}/${digits}`).flatMap(
        (rest) => parseId(digits + rest, this.tools.hash) ?? [],
      );
      this.listings.set(byte, ids);
    }
    return ids;
  }

  private namesIn(directory: Bytes): Bytes[] {
    const complain = ({ reason }: Obstacle): void => {
      this.tools.report('error', `unable to open ${this.tools.show(directory)}: ${reason}`);
    };
    return unlessObstructed(() => listNames(directory), complain) ?? [];
  }

  private pathOf(id: ObjectId): Bytes {
    const hex = toHex(id);
    return `${this.directory}/${hex.slice(0, 2)}/${hex.slice(2)}`;
  }
}

interface Contents {
  type: ObjectType;
  size: number;
  file: OpenedFile;
  /** Fails for an object that is too large to hold. */
  content: () => Buffer;
}

/** The header is part of the zlib stream, so the whole object is inflated to check it, unless it is too large to hold. */
class LooseObject implements ObjectLocation {
  private opened: Contents | undefined;

  constructor(
    readonly path: Bytes,
    private readonly tools: PackTools,
  ) {}

  get isRead(): boolean {
    return this.opened !== undefined;
  }

  type(): ObjectType {
    return this.contents.type;
  }

  size(): number {
    return this.contents.size;
  }

  diskSize(): number {
    return this.contents.file.size;
  }

  deltaBase(): undefined {
    return undefined;
  }

  read(): StoredObject {
    return { type: this.contents.type, content: this.contents.content() };
  }

  text(): Bytes {
    return this.contents.content().toString('latin1');
  }

  files(): FileVersion[] {
    return [fileVersion(this.contents.file)];
  }

  private get contents(): Contents {
    if (this.opened) return this.opened;
    const file = this.tools.pool.openListed(this.path);
    try {
      return (this.opened = this.inflate(file));
    } finally {
      file.close();
    }
  }

  private inflate(file: OpenedFile): Contents {
    const window = new FileWindow(file);
    const { decompressor } = this.tools;
    const start = decompressor.start(window, 0, LONGEST_HEADER).toString('latin1');
    const [header = '', name = '', digits] = /^([a-z]+) (0|[1-9]\d*)\0/.exec(start) ?? [];
    const [type, size] = [typeFromName(name), Number(digits)];
    if (type === ObjectType.Missing) throw damaged(this.path, 'it has no valid object header');
    checkDeclaredSize(window, 0, size);
    const read = (): Buffer => decompressor.whole(window, 0, header.length + size).subarray(header.length);
    const content = header.length + size > MAX_OBJECT_SIZE ? undefined : read();
    return { type, size, file, content: () => content ?? read() };
  }
}
