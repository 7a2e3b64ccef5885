// Which characters one step of a regular expression accepts: `é`, `.`, `\w` or `[^[:upper:]ß]`.
// The classes and the folding of case follow the GNU C library in a UTF-8 locale, which is what Git uses on Linux.

/** Takes one Unicode character, as `decodeText` gives them. */
export type CharacterTest = (character: string) => boolean;

/** `decodeText` turns each byte that is not part of a UTF-8 sequence into one of these. */
export const isStrayByte: CharacterTest = (character) => character >= '\uef80' && character <= '\uefff';

// These are strings because a Unicode class takes a while to compile, even in a literal that is never run.
const ALNUM = '[\\p{Alphabetic}\\p{Nd}]';
const NO_BREAK_SPACE = '[\\xa0\\u2007\\u202f]';
const SPACE = `(?!${NO_BREAK_SPACE})[\\t-\\r\\p{Z}]`;
const UNPRINTABLE = '[\\p{Cc}\\p{Cn}\\p{Zl}\\p{Zp}\\uef80-\\uefff]';
const NAMED_CLASSES: Partial<Record<string, string>> = {
  alnum: ALNUM,
  alpha: `(?!\\d)${ALNUM}`,
  blank: `(?!${NO_BREAK_SPACE})[\\t\\p{Zs}]`,
  cntrl: '[\\p{Cc}\\p{Zl}\\p{Zp}]',
  digit: '\\d',
  graph: `(?!${UNPRINTABLE}|${SPACE})`,
  lower: '[\\p{Lowercase}\\p{Lt}]',
  print: `(?!${UNPRINTABLE})`,
  punct: `(?!${UNPRINTABLE}|${SPACE}|${ALNUM})`,
  space: SPACE,
  upper: '[\\p{Uppercase}\\p{Lt}]',
  xdigit: '[\\dA-Fa-f]',
};

/** Undefined if POSIX has no class of that name. */
function namedClass(name: string): CharacterTest | undefined {
  const source = Object.hasOwn(NAMED_CLASSES, name) ? NAMED_CLASSES[name] : undefined;
  const members = source && new RegExp(`^${source}`, 'u');
  return members ? (character) => members.test(character) : undefined;
}

const isOneCharacter = (text: string): boolean => text === String.fromCodePoint(text.codePointAt(0) ?? 0);

/** The same character for `σ`, `ς` and `Σ`. A character whose capital is two letters, such as `ß`, stays small. */
export function foldCase(character: string): string {
  const upper = character.toUpperCase();
  return isOneCharacter(upper) ? upper : character.toLowerCase();
}

/** The inside of `[...]`, after any `^`. Undefined if it is malformed. */
export function bracketMembers(members: string, ignoreCase: boolean): CharacterTest | undefined {
  const tests: (CharacterTest | undefined)[] = [];
  // `[.x.]` and `[=x=]` both stand for the character x.
  const item = /\[:([a-z]*):\]|(\[[.=].[.=]\]|.)(?:-(\[\..\.\]|.))?/gsu;
  const codeOf = (text: string): number => text.codePointAt(isOneCharacter(text) ? 0 : 2) ?? 0;
  for (const match of members.matchAll(item)) {
    const [, name, first = '', last = first] = match as (string | undefined)[];
    if (name === undefined) tests.push(range(codeOf(first), codeOf(last), ignoreCase));
    else tests.push(namedClass(ignoreCase && (name === 'upper' || name === 'lower') ? 'alpha' : name));
  }
  return tests.every((test) => test !== undefined) ? (character) => tests.some((test) => test(character)) : undefined;
}

function range(first: number, last: number, ignoreCase: boolean): CharacterTest | undefined {
  if (first > last) return undefined;
  if (first === last) return exactly(String.fromCodePoint(first), ignoreCase);
  const holds: CharacterTest = (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code >= first && code <= last;
  };
  return ignoreCase ? (character) => [character, foldCase(character), character.toLowerCase()].some(holds) : holds;
}

export function exactly(wanted: string, ignoreCase: boolean): CharacterTest {
  const folded = foldCase(wanted);
  return ignoreCase ? (character) => foldCase(character) === folded : (character) => character === wanted;
}

/** Runs `test` only once for each character. */
export function remembered(test: CharacterTest): CharacterTest {
  // By code point. The array turns into a hash table by itself if the codes are far apart.
  const answers = new Array<boolean | undefined>(128);
  return (character) => (answers[character.codePointAt(0) ?? 0] ??= test(character));
}
