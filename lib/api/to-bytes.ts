import { encodeText, toBuffer } from '../base/bytes';

/**
 * The original bytes of a name or message that was not UTF-8. In strings, each stray byte 0xNN stands as U+EFNN.
 * @example toBytes('caf\uefe9'); // 63 61 66 e9
 */
export function toBytes(text: string): Uint8Array {
  return toBuffer(encodeText(text));
}
