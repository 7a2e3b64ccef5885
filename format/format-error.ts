import type { Bytes } from '../lib/base/bytes';

/** A fault in a template, a date format or a colour. The message is Git's, as bytes. */
export class FormatError extends Error {
  /** Git reports a template it cannot split into atoms as a usage error, and all else as fatal. */
  readonly isUsage: boolean;
  /** An `error:` line that Git prints before the message. */
  readonly detail: Bytes | undefined;

  constructor(message: Bytes, options: { isUsage?: boolean; detail?: Bytes } = {}) {
    super(message);
    this.isUsage = options.isUsage ?? false;
    this.detail = options.detail;
  }
}

export const unrecognizedArgument = (atom: Bytes, argument: Bytes): FormatError =>
  new FormatError(`unrecognized %(${atom}) argument: ${argument}`);
