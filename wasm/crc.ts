// Finds where a run of bytes with a known CRC-32 ends, four bytes at a time.
//
// Feeding k bytes to the register is the same as XORing them into it and then feeding k zeros, and feeding a zero can
// be undone. So the wanted value is wound back by one to four zeros once, and each of the four places within a word at
// which the run could end costs one comparison.
import { load32 } from './unaligned';

const POLYNOMIAL: u32 = 0xedb88320;
/** Four tables of 256 words: what each byte of the register contributes once four more bytes have been fed. */
const TABLES = memory.data(4 * 1024);

let register: u32 = 0;
let endsAfter1: u32 = 0;
let endsAfter2: u32 = 0;
let endsAfter3: u32 = 0;
let endsAfter4: u32 = 0;

function feedZero(value: u32): u32 {
  for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (-(value & 1) & POLYNOMIAL);
  return value;
}

function unfeedZero(value: u32): u32 {
  for (let bit = 0; bit < 8; bit++) value = rotl<u32>(value ^ (-(value >> 31) & POLYNOMIAL & 0x7fffffff), 1);
  return value;
}

function contribution(table: u32, byte: u32): u32 {
  return load<u32>(TABLES + (table << 10) + (byte << 2));
}

for (let byte: u32 = 0; byte < 256; byte++)
  for (let table: u32 = 0, value = byte; table < 4; table++) {
    value = feedZero(value);
    store<u32>(TABLES + (table << 10) + (byte << 2), value);
  }

export function beginCrcSearch(crc: u32): void {
  register = 0xffffffff;
  endsAfter1 = unfeedZero(~crc);
  endsAfter2 = unfeedZero(endsAfter1);
  endsAfter3 = unfeedZero(endsAfter2);
  endsAfter4 = unfeedZero(endsAfter3);
}

/** Feeds the next piece. Returns how many of its bytes belong to the run, or -1 if the run does not end in it. */
export function continueCrcSearch(start: usize, length: u32): i32 {
  const after1 = endsAfter1;
  const after2 = endsAfter2;
  const after3 = endsAfter3;
  const after4 = endsAfter4;
  let crc = register;
  let done: u32 = 0;
  for (; done + 4 <= length; done += 4) {
    const word = load32(start + done);
    if ((crc ^ (word & 0xff)) === after1) return done + 1;
    if ((crc ^ (word & 0xffff)) === after2) return done + 2;
    if ((crc ^ (word & 0xffffff)) === after3) return done + 3;
    crc ^= word;
    if (crc === after4) return done + 4;
    crc =
      contribution(3, crc & 0xff) ^
      contribution(0, crc >> 24) ^
      (contribution(2, (crc >> 8) & 0xff) ^ contribution(1, (crc >> 16) & 0xff));
  }
  while (done < length) {
    crc ^= load<u8>(start + done++);
    if (crc === after1) return done;
    crc = contribution(0, crc & 0xff) ^ (crc >> 8);
  }
  register = crc;
  return -1;
}
