// Conditions on text. A value is often written a little differently from the field's text, and then `!=` would keep the
// very ref that it names. Where the meaning is plain, as with an abbreviated id, both sides are brought to one form.
// mistakes.ts refuses the rest.
import { isUtf8 } from 'node:buffer';
import {
  type Bytes,
  compareBytes,
  decodeText,
  encodeText,
  isAscii,
  lowerCase,
  toBuffer,
  trim,
  viewOf,
} from '../../base/bytes';
import { foldCase } from '../../base/character-sets';
import type { Field } from '../../fields/field';
import type { Row } from '../../fields/row';
import { definitionOf } from '../../fields/table';
import type { ParsedKey, TextOrder } from '../../fields/orders/keys';
import type { Condition } from './condition';
import { asksForOrder, type Comparison, wrongValue } from './comparison';
import { holdsFullName, holdsName } from './mistakes';

type Text = (row: Row) => Bytes | undefined;

const INTEGER = /^-?\d+$/;

const withoutRefsPrefix = (name: Bytes): Bytes => name.replace(/^refs\/(heads|tags|remotes)\//, '');

/** The field's text, converted to UTF-8 if the commit declares another encoding. */
export const readableText =
  (field: Field): Text =>
  (row) => {
    const text = field.text(row);
    const decoded = text === undefined || isAscii(text) || isUtf8(toBuffer(text)) ? undefined : field.value?.(row);
    return typeof decoded === 'string' ? encodeText(decoded) : text;
  };

export function compareTexts(condition: Condition, key: ParsedKey, ignoreCase: boolean): Comparison {
  const { atom, field, textOrder, isVersionOrder } = key;
  const value = holdsName(atom) ? trim(condition.value) : condition.value;
  if (textOrder.covers?.(value) === false) throw wrongValue(condition, 'a version');
  if (isVersionOrder)
    return textOrder.covers ? compareAsSorted(field.text, textOrder, value) : compareVersions(key, value);
  if (!asksForOrder(condition) && (definitionOf(atom).role === 'id' || atom.name === 'landed'))
    return compareIds(condition, field);

  const [read, undecorated] = [readableText(field), decorationRemover(key)];
  const normalize = (text: Bytes): Bytes => (ignoreCase ? foldText(undecorated(text)) : undecorated(text));
  const wanted = normalize(value);
  // A trailer such as `Priority: 10` holds a number. A ref's name is always ordered as `--sort` orders it.
  const isNumeric = asksForOrder(condition) && !holdsName(atom) && INTEGER.test(wanted);
  // Git shortens refs/remotes/origin/HEAD to `origin`, and refs/heads/main to `heads/main` if there is a tag `main` too.
  const acceptsPlainName = atom.source === 'refname:short' && !asksForOrder(condition);
  return (row) => {
    if (acceptsPlainName && normalize(withoutRefsPrefix(row.ref.name)) === wanted) return 0;
    const text = read(row);
    if (text === undefined) return undefined;
    const own = normalize(text);
    if (isNumeric && INTEGER.test(own)) return Number(own) - Number(wanted);
    return compareBytes(own, wanted);
  };
}

export function compareAsSorted(
  read: Text,
  { toKey = (text) => text, order, covers }: TextOrder,
  value: Bytes,
): Comparison {
  const bytesOf = (text: Bytes): DataView => viewOf(toBuffer(toKey(text)));
  const given = bytesOf(value);
  return (row) => {
    const text = read(row);
    if (text === undefined || covers?.(text) === false) return undefined;
    const own = bytesOf(text);
    return order(own, 0, own.byteLength | 0, given, 0, given.byteLength | 0);
  };
}

/** `version:refname < 2.0` is about the `1.0` in `refs/tags/v1.0`, and not about the letters before it. */
function compareVersions({ atom, field, textOrder }: ParsedKey, value: Bytes): Comparison {
  const isShort = holdsFullName(atom) && !value.startsWith('refs/');
  const withoutV = (text: Bytes): Bytes => text.replace(/^v(?=\d)/, '');
  const read: Text = (row) => {
    const text = field.text(row);
    return text && withoutV(isShort ? withoutRefsPrefix(text) : text);
  };
  const startsWithDigit = (text: Bytes): boolean => /^\d/.test(text);
  const wanted = withoutV(value);
  return compareAsSorted(read, { ...textOrder, ...(startsWithDigit(wanted) && { covers: startsWithDigit }) }, wanted);
}

/** Either side may be abbreviated. `parent` holds several ids, and the value must then give them all. */
function compareIds(condition: Condition, field: Field): Comparison {
  const wanted = lowerCase(trim(condition.value)).split(' ');
  if (!wanted.every((id) => /^[\da-f]{4,}$/.test(id)))
    throw wrongValue(condition, 'an object id of four or more digits (--points-at takes a name)');
  const isWanted = (id: Bytes, i: number): boolean =>
    id !== '' && (id.startsWith(wanted[i]) || wanted[i].startsWith(id));
  return (row) => {
    const ids = field.text(row)?.split(' ');
    return ids && Number(ids.length !== wanted.length || !ids.every(isWanted));
  };
}

/** Removes what Git prints around a value: `<ada@example.com>`, `[gone]`, or the newline that ends a message. */
function decorationRemover({ atom }: ParsedKey): (text: Bytes) => Bytes {
  if (atom.name.endsWith('email')) return (text) => text.replace(/^<|>$/g, '');
  if (atom.name === 'upstream' || atom.name === 'push') return (text) => text.replace(/^\[|\]$/g, '');
  return (text) => (text.endsWith('\n') ? text.slice(0, -1) : text);
}

/** ASCII goes to lower case, so that `_` keeps the place among the letters that `--sort --ignore-case` gives it. */
const foldText = (text: Bytes): Bytes =>
  lowerCase(isAscii(text) ? text : encodeText(Array.from(decodeText(text), foldCase).join('')));
