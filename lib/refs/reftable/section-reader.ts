// A section of a reftable is a run of sorted blocks, perhaps with a tree of index blocks after it. Each step down that
// tree must go backwards in the file, so a damaged index cannot make a seek loop.
import type { int32 } from 'bun';
import { type Bytes, viewOf } from '../../base/bytes';
import { Inflated, Inflater } from '../../objects/inflate';
import { FileWindow } from '../../system/file-window';
import { BlockReader } from './block';
import type { Section, Table } from './table';

const BLOCK_HEADER = 4;
const BLOCK_TYPES = 'rgio';

/** Reads the records of a section from block to block, and seeks through its index. */
export class SectionReader {
  readonly block: BlockReader;
  private readonly window: FileWindow;
  private inflater: Inflater | undefined;
  private blockType = '';
  private blockPosition = 0;
  private nextPosition = 0;

  constructor(
    private readonly table: Table,
    private readonly section: Section,
  ) {
    this.block = new BlockReader(table.file.path);
    this.window = new FileWindow(table.file);
  }

  /** Moves to a point shortly before the first key at or after `target`. The caller skips the few keys in between. */
  seek(target: Bytes): void {
    const { start, index } = this.section;
    this.loadBlock(index || start);
    if (index && this.blockType !== 'i') this.table.fail('its index is not where its footer says');
    if (index) this.descend(target);
    else this.scanFor(target);
    if (this.blockType === this.section.blockType) this.block.skipTowards(target);
  }

  /** Like `BlockReader.nextKey`, but -1 only at the end of the section. */
  nextKey(): int32 {
    while (this.blockType === this.section.blockType) {
      const valueType = this.block.nextKey();
      if (valueType >= 0) return valueType;
      this.loadBlock(this.nextPosition);
    }
    return -1;
  }

  /**
   * Follows the index down to the block that may hold `target`. Each index record gives the position and last key of a
   * block, which may be another index block. The top level of the index may span several blocks.
   */
  private descend(target: Bytes): void {
    const { block } = this;
    for (let isTop = true; this.blockType === 'i';) {
      let child = -1;
      block.skipTowards(target);
      while (child < 0 && block.nextKey() >= 0) {
        const position = block.varint();
        if (block.compareKey(target) >= 0) child = position;
      }
      if (child >= this.blockPosition || (child < 0 && !isTop)) this.table.fail('its index leads nowhere');
      isTop = child < 0;
      this.loadBlock(isTop ? this.nextPosition : child);
    }
  }

  /** Without an index, takes the last block whose first key is not after the target. */
  private scanFor(target: Bytes): void {
    let chosen = this.blockPosition;
    while (
      this.blockType === this.section.blockType &&
      this.block.nextKey() >= 0 &&
      this.block.compareKey(target) <= 0
    ) {
      chosen = this.blockPosition;
      this.loadBlock(this.nextPosition);
    }
    this.loadBlock(chosen);
  }

  private loadBlock(position: number): void {
    const { table, window } = this;
    // The first block includes the file's header.
    const typeOffset = position === 0 ? table.headerSize : 0;
    this.blockType = '';
    this.blockPosition = position;
    if (position + typeOffset >= table.end) return;
    const at = window.show(position, typeOffset + BLOCK_HEADER) + typeOffset;
    const type = String.fromCharCode(window.bytes[at]);
    const length = window.bytes.readUIntBE(at + 1, 3);
    if (!BLOCK_TYPES.includes(type)) table.fail('a block is of no known type');
    if (type !== 'i' && type !== this.section.blockType) return;
    if (type === 'g') this.loadCompressed(position, length, typeOffset + BLOCK_HEADER);
    else this.loadPlain(position, length, typeOffset + BLOCK_HEADER);
    this.blockType = type;
  }

  private loadPlain(position: number, length: number, headerSize: number): void {
    const { table, window } = this;
    if (position + length > table.end) table.fail('a block runs past its end');
    const base = window.show(position, Math.max(length + 1, table.blockSize + BLOCK_HEADER));
    const isPadded = length < table.blockSize && window.bytes[base + length] === 0;
    this.nextPosition = position + (isPadded ? table.blockSize : length);
    this.block.load(window.bytes, window.view, base, length, headerSize);
  }

  private loadCompressed(position: number, length: number, headerSize: number): void {
    const { window } = this;
    const inflater = (this.inflater ??= new Inflater());
    const size = Math.max(0, length - headerSize);
    const most = size * 2 + 256;
    const at = window.show(position + headerSize, most);
    const bytes = Buffer.allocUnsafe(headerSize + size);
    const result = inflater.inflate(
      window.bytes,
      at,
      Math.min(window.length, at + most),
      bytes.subarray(headerSize),
      size,
    );
    if (result !== Inflated.Whole || inflater.written !== size) this.table.fail('a log block does not inflate');
    this.nextPosition = window.start + inflater.consumed;
    this.block.load(bytes, viewOf(bytes), 0, length, headerSize);
  }
}
