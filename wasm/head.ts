// Parses the head of a commit or a tag if it has the usual shape. For a commit, that is a tree, up to two parents, an
// author and a committer, each with a plain date. For a tag, it is a target, its type and a name.
//
// Git's walks and its fields read odd heads differently, but agree on these. Any other head is left to
// lib/objects/commit.ts, lib/objects/tag.ts and lib/fields/.

export const COMMIT: u32 = 1;
export const TAG: u32 = 4;

/** Words, as lib/objects/usual-head.ts reads them. */
const HEAD = memory.data(4 * 4 + 3 * 32, 4);
const TYPE = HEAD;
const PARENT_COUNT = HEAD + 4;
const TARGET_TYPE = HEAD + 4;
const AUTHOR_DATE = HEAD + 8;
const CREATOR_DATE = HEAD + 12;
/** A commit's tree and then its parents, or a tag's target. */
const IDS = HEAD + 16;
const ID_ROOM = 32;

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
export function parseHead(type: u32, start: usize, end: usize, idWords: u32): bool {
  store<u8>(end, 0);
  store<u32>(TYPE, type);
  at = start;
  return type === COMMIT ? parseCommit(idWords) : type === TAG && parseTag(idWords);
}

function parseCommit(idWords: u32): bool {
  if (!skip('tree ') || !readIdLine(IDS, idWords)) return false;
  let parents: u32 = 0;
  while (parents < 2 && skip('parent ')) if (!readIdLine(IDS + ++parents * ID_ROOM, idWords)) return false;
  store<u32>(PARENT_COUNT, parents);
  return skip('author ') && readDateOfLine(AUTHOR_DATE) && skip('committer ') && readDateOfLine(CREATOR_DATE);
}

/** The oldest tags have no tagger, so a date that cannot be read is only left at 0. */
function parseTag(idWords: u32): bool {
  if (!skip('object ') || !readIdLine(IDS, idWords) || !skip('type ')) return false;
  const type = skip('commit') ? 1 : skip('tree') ? 2 : skip('blob') ? 3 : skip('tag') ? 4 : 0;
  if (type === 0 || !skip('\ntag ')) return false;
  for (let byte = take(); byte !== NEWLINE; byte = take()) if (byte === 0) return false;
  store<u32>(TARGET_TYPE, type);
  store<u32>(AUTHOR_DATE, 0);
  if (!skip('tagger ') || !readDateOfLine(CREATOR_DATE)) store<u32>(CREATOR_DATE, 0);
  return true;
}

function skip(label: string): bool {
  const length = <usize>label.length;
  for (let i: usize = 0; i < length; i++)
    if (load<u16>(changetype<usize>(label) + i * 2) !== load<u8>(at + i)) return false;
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
