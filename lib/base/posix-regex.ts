// POSIX extended regular expressions, as for `--author` and `--where='subject ~ ^Fix'`.
//
// A pattern is compiled to a nondeterministic automaton (Thompson's construction). Matching follows all of its paths at
// once and never backtracks, so the time is linear in the text. Pattern and text are read as UTF-8, whatever the locale.
import { isUtf8 } from 'node:buffer';
import { type Bytes, decodeText, isAscii, toBuffer } from './bytes';
import { bracketMembers, type CharacterTest, exactly, isStrayByte, remembered } from './character-sets';
import { fatal, overLimit } from './failures';
import { once } from './once';
import type { Matcher } from './wildmatch';

const MOST_STATES = 10_000;
const LONGEST_PATTERN = 2000;

export interface RegexOptions {
  ignoreCase?: boolean;
  /** Whether `.` and `[^x]` match a byte that is not valid UTF-8. In Git they do not. */
  matchesStrayBytes?: boolean;
}

/** A condition on a place in the text, such as `^`. A character is undefined beyond either end. */
type Assertion = (before: string | undefined, after: string | undefined) => boolean;

/** A state with `accepts` consumes one character. Any other leads at once to all of `next`, if its assertion holds. */
interface State {
  accepts?: CharacterTest;
  holds?: Assertion;
  next: State[];
  visitedAt?: number;
}

/** Builds the states for a part of the pattern, given the state that follows that part. */
type Fragment = (following: State) => State;

const wordCharacters = once(() => remembered(bracketMembers('[:alnum:]_', false) ?? malformed()));
const isWord = (character: string | undefined): boolean => character !== undefined && wordCharacters()(character);
const ASSERTIONS = new Map<string, Assertion>([
  ['^', (before) => before === undefined],
  ['$', (_, after) => after === undefined],
  ['\\b', (before, after) => isWord(before) !== isWord(after)],
  ['\\B', (before, after) => isWord(before) === isWord(after)],
  ['\\<', (before, after) => !isWord(before) && isWord(after)],
  ['\\>', (before, after) => isWord(before) && !isWord(after)],
]);
const SHORTHANDS = new Map([
  ['\\w', '[[:alnum:]_]'],
  ['\\W', '[^[:alnum:]_]'],
  ['\\s', '[[:space:]]'],
  ['\\S', '[^[:space:]]'],
]);
const BRACKETS = String.raw`\[\^?\]?(?:\[:[a-z]*:\]|\[[.=].[.=]\]|[^\]])*\]`;

class MalformedPattern extends Error {}

