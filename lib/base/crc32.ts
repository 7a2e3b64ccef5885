const POLYNOMIAL = 0xedb88320;

/** For a few dozen bytes, where a table or loading zlib would cost more than it saves. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = shiftOutByte(crc ^ bytes[i]);
  return ~crc >>> 0;
}

function shiftOutByte(register: number): number {
  let crc = register;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & POLYNOMIAL);
  return crc;
}

/** Finds where a run of bytes with a known CRC-32 ends. The run may be fed in pieces. */
export class CrcSearch {
  private readonly table = new Int32Array(256).map((_, byte) => shiftOutByte(byte));
  private register = 0;
  private wanted = 0;

  begin(crc: number): void {
    this.register = -1;
    this.wanted = ~crc;
  }

  /** The index just past the run, or -1 if it does not end within `bytes[start, end)`. */
  feed(bytes: Uint8Array, start: number, end: number): number {
    const { table, wanted } = this;
    let crc = this.register;
    let at = start;
    do crc = table[(crc ^ bytes[at++]) & 0xff] ^ (crc >>> 8);
    while (at < end && crc !== wanted);
    this.register = crc;
    return crc === wanted ? at : -1;
  }
}
