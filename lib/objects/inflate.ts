import { kernel } from './kernel';

export const enum Inflated {
  /** The stream ended, and its checksum is right. */
  Whole,
  /** There is more output than was asked for. */
  Stopped,
  NeedsInput,
  Invalid,
}

/** By the kernel's code for each. */
const OUTCOMES = [Inflated.Whole, Inflated.Stopped, Inflated.NeedsInput, Inflated.Invalid];

/** Decodes small zlib streams, or the start of any. */
export class Inflater {
  /** After a call: how many bytes were written, and the index just past the stream. */
  written = 0;
  consumed = 0;
  private readonly kernel = kernel();

  /** Decodes `input[start, end)` into `output[0, limit)`. */
  inflate(input: Buffer, start: number, end: number, output: Uint8Array, limit: number): Inflated {
    const { kernel } = this;
    const address = kernel.load(input, start, end, limit);
    const result = kernel.exports.inflate(kernel.input, end - start, address, limit);
    this.written = result >>> 2;
    this.consumed = start + kernel.exports.streamEnd() - kernel.input;
    kernel.copyOut(address, this.written, output);
    return OUTCOMES[result & 3];
  }
}
