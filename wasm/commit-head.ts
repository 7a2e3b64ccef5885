// Parses the head of a commit if it has the usual shape: a tree, up to two parents, an author and a committer, each with
// a plain date. Git's walks and its fields read odd heads differently, but agree on these. Any other is left to
// lib/objects/commit.ts and lib/fields/.

/** Words, as `KernelHead` in lib/objects/packs/kernel-entry.ts reads them. */
const HEAD = memory.data(3 * 4 + 3 * 32, 4);
const PARENT_COUNT = HEAD;
const AUTHOR_DATE = HEAD + 4;
const COMMITTER_DATE = HEAD + 8;
/** The tree's, then the parents'. */
const IDS = HEAD + 12;
const ID_ROOM = 32;

const TREE = memory.data<u8>([0x74, 0x72, 0x65, 0x65, 0x20, 0]);
const PARENT = memory.data<u8>([0x70, 0x61, 0x72, 0x65, 0x6e, 0x74, 0x20, 0]);
const AUTHOR = memory.data<u8>([0x61, 0x75, 0x74, 0x68, 0x6f, 0x72, 0x20, 0]);
const COMMITTER = memory.data<u8>([0x63, 0x6f, 0x6d, 0x6d, 0x69, 0x74, 0x74, 0x65, 0x72, 0x20, 0]);
const NEWLINE: u8 = 0x0a;
const SPACE: u8 = 0x20;
const PLUS: u8 = 0x2b;
const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;
const CLOSING_BRACKET: u8 = 0x3e;
/** Late enough that no zone moves it before 1970. */
const EARLIEST_DATE: u64 = 1_000_000;

/** One more than the value of each hex digit. */
const HEX = memory.data(256);
for (let value: u32 = 0; value < 16; value++) store<u8>(HEX + value + <u32>(value < 10 ? ZERO : 0x57), value + 1);

let at: usize = 0;

export function headAddress(): usize {
  return HEAD;
}

/** It writes a NUL at `end`, which stops every scan. */
export function parseHead(start: usize, end: usize, idWords: u32): bool {
  store<u8>(end, 0);
  at = start;
  if (!skip(TREE) || !readIdLine(IDS, idWords)) return false;
  let parents: u32 = 0;
  while (parents < 2 && skip(PARENT)) if (!readIdLine(IDS + ++parents * ID_ROOM, idWords)) return false;
  store<u32>(PARENT_COUNT, parents);
  return skip(AUTHOR) && readDateOfLine(AUTHOR_DATE) && skip(COMMITTER) && readDateOfLine(COMMITTER_DATE);
}

function skip(label: usize): bool {
  let length: usize = 0;
  for (; load<u8>(label + length) !== 0; length++) if (load<u8>(label + length) !== load<u8>(at + length)) return false;
  at += length;
  return true;
}

function take(): u32 {
  return load<u8>(at++);
}

function readIdLine(target: usize, words: u32): bool {
  let from = at;
  for (let i: u32 = 0; i < words; i++) {
    let word: u32 = 0;
    for (const end = from + 8; from < end; from++) {
      const digit: u32 = load<u8>(HEX + load<u8>(from));
      if (digit === 0) return false;
      word = (word << 4) + digit - 1;
    }
    store<u32>(target + i * 4, word);
  }
  at = from;
  return take() === NEWLINE;
}

/** `Name <address> seconds +hhmm`, with no other `>`. */
function readDateOfLine(target: usize): bool {
  let from = at;
  for (let byte = load<u8>(from++); byte !== CLOSING_BRACKET; byte = load<u8>(from++))
    if (byte <= NEWLINE) return false;
  at = from;
  if (take() !== SPACE) return false;
  const seconds = readDigits(10);
  if (seconds < EARLIEST_DATE || seconds > u32.MAX_VALUE || take() !== SPACE) return false;
  store<u32>(target, <u32>seconds);
  const sign = take();
  if (sign !== PLUS && sign !== MINUS) return false;
  readDigits(4);
  return take() === NEWLINE;
}

function readDigits(most: u32): u64 {
  let value: u64 = 0;
  for (const end = at + most; at < end && <u32>load<u8>(at) - ZERO < 10;) value = value * 10 + (take() - ZERO);
  return value;
}
