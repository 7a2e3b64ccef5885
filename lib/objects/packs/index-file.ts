import type { ReadableFile } from '../../system/open-files';
import type { SortedIds } from '../sorted-ids';
import type { Pack, PackedObject } from './pack';

/** A pack index or a multi-pack index, as a `Catalog` needs it. */
export interface IndexFile {
  file: ReadableFile;
  ids: SortedIds;
  packs: Pack[];
  /** Fails if the packs cannot supply what the index lists. */
  open(): void;
  /** Only a multi-pack index has this. Its positions are not those of any pack. */
  packAt?: (position: number) => Pack;
  locate(position: number): PackedObject;
}
