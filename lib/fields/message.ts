import type { Bytes } from '../base/bytes';

const SIGNATURE_START = /^-----BEGIN (?:PGP SIGNATURE|PGP MESSAGE|SIGNED MESSAGE|SSH SIGNATURE)-----/;
const [NEWLINE, RETURN] = [10, 13];

/** The message of a commit or tag, in the parts that Git divides it into. */
export class Message {
  /** All of it, a signature included. */
  readonly whole: Bytes;
  private readonly signatureAt: number;
  private readonly subjectEnd: number;

  constructor(object: Bytes) {
    let start = object.startsWith('\n') ? 0 : object.indexOf('\n\n');
    if (start < 0) start = object.length;
    while (object.charCodeAt(start) === NEWLINE) start++;
    const whole = (this.whole = object.slice(start));
    this.signatureAt = findSignature(whole);
    const blankLine = whole.indexOf('\n\n');
    const paragraphEnd = blankLine < 0 ? whole.indexOf('\r\n\r\n') : blankLine;
    this.subjectEnd = paragraphEnd < 0 ? this.signatureAt : Math.min(paragraphEnd, this.signatureAt);
  }

  /** The first paragraph, on one line. */
  get subject(): Bytes {
    let end = this.subjectEnd;
    while (end > 0 && isLineEnd(this.whole.charCodeAt(end - 1))) end--;
    const paragraph = this.whole.slice(0, end);
    return paragraph.includes('\n') ? paragraph.replace(/\r?\n/g, ' ') : paragraph;
  }

  get body(): Bytes {
    let start = this.subjectEnd;
    while (isLineEnd(this.whole.charCodeAt(start))) start++;
    return this.whole.slice(start, this.signatureAt);
  }

  get unsigned(): Bytes {
    return this.whole.slice(0, this.signatureAt);
  }

  get signature(): Bytes {
    return this.whole.slice(this.signatureAt);
  }
}

const isLineEnd = (byte: number): boolean => byte === NEWLINE || byte === RETURN;

/** The last line that opens a signature, or the end. */
function findSignature(message: Bytes): number {
  let found = message.length;
  for (let at = message.indexOf('-----BEGIN '); at >= 0; at = message.indexOf('-----BEGIN ', at + 1))
    if ((at === 0 || message[at - 1] === '\n') && SIGNATURE_START.test(message.slice(at, at + 40))) found = at;
  return found;
}
