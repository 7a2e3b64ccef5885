import { isUtf8 } from 'node:buffer';
import type * as EastAsianWidth from 'get-east-asian-width';
import { type Bytes, toBuffer } from '../lib/base/bytes';

export type Alignment = 'left' | 'middle' | 'right';

const PRINTABLE_ASCII = /^[ -~]*$/;

/** Terminal columns as Git counts them: text that is not UTF-8 takes one column a byte. */
export function displayWidth(bytes: Bytes): number {
  if (PRINTABLE_ASCII.test(bytes)) return bytes.length;
  return isText(bytes) ? textWidth(toBuffer(bytes).toString()) : bytes.length;
}

/** In text that is not UTF-8, Git counts the bytes of colour codes too. */
export function widthWithoutColor(bytes: Bytes): number {
  if (PRINTABLE_ASCII.test(bytes) || !isText(bytes)) return bytes.length;
  return displayWidth(bytes.replace(/\x1b\[[\d;]*m/g, ''));
}

const isText = (bytes: Bytes): boolean => isUtf8(toBuffer(bytes)) && !/\xef\xbf[\xbe\xbf]/.test(bytes);

export function textWidth(text: string): number {
  if (PRINTABLE_ASCII.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width;
}

export function characterWidth(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x20 || (code >= 0x7f && code < 0xa0)) return 0;
  if (code < 0x300) return 1;
  if (/[\p{Me}\p{Mn}\p{Cf}\u1160-\u11ff]/u.test(character)) return 0;
  return code < 0x1100 ? 1 : (require('get-east-asian-width') as typeof EastAsianWidth).eastAsianWidth(code);
}

export function align(bytes: Bytes, width: number, alignment: Alignment): Bytes {
  const padding = Math.max(0, width - displayWidth(bytes));
  const before = alignment === 'left' ? 0 : alignment === 'right' ? padding : Math.floor(padding / 2);
  return ' '.repeat(before) + bytes + ' '.repeat(padding - before);
}
