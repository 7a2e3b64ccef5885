import { type Bytes, toBuffer } from './bytes';

const POLYNOMIAL = 0xedb88320;

/** CRC-32 a bit at a time. It is for a few dozen bytes, where a table or loading zlib would cost more than it saves. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = shiftOutByte(crc ^ bytes[i]);
  return ~crc >>> 0;
}

export const checksumOf = (text: Bytes): number => crc32(toBuffer(text));

function shiftOutByte(register: number): number {
  let crc = register;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & POLYNOMIAL);
  return crc;
}
