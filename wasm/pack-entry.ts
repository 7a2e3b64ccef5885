// The common case of reading a pack: a small entry that is no delta. Anything else is left to lib/objects/packs/.
import { beginCrcSearch, continueCrcSearch } from './crc';
import { inflate } from './inflate';

const LAST_PLAIN_TYPE: u32 = 4;
const IS_INFLATED: u32 = 8;

/**
 * Checks the entry at `start` against its CRC-32, and inflates it if `wantedTypes` has the bit of its type and there is
 * room. Returns 0 if it cannot vouch for the entry; else the type, with `size << 4 | 8` if it was inflated.
 */
export function readEntry(start: usize, available: u32, crc: u32, wantedTypes: u32, output: usize, room: u32): u32 {
  const first: u32 = load<u8>(start);
  const type = (first >> 4) & 7;
  let size = first & 15;
  let length: u32 = 1;
  for (let byte = first; byte & 0x80; length++) {
    if (length === 3) return 0;
    byte = load<u8>(start + length);
    size |= (byte & 0x7f) << (length * 7 - 3);
  }
  if (type === 0 || type > LAST_PLAIN_TYPE) return 0;

  beginCrcSearch(crc);
  const end = continueCrcSearch(start, min<u32>(available, size + 64));
  if (end <= <i32>length) return 0;
  const isInflated =
    (wantedTypes >> type) & 1 && size <= room && inflate(start + length, end - length, output, size) === size << 2;
  return isInflated ? (size << 4) | IS_INFLATED | type : type;
}