/** Undefined for a malformed pattern. */
export function compilePosixRegex(pattern: Bytes, options: RegexOptions = {}): Matcher | undefined {
  if (!options.ignoreCase && !/[\\^$.|?*+()[{]/.test(pattern)) return (text) => text.includes(pattern);
  if (pattern.length > LONGEST_PATTERN) throw overLimit('the length of a regular expression', LONGEST_PATTERN);
  // A pattern that is not UTF-8 itself, such as a range of high bytes, can only be meant byte by byte.
  const isBytewise = !isUtf8(toBuffer(pattern));
  const decode = isBytewise ? (text: Bytes): string => text.replace(/[\x80-\xff]/g, decodeText) : decodeText;
  const tokens = decode(pattern).match(new RegExp(String.raw`${BRACKETS}|\{\d*(?:,\d*)?\}|\\.|.`, 'gsu')) ?? [];
  const parser = new Parser(tokens, isBytewise ? { ...options, matchesStrayBytes: true } : options);
  const end: State = { next: [] };
  try {
    const matches = matcherFor(parser.alternatives(0)(end), end);
    return (text) => matches(isAscii(text) ? text : Array.from(decode(text)));
  } catch (error) {
    if (error instanceof MalformedPattern) return undefined;
    throw error;
  }
}

/**
 * Rewrites a basic expression as an extended one. In a basic expression `+?|(){}` are operators only after a backslash,
 * and `^$*` only in some places.
 */
export function basicToExtended(pattern: Bytes): Bytes {
  const tokens: Bytes[] = pattern.match(new RegExp(String.raw`${BRACKETS}|\\.|.`, 'gs')) ?? [];
  const opensBranch = (at: number): boolean => at === 0 || /^\\[(|]$/.test(tokens[at - 1]);
  return tokens
    .map((token, at) => {
      const hasNoOperand = opensBranch(at) || (tokens[at - 1] === '^' && opensBranch(at - 1));
      if (/^\\[+?]$/.test(token) && hasNoOperand) return token;
      if (/^\\[+?|(){}]$/.test(token)) return token[1];
      const isLiteral =
        /^[+?|(){}]$/.test(token) ||
        (token === '^' && !opensBranch(at)) ||
        (token === '$' && !/^(\\[)|])?$/.test(tokens.at(at + 1) ?? '')) ||
        (token === '*' && hasNoOperand);
      return isLiteral ? `\\${token}` : token;
    })
    .join('');
}

class Parser {
  private position = 0;
  private states = 0;

  constructor(
    private readonly tokens: string[],
    private readonly options: RegexOptions,
  ) {}

  alternatives(depth: number): Fragment {
    const branches: Fragment[][] = [[]];
    for (let token = this.take(); token !== (depth ? ')' : ''); token = this.take()) {
      const branch = branches[branches.length - 1];
      if (token === '|') branches.push([]);
      else if (/^[*+?]$|^\{./.test(token)) branch.push(this.repeated(branch.pop() ?? malformed(), token));
      else branch.push(token === '(' ? this.alternatives(depth + 1) : this.single(token));
    }
    return (following) =>
      this.state({ next: branches.map((branch) => branch.reduceRight((rest, part) => part(rest), following)) });
  }

  private take(): string {
    return this.tokens[this.position++] ?? '';
  }

  private state(state: State): State {
    if (++this.states > MOST_STATES) throw overLimit('the size of a regular expression', MOST_STATES);
    return state;
  }

  private single(token: string): Fragment {
    const holds = ASSERTIONS.get(token);
    if (holds) return (following) => this.state({ holds, next: [following] });
    const accepts = charactersOf(SHORTHANDS.get(token) ?? token, this.options);
    return (following) => this.state({ accepts, next: [following] });
  }

  private repeated(part: Fragment, token: string): Fragment {
    const [low, high = low] = ({ '*': '0,', '+': '1,', '?': '0,1' }[token] ?? token.slice(1, -1)).split(',');
    if (token === '{}' || (high && Number(high) < Number(low))) malformed();
    return (following) => {
      let rest = this.state({ next: [following] });
      if (high === '') rest.next.push(part(rest));
      for (let n = Number(low); n < Number(high); n++) rest = this.state({ next: [part(rest), following] });
      for (let n = 0; n < Number(low); n++) rest = part(rest);
      return rest;
    };
  }
}

function malformed(): never {
  throw new MalformedPattern();
}

function charactersOf(token: string, { ignoreCase = false, matchesStrayBytes = false }: RegexOptions): CharacterTest {
  if (['', '[', '{', '\\'].includes(token)) malformed();
  if (/^\\[1-9]/.test(token)) throw fatal('BAD_REVISION', `back-references such as ${token} are not supported`);
  const isAnyCharacter: CharacterTest = (character) => matchesStrayBytes || !isStrayByte(character);
  if (token === '.') return isAnyCharacter;
  if (!token.startsWith('[')) {
    const isLiteral = exactly(token.replace(/^\\/, ''), ignoreCase);
    return ignoreCase ? remembered(isLiteral) : isLiteral;
  }
  const isNegated = token[1] === '^';
  const isMember = bracketMembers(token.slice(isNegated ? 2 : 1, -1), ignoreCase) ?? malformed();
  return remembered(isNegated ? (character) => isAnyCharacter(character) && !isMember(character) : isMember);
}

function matcherFor(start: State, end: State): (characters: ArrayLike<string>) => boolean {
  let step = 0;
  return (characters) => {
    let [pending, advanced]: State[][] = [[], []];
    let before: string | undefined;
    for (let at = 0; at <= characters.length; at++) {
      step++;
      const character = at < characters.length ? characters[at] : undefined;
      // A match may begin anywhere, so `start` joins the states that the text so far has led to.
      for (let state: State | undefined = start; state; state = pending.pop()) {
        if (state.visitedAt === step) continue;
        state.visitedAt = step;
        if (state === end) return true;
        if (state.accepts) {
          if (character !== undefined && state.accepts(character)) advanced.push(state.next[0]);
        } else if (state.holds?.(before, character) ?? true) for (const next of state.next) pending.push(next);
      }
      const emptied = pending;
      pending = advanced;
      advanced = emptied;
      before = character;
    }
    return false;
  };
}
