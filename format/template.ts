import { beforeNul, type Bytes } from '../lib/base/bytes';
import { Literal, OutputBuffer } from '../lib/base/output-buffer';
import { RESET } from './color';
import { FormatError } from './format-error';
import { QUOTERS, type QuoteStyle } from './quoting';
import { type AtomName, nest, type TemplateNode, tokenize } from './template-parser';
import { align } from './width';

export type Writer<Item> = (item: Item, out: OutputBuffer) => void;

export interface Atom<Item> {
  /** Undefined where the atom does not apply, which prints as nothing. */
  text: (item: Item) => Bytes | undefined;
  /** Writes the same bytes without making a string. Only for atoms that always apply. */
  write?: Writer<Item>;
}

export interface TemplateOptions<Item> {
  compileAtom: (name: AtomName) => Atom<Item>;
  quote: QuoteStyle | undefined;
  color: boolean;
}

/** Turns a `--format` string into a function that writes one record, without its terminator. */
export function compileTemplate<Item>(template: Bytes, options: TemplateOptions<Item>): Writer<Item> {
  const { quote } = options;
  const colors: AtomName[] = [];
  const tokens = tokenize(template, (name) => {
    const atom = options.compileAtom(name);
    if (name.name === 'rest') throw new FormatError(`this command reject atom %(${name.source})`);
    if (name.name === 'raw' && !name.argument && quote && quote !== 'perl')
      throw new FormatError(`--format=${name.source} cannot be used with --python, --shell, --tcl`);
    if (name.source.startsWith('color:')) colors.push(name);
    return atom;
  });
  const leavesColorOn = options.color && colors.length > 0 && colors.at(-1)?.argument !== 'reset';
  if (leavesColorOn) tokens.push({ kind: 'atom', atom: { text: () => RESET } });

  const nodes = nest(tokens);
  if (nodes instanceof FormatError)
    return () => {
      throw nodes;
    };
  return sequence(nodes.map((node) => (quote ? compileQuoted(node, QUOTERS[quote]) : compileNode(node))));
}

function literalWriter<Item>(text: Bytes): Writer<Item> {
  // Most literals are a single separator, which is quicker to write as a byte.
  if (text.length === 1) {
    const byte = text.charCodeAt(0);
    return (_, out) => {
      out.byte(byte);
    };
  }
  const literal = new Literal(text);
  return (_, out) => {
    out.literal(literal);
  };
}

export function textWriter<Item>(text: (item: Item) => Bytes): Writer<Item> {
  return (item, out) => {
    out.text(text(item));
  };
}

export function sequence<Item>(writers: Writer<Item>[]): Writer<Item> {
  if (writers.length === 1) return writers[0];
  return (item, out) => {
    for (let i = 0; i < writers.length; i++) writers[i](item, out);
  };
}

/** Only the top level is quoted, so a block becomes one literal of the host language. */
function compileQuoted<Item>(node: TemplateNode<Atom<Item>>, quote: (value: Bytes) => Bytes): Writer<Item> {
  const write = compileNode(node);
  if (node.kind === 'literal') return write;
  const quoteMark = quote('').charCodeAt(0);
  const standsForItself = new Uint8Array(256).map((_, byte) => Number(quote(String.fromCharCode(byte)).length === 3));
  return (item, out) => {
    out.byte(quoteMark);
    const start = out.length;
    write(item, out);
    if (out.hasOnly(standsForItself, start)) out.byte(quoteMark);
    else out.text(quote(out.cut((start - 1) | 0).slice(1)));
  };
}

const compileNodes = <Item>(nodes: TemplateNode<Atom<Item>>[] = []): Writer<Item> => sequence(nodes.map(compileNode));

function compileNode<Item>(node: TemplateNode<Atom<Item>>): Writer<Item> {
  switch (node.kind) {
    case 'literal':
      return literalWriter(node.text);
    case 'atom': {
      const { text, write } = node.atom;
      return write ?? textWriter((item) => text(item) ?? '');
    }
    case 'align': {
      const body = compileText(node.body);
      return textWriter((item) => align(beforeNul(body(item)), node.width, node.alignment));
    }
    case 'if': {
      const [condition, whenTrue, whenFalse] = [
        compileText(node.body),
        compileNodes(node.whenTrue),
        compileNodes(node.whenFalse),
      ];
      return (item, out) => {
        (node.holds(condition(item)) ? whenTrue : whenFalse)(item, out);
      };
    }
  }
}

function compileText<Item>(nodes: TemplateNode<Atom<Item>>[]): (item: Item) => Bytes {
  const [first] = nodes;
  if (nodes.length === 1 && first.kind === 'atom') return (item) => first.atom.text(item) ?? '';
  const [write, scratch] = [compileNodes(nodes), new OutputBuffer()];
  return (item) => {
    scratch.length = 0;
    write(item, scratch);
    return scratch.cut(0);
  };
}
