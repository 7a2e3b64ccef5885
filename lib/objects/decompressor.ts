import { damaged, overLimit } from '../base/failures';
import type { FileWindow } from '../system/file-window';
import { readRange } from '../system/open-files';
import { Inflated, Inflater } from './inflate';

export const MAX_OBJECT_SIZE = 256 * 2 ** 20;
/** Above this, native zlib repays the cost of loading and starting it. */
const LARGEST_FOR_OWN_INFLATER = 64 * 1024;
const MOST_INPUT = LARGEST_FOR_OWN_INFLATER * 64;
const GREATEST_COMPRESSION = 1032;
const ROOM_FOR_CODE_TABLES = 128;

/** More than any deflater in use makes of `size` bytes. */
export const mostCompressedSize = (size: number): number => size + Math.ceil(size / 4) + 1024;

/** Reads zlib streams out of files. */
export class Decompressor {
  private head = Buffer.allocUnsafe(0);
  private madeInflater: Inflater | undefined;

  /** Many queries never inflate anything. */
  private get inflater(): Inflater {
    return (this.madeInflater ??= new Inflater());
  }

  /** The whole stream at `position`, which must hold exactly `size` bytes. */
  whole(window: FileWindow, position: number, size: number): Buffer {
    checkDeclaredSize(window, position, size);
    checkObjectSize(window.file.path, size);
    if (size > LARGEST_FOR_OWN_INFLATER) return inflateLarge(window, position, size);
    const output = Buffer.allocUnsafe(size);
    if (this.run(window, position, output) !== Inflated.Whole || this.inflater.written !== size)
      throw corrupt(window, position);
    return output;
  }

  /** Up to `most` bytes from the start of the stream, valid until the next call. */
  start(window: FileWindow, position: number, most: number): Buffer {
    if (this.head.length !== most) this.head = Buffer.allocUnsafe(most);
    const output = this.head;
    if (this.run(window, position, output) === Inflated.Invalid) throw corrupt(window, position);
    return this.inflater.written === most ? output : output.subarray(0, this.inflater.written);
  }

  private run(window: FileWindow, position: number, output: Buffer): Inflated {
    // What is in view is tried first, since it usually holds the whole stream.
    for (let wanted = output.length + ROOM_FOR_CODE_TABLES, least = 1; wanted < MOST_INPUT; least = wanted *= 4) {
      const at = window.show(position, least);
      const end = Math.min(window.length, at + wanted);
      const result = this.inflater.inflate(window.bytes, at, end, output, output.length);
      if (result !== Inflated.NeedsInput) return result;
      if (window.start + end === window.file.size) break;
    }
    return Inflated.Invalid;
  }
}

/** Refuses a size that the rest of the file is too short to inflate to. */
export function checkDeclaredSize(window: FileWindow, position: number, size: number): void {
  if (size > (window.file.size - position) * GREATEST_COMPRESSION) throw corrupt(window, position);
}

export function checkObjectSize(path: string, size: number): void {
  if (size > MAX_OBJECT_SIZE) throw overLimit(`the size of an object in ${path}, ${size},`, MAX_OBJECT_SIZE);
}

const corrupt = (window: FileWindow, position: number): Error =>
  damaged(window.file.path, `the data at offset ${position} does not inflate`);

function inflateLarge(window: FileWindow, position: number, size: number): Buffer {
  const input = readRange(window.file, position, Math.min(mostCompressedSize(size), window.file.size - position));
  let output: Buffer | undefined;
  try {
    output = process.getBuiltinModule('node:zlib').inflateSync(input, { chunkSize: size + 1, maxOutputLength: size });
  } catch {
    // reported below, with the file's name
  }
  if (output?.length !== size) throw corrupt(window, position);
  return output;
}
