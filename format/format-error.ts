import { type Bytes, decodeText } from '../lib/base/bytes';
import { Failure } from '../lib/base/failures';

/** A fault in a template, a date format or a colour. Only a template that cannot be split into atoms is a usage error. */
export class FormatError extends Failure {
  constructor(message: Bytes, { isUsage = false, detail }: { isUsage?: boolean; detail?: Bytes } = {}) {
    super('BAD_FORMAT', decodeText(message));
    this.isUsage = isUsage;
    this.detail = detail;
  }
}

export const unrecognizedArgument = (atom: Bytes, argument: Bytes): FormatError =>
  new FormatError(`unrecognized %(${atom}) argument: ${argument}`);
