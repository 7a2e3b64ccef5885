// The three kinds of item that the library's iterators yield.
import type { Value } from '../../format/writers/column';
import { decodeText, sliceBytes, toBuffer } from '../base/bytes';
import { type Chunking, LARGE_CHUNKS } from '../query/report';

/** A kept answer holds its items as texts, so that no caller can change what the next caller gets. */
export interface ItemKind<Item> {
  name: string;
  toText: (item: Item) => string;
  fromText: (text: string) => Item;
}

export type FieldValues = Record<string, Value>;

export const RECORDS: ItemKind<FieldValues> = {
  name: 'records',
  toText: (record) => JSON.stringify(record),
  fromText: (text) => JSON.parse(text) as FieldValues,
};

export const LINES: ItemKind<string> & Chunking<string> = {
  name: 'lines',
  // Asking for chunks of one byte gives one record in each, because a record is never split.
  size: 1,
  take: (out) => decodeText(out.cut(0).slice(0, -1)),
  toText: (line) => line,
  fromText: (line) => line,
};

export const BUFFERS: ItemKind<Buffer> & Chunking<Buffer> = {
  name: 'buffers',
  size: LARGE_CHUNKS.size,
  take: (out) => Buffer.from(out.drain()),
  toText: (chunk) => sliceBytes(chunk, 0, chunk.length),
  fromText: toBuffer,
};
