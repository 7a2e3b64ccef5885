import { type Bytes, compareBytes, lowerCase } from '../base/bytes';
import { overLimit } from '../base/failures';
import { partitionPoint } from '../base/typed-arrays';
import { compileGlob, type GlobOptions, literalPrefix, type Matcher } from '../base/wildmatch';
import { type NameRange, withPrefix } from './name-range';

export const MOST_PATTERNS = 1_000_000;
/** A compiled glob takes ten times the room of its text, and a class such as `[0-9]` far more. */
const [LARGEST_GLOBS, SIZE_OF_A_CLASS] = [2 ** 26, 32];

/** The patterns that begin with one literal prefix. */
interface Group {
  prefix: Bytes;
  matchers: Matcher[];
  /** The group with the longest prefix of this one's. */
  enclosing: Group | undefined;
}

/**
 * Whether a name matches any of the patterns. They are indexed by their literal prefixes, so a name meets only those
 * that could match it. With `pathname`, a pattern also matches all that lies below it.
 */
export function compilePatterns(patterns: Bytes[], options: GlobOptions): Matcher {
  if (patterns.length > MOST_PATTERNS) throw overLimit(`the number of patterns, ${patterns.length},`, MOST_PATTERNS);
  const fold = options.ignoreCase ? lowerCase : (text: Bytes): Bytes => text;
  const keyed = patterns.map((pattern) => ({ pattern, prefix: fold(literalPrefix(pattern)) }));
  let compiledSize = 0;
  const pay = (glob: Bytes): void => {
    compiledSize += glob.length;
    for (let at = glob.indexOf('['); at >= 0; at = glob.indexOf('[', at + 1)) compiledSize += SIZE_OF_A_CLASS;
    if (compiledSize > LARGEST_GLOBS) throw overLimit('the size of the patterns that have wildcards', LARGEST_GLOBS);
  };
  const groups: Group[] = [];
  for (const { pattern, prefix } of keyed.sort((a, b) => compareBytes(a.prefix, b.prefix))) {
    const nearest = narrowest(groups.at(-1), prefix);
    if (nearest?.prefix === prefix) nearest.matchers.push(compilePattern(pattern, options, pay));
    else groups.push({ prefix, matchers: [compilePattern(pattern, options, pay)], enclosing: nearest });
  }

  const findMatcher = (name: Bytes): Matcher | undefined => {
    const key = fold(name);
    const after = partitionPoint(groups.length, (i) => groups[i].prefix <= key);
    for (let group = after ? narrowest(groups[after - 1], key) : undefined; group; group = group.enclosing)
      for (const matches of group.matchers) if (matches(name)) return matches;
    return undefined;
  };
  // Names come in order, so the pattern that matched the last one is likely to match the next.
  let last: Matcher | undefined;
  return (name) => last?.(name) === true || (last = findMatcher(name)) !== undefined;
}

/** The ranges that hold every name which the patterns can match below `start`, provided that case is not ignored. */
export const rangesOfPatterns = (patterns: Bytes[], start: Bytes): NameRange[] =>
  patterns.map((pattern) => withPrefix(start + literalPrefix(pattern)));

function narrowest(start: Group | undefined, text: Bytes): Group | undefined {
  let group = start;
  while (group && !text.startsWith(group.prefix)) group = group.enclosing;
  return group;
}

/**
 * Only the glob ignores case. What lies below a pattern must match it exactly, as in Git. Most patterns of a long list
 * never meet a name, so the glob is compiled, and paid for, when the first does.
 */
function compilePattern(pattern: Bytes, options: GlobOptions, pay: (glob: Bytes) => void): Matcher {
  const isLiteral = !options.ignoreCase && literalPrefix(pattern) === pattern;
  let glob: Matcher | undefined;
  const directory = pattern.endsWith('/') ? pattern : `${pattern}/`;
  const matchesBelow = options.pathname === true && pattern !== '';
  return (name) => {
    if (matchesBelow && name.startsWith(directory)) return true;
    if (isLiteral) return name === pattern;
    if (!glob) pay(pattern);
    return (glob ??= compileGlob(pattern, options))(name);
  };
}
