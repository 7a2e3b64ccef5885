import { type Bytes, isAscii, toBuffer, utf8Bytes } from './bytes';

/** Apple's form leaves these blocks alone, where Unicode's would put other characters in their place. */
const OUTSIDE_KEPT_BLOCKS = /[^\u2000-\u2fff\uf900-\ufaff\u{2f800}-\u{2faff}]+/gu;

/** From the decomposed UTF-8 of macOS to the usual, composed form. What is not UTF-8 stays as it is. */
export function precompose(bytes: Bytes): Bytes {
  if (isAscii(bytes)) return bytes;
  const text = toBuffer(bytes).toString();
  return utf8Bytes(text) === bytes
    ? utf8Bytes(text.replace(OUTSIDE_KEPT_BLOCKS, (run) => run.normalize('NFC')))
    : bytes;
}
