import { type Bytes, isAscii, toBuffer, utf8Bytes } from './bytes';

/** Apple's form leaves these blocks alone, where Unicode's would put other characters in their place. */
const OUTSIDE_KEPT_BLOCKS = /[^\u2000-\u2fff\uf900-\ufaff\u{2f800}-\u{2faff}]+/gu;

/**
 * macOS spells `é` in a file name as `e` and an accent. This joins the two again. Text that is not UTF-8 is unchanged.
 */
export function precompose(bytes: Bytes): Bytes {
  if (isAscii(bytes)) return bytes;
  const text = toBuffer(bytes).toString();
  return utf8Bytes(text) === bytes
    ? utf8Bytes(text.replace(OUTSIDE_KEPT_BLOCKS, (run) => run.normalize('NFC')))
    : bytes;
}
