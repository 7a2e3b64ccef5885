// The syntax of `--format`: literals, `%(atom)`s, and the blocks that `%(align)` and `%(if)` open.
import { afterPrefix, type Bytes, splitOnce } from '../lib/base/bytes';
import { parseUnsigned } from '../lib/base/numbers';
import { parseColor } from './color';
import { FormatError, unrecognizedArgument } from './format-error';
import type { Alignment } from './width';

const MAX_NESTING = 256;
export const MAX_ALIGN_WIDTH = 1_000_000;

/** `%(*name:argument)`, taken apart. */
export interface AtomName {
  source: Bytes;
  name: Bytes;
  /** Undefined when absent or empty. */
  argument: Bytes | undefined;
  peels: boolean;
}

export type Condition = (value: Bytes) => boolean;

export type Token<Atom> =
  | { kind: 'literal'; text: Bytes }
  | { kind: 'atom'; atom: Atom }
  | { kind: 'align'; width: number; alignment: Alignment }
  | { kind: 'if'; holds: Condition }
  | { kind: 'then' | 'else' | 'end' };

export type TemplateNode<Atom> =
  | Extract<Token<Atom>, { kind: 'literal' | 'atom' }>
  | { kind: 'align'; width: number; alignment: Alignment; body: TemplateNode<Atom>[] }
  | IfNode<Atom>;

interface IfNode<Atom> {
  kind: 'if';
  holds: Condition;
  body: TemplateNode<Atom>[];
  whenTrue?: TemplateNode<Atom>[];
  whenFalse?: TemplateNode<Atom>[];
}

export function parseAtomName(source: Bytes): AtomName {
  const peels = source.startsWith('*');
  const unstarred = source.slice(Number(peels));
  if (!unstarred) throw new FormatError(`malformed field name: ${source}`);
  const [name, argument] = splitOnce(unstarred, ':');
  return { source, name, argument: argument === '' ? undefined : argument, peels };
}

export function tokenize<Atom>(template: Bytes, compileAtom: (name: AtomName) => Atom): Token<Atom>[] {
  const tokens: Token<Atom>[] = [];
  let text = '';
  for (const [piece] of template.matchAll(/%\([^)]*\)?|%%|%[\da-fA-F]{2}|%|[^%]+/g)) {
    if (!piece.startsWith('%(')) {
      text += piece.startsWith('%') ? unescape(piece) : piece;
      continue;
    }
    if (!piece.endsWith(')')) throw new FormatError(`malformed format string ${piece}`, { isUsage: true });
    if (text) tokens.push({ kind: 'literal', text });
    text = '';
    const name = parseAtomName(piece.slice(2, -1));
    tokens.push(parseControl(name) ?? { kind: 'atom', atom: compileAtom(name) });
  }
  return text ? [...tokens, { kind: 'literal', text }] : tokens;
}

const unescape = (escape: Bytes): Bytes =>
  escape.length === 3 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : '%';

export function parseControl({ name, argument }: AtomName): Token<never> | undefined {
  if (name === 'align') return parseAlign(argument);
  if (name === 'if') return { kind: 'if', holds: parseCondition(argument) };
  return name === 'then' || name === 'else' || name === 'end' ? { kind: name } : undefined;
}

export function parseColorArgument(argument: Bytes | undefined): Bytes {
  if (argument === undefined) throw new FormatError('expected format: %(color:<color>)');
  const sequence = parseColor(argument);
  if (sequence !== undefined) return sequence;
  throw new FormatError(`unrecognized color: %(color:${argument})`, { detail: `invalid color value: ${argument}` });
}

const isAlignment = (word: Bytes): word is Alignment => word === 'left' || word === 'middle' || word === 'right';

function parseAlign(argument: Bytes | undefined): Token<never> {
  if (argument === undefined) throw new FormatError('expected format: %(align:<width>,<position>)');
  let width: number | undefined;
  let alignment: Alignment = 'left';
  for (const option of argument.split(',')) {
    const [, key = '', value] = /^(?:(position|width)=)?([^]*)/.exec(option) as (string | undefined)[];
    const number = parseUnsigned(value ?? '');
    if (key !== 'position' && number !== undefined) width = number;
    else if (key !== 'width' && value !== undefined && isAlignment(value)) alignment = value;
    else throw key ? new FormatError(`unrecognized ${key}:${value ?? ''}`) : unrecognizedArgument('align', option);
  }
  if (width === undefined) throw new FormatError('positive width expected with the %(align) atom');
  if (width > MAX_ALIGN_WIDTH) throw new FormatError(`%(align) width ${width} is over the limit of ${MAX_ALIGN_WIDTH}`);
  return { kind: 'align', width, alignment };
}

function parseCondition(argument: Bytes | undefined): Condition {
  if (argument === undefined) return (value) => /[^ \t\r\n]/.test(value);
  const equal = afterPrefix(argument, 'equals=');
  if (equal !== undefined) return (value) => value === equal;
  const unequal = afterPrefix(argument, 'notequals=');
  if (unequal !== undefined) return (value) => value !== unequal;
  throw unrecognizedArgument('if', argument);
}

/** Builds the tree of blocks. A fault is returned, not thrown: Git notices one only when it formats a ref. */
export function nest<Atom>(tokens: Token<Atom>[]): TemplateNode<Atom>[] | FormatError {
  const root: TemplateNode<Atom>[] = [];
  const open: Extract<TemplateNode<Atom>, { body: unknown }>[] = [];
  const fault = (message: string): FormatError => new FormatError(`format: ${message}`);
  const without = (used: string, absent: string): FormatError =>
    fault(`%(${used}) atom used without a %(${absent}) atom`);

  for (const token of tokens) {
    const block = open.at(-1);
    const siblings = block?.kind === 'if' ? (block.whenFalse ?? block.whenTrue ?? block.body) : (block?.body ?? root);
    switch (token.kind) {
      case 'literal':
      case 'atom':
        siblings.push(token);
        break;
      case 'align':
      case 'if':
        if (open.length === MAX_NESTING) throw fault(`blocks nest deeper than the limit of ${MAX_NESTING}`);
        open.push({ ...token, body: [] });
        siblings.push(open[open.length - 1]);
        break;
      case 'then':
        if (block?.kind !== 'if') return without('then', 'if');
        if (block.whenTrue) return fault('%(then) atom used more than once');
        block.whenTrue = [];
        break;
      case 'else':
        if (block?.kind !== 'if') return without('else', 'if');
        if (!block.whenTrue) return without('else', 'then');
        if (block.whenFalse) return fault('%(else) atom used more than once');
        block.whenFalse = [];
        break;
      case 'end':
        if (!block) return fault('%(end) atom used without corresponding atom');
        if (block.kind === 'if' && !block.whenTrue) return without('if', 'then');
        open.pop();
    }
  }
  return open.length ? fault('%(end) atom missing') : root;
}
