// POSIX extended regular expressions over bytes. All paths advance together, so no pattern takes exponential time.
import type { Bytes } from './bytes';
import { fatal, overLimit } from './failures';
import { type Matcher, parseClass } from './wildmatch';

const MOST_STATES = 10_000;
const LONGEST_PATTERN = 2000;

type Assertion = (text: Bytes, at: number) => boolean;

/** With `accepts` it consumes a byte. Otherwise it leads at once to all of `next`, if its assertion holds. */
interface State {
  accepts?: Uint8Array;
  holds?: Assertion;
  next: State[];
  visitedAt?: number;
}

/** Builds the states for a part of the pattern, given what follows it. */
type Fragment = (following: State) => State;

const isWord = (text: Bytes, at: number): boolean => /\w/.test(text[at] ?? '');
const ASSERTIONS = new Map<Bytes, Assertion>([
  ['^', (_, at) => at === 0],
  ['$', (text, at) => at === text.length],
  ['\\b', (text, at) => isWord(text, at - 1) !== isWord(text, at)],
  ['\\B', (text, at) => isWord(text, at - 1) === isWord(text, at)],
  ['\\<', (text, at) => !isWord(text, at - 1) && isWord(text, at)],
  ['\\>', (text, at) => isWord(text, at - 1) && !isWord(text, at)],
]);
const TOKEN = /\[\^?\]?(?:\[:[a-z]*:\]|[^\]])*\]|\{\d*(?:,\d*)?\}|\\[^]|[^]/g;

class MalformedPattern extends Error {}

/** Undefined for a malformed pattern. */
export function compilePosixRegex(pattern: Bytes, ignoreCase = false): Matcher | undefined {
  if (!ignoreCase && !/[\\^$.|?*+()[{]/.test(pattern)) return (text) => text.includes(pattern);
  if (pattern.length > LONGEST_PATTERN) throw overLimit('the length of a regular expression', LONGEST_PATTERN);
  const end: State = { next: [] };
  try {
    const start = new Parser(pattern.match(TOKEN) ?? [], ignoreCase).alternatives(0)(end);
    return matcherFor(start, end);
  } catch (error) {
    if (error instanceof MalformedPattern) return undefined;
    throw error;
  }
}

/** In a basic expression `+?|(){}` are operators only after a backslash, and `^$*` only in some places. */
export function basicToExtended(pattern: Bytes): Bytes {
  const tokens: Bytes[] = pattern.match(/\[\^?\]?(?:\[:[a-z]*:\]|[^\]])*\]|\\[^]|[^]/g) ?? [];
  const opensBranch = (at: number): boolean => at === 0 || /^\\[(|]$/.test(tokens[at - 1]);
  return tokens
    .map((token, at) => {
      if (/^\\[+?|(){}]$/.test(token)) return token[1];
      const isLiteral =
        /^[+?|(){}]$/.test(token) ||
        (token === '^' && !opensBranch(at)) ||
        (token === '$' && !/^(\\[)|])?$/.test(tokens.at(at + 1) ?? '')) ||
        (token === '*' && (opensBranch(at) || (tokens[at - 1] === '^' && opensBranch(at - 1))));
      return isLiteral ? `\\${token}` : token;
    })
    .join('');
}

class Parser {
  private position = 0;
  private states = 0;

  constructor(
    private readonly tokens: Bytes[],
    private readonly ignoreCase: boolean,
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

  private take(): Bytes {
    return this.tokens[this.position++] ?? '';
  }

  private state(state: State): State {
    if (++this.states > MOST_STATES) throw overLimit('the size of a regular expression', MOST_STATES);
    return state;
  }

  private single(token: Bytes): Fragment {
    const holds = ASSERTIONS.get(token);
    if (holds) return (following) => this.state({ holds, next: [following] });
    const accepts = bytesOf(token, this.ignoreCase);
    return (following) => this.state({ accepts, next: [following] });
  }

  private repeated(part: Fragment, token: Bytes): Fragment {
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

function bytesOf(token: Bytes, ignoreCase: boolean): Uint8Array {
  if (['', '[', '{', '\\'].includes(token)) malformed();
  if (/^\\[1-9]/.test(token)) throw fatal('BAD_REVISION', `back-references such as ${token} are not supported`);
  if (token.startsWith('[')) {
    const isNegated = token[1] === '^';
    const members = parseClass(token.slice(isNegated ? 2 : 1, -1).replaceAll('\\', '\\\\'), false, {}) ?? malformed();
    return (ignoreCase ? inBothCases(members) : members).map((member) => member ^ Number(isNegated));
  }
  const shorthand = /^(\.|\\[wWsS])$/.test(token) ? new RegExp(token, 's') : undefined;
  const accepts = (character: Bytes): boolean => shorthand?.test(character) ?? token.endsWith(character);
  const bytes = new Uint8Array(256).map((_, byte) => Number(accepts(String.fromCharCode(byte))));
  return ignoreCase ? inBothCases(bytes) : bytes;
}

const inBothCases = (bytes: Uint8Array): Uint8Array =>
  bytes.map((member, byte) => member | (/[a-zA-Z]/.test(String.fromCharCode(byte)) ? bytes[byte ^ 32] : 0));

function matcherFor(start: State, end: State): Matcher {
  let step = 0;
  return (text) => {
    let pending: State[] = [];
    for (let at = 0; at <= text.length; at++) {
      step++;
      const advanced: State[] = [];
      for (let state: State | undefined = start; state; state = pending.pop()) {
        if (state.visitedAt === step) continue;
        state.visitedAt = step;
        if (state === end) return true;
        if (state.accepts?.[text.charCodeAt(at)]) advanced.push(state.next[0]);
        else if (!state.accepts && (state.holds?.(text, at) ?? true)) pending.push(...state.next);
      }
      pending = advanced;
    }
    return false;
  };
}
