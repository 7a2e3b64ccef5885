import type { Bytes } from '../../format/bytes';
import { damaged } from '../base/failures';
import { FileWindow } from '../base/file-window';
import { exists, listNames } from '../base/files';
import { type ObjectId, parseId, toHex } from '../base/object-id';
import { type ObjectLocation, ObjectType, type StoredObject, typeFromName } from './object-type';
import type { PackTools } from './pack';

const LONGEST_HEADER = 32;

/** The objects of one directory that are a file each. */
export class LooseObjects {
  private readonly listings = new Map<number, ObjectId[]>();

  constructor(
    private readonly directory: Bytes,
    private readonly tools: PackTools,
  ) {}

  locate(id: ObjectId): ObjectLocation | undefined {
    const hex = toHex(id);
    const path = `${this.directory}/${hex.slice(0, 2)}/${hex.slice(2)}`;
    return exists(path) ? new LooseObject(path, this.tools) : undefined;
  }

  /** The ids that share their first byte with `id`, as of the first time of asking. */
  idsNear(id: ObjectId): ObjectId[] {
    const byte = id[0] >>> 24;
    let ids = this.listings.get(byte);
    if (!ids) {
      const digits = byte.toString(16).padStart(2, '0');
      ids = listNames(`${this.directory}/${digits}`).flatMap((rest) => parseId(digits + rest, this.tools.hash) ?? []);
      this.listings.set(byte, ids);
    }
    return ids;
  }
}

interface Header {
  type: ObjectType;
  size: number;
  length: number;
}

class LooseObject implements ObjectLocation {
  constructor(
    private readonly path: Bytes,
    private readonly tools: PackTools,
  ) {}

  type(): ObjectType {
    return this.open(({ type }) => type);
  }

  size(): number {
    return this.open(({ size }) => size);
  }

  diskSize(): number {
    return this.open((_, window) => window.file.size);
  }

  deltaBase(): undefined {
    return undefined;
  }

  read(): StoredObject {
    return this.open(({ type, size, length }, window) => ({
      type,
      content: this.tools.decompressor.whole(window, 0, length + size).subarray(length),
    }));
  }

  private open<T>(use: (header: Header, window: FileWindow) => T): T {
    const file = this.tools.pool.openListed(this.path);
    try {
      const window = new FileWindow(file);
      const start = this.tools.decompressor.start(window, 0, LONGEST_HEADER).toString('latin1');
      const [header = '', name = '', size] = /^([a-z]+) (0|[1-9]\d*)\0/.exec(start) ?? [];
      const type = typeFromName(name);
      if (type === ObjectType.Missing) throw damaged(this.path, 'it has no valid object header');
      return use({ type, size: Number(size), length: header.length }, window);
    } finally {
      file.close();
    }
  }
}
