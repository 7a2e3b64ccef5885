import { beforeNul, type Bytes } from './bytes';
import { RESET } from './color';
import { FormatError } from './format-error';
import { Literal, type OutputBuffer } from './output-buffer';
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
  if (node.kind === 'literal') return compileNode(node);
  const text = compileText([node]);
  return textWriter((item) => quote(text(item)));
}

function compileNode<Item>(node: TemplateNode<Atom<Item>>): Writer<Item> {
  if (node.kind === 'literal') return literalWriter(node.text);
  if (node.kind === 'atom' && node.atom.write) return node.atom.write;
  return textWriter(compileNodeText(node));
}

function compileText<Item>(nodes: TemplateNode<Atom<Item>>[] = []): (item: Item) => Bytes {
  const parts = nodes.map(compileNodeText);
  if (parts.length === 1) return parts[0];
  return (item) => {
    let text = '';
    for (const part of parts) text += part(item);
    return text;
  };
}

function compileNodeText<Item>(node: TemplateNode<Atom<Item>>): (item: Item) => Bytes {
  switch (node.kind) {
    case 'literal':
      return () => node.text;
    case 'atom': {
      const { text } = node.atom;
      return (item) => text(item) ?? '';
    }
    case 'align': {
      const body = compileText(node.body);
      return (item) => align(beforeNul(body(item)), node.width, node.alignment);
    }
    case 'if': {
      const [condition, whenTrue, whenFalse] = [node.body, node.whenTrue, node.whenFalse].map(compileText);
      return (item) => (node.holds(condition(item)) ? whenTrue(item) : whenFalse(item));
    }
  }
}
