// Fitting text into fewer terminal columns.
import { characterWidth, textWidth } from '../width';

function leading(characters: string[], width: number): string[] {
  let room = width;
  const end = characters.findIndex((character) => (room -= characterWidth(character)) < 0);
  return end < 0 ? characters : characters.slice(0, end);
}

const start = (text: string, width: number): string => leading(Array.from(text), width).join('');

const end = (text: string, width: number): string => leading(Array.from(text).reverse(), width).reverse().join('');

export const cutEnd = (text: string, width: number, ellipsis: string): string =>
  textWidth(text) > width ? start(text, width - 1) + ellipsis : text;

/** A shortened label for each name that is too wide. If two labels would be the same, they are cut in another place. */
export function shortenDistinctly(names: string[], width: number, ellipsis: string): Map<string, string> {
  const labels = new Map<string, string>();
  const taken = new Set(names.filter((name) => textWidth(name) <= width));
  let pending = [...new Set(names)].filter((name) => !taken.has(name));
  const longest = pending.reduce((most, name) => Math.max(most, name.length), 0);
  for (const cut of cuts(width, longest, ellipsis)) {
    const tried = pending.map(cut);
    const uses = new Map<string, number>();
    for (const label of tried) uses.set(label, (uses.get(label) ?? Number(taken.has(label))) + 1);
    tried.forEach((label, i) => {
      if (uses.get(label) !== 1) return;
      labels.set(pending[i], label);
      taken.add(label);
    });
    pending = pending.filter((name) => !labels.has(name));
    if (pending.length === 0) break;
  }
  return labels;
}

/** The ways to cut a name, the most readable first. The last way numbers the names, which always tells them apart. */
function* cuts(width: number, longest: number, ellipsis: string): Generator<(name: string, index: number) => string> {
  for (const head of [Math.floor(width / 3), 0, Math.floor((width * 2) / 3), width - 1])
    yield (name) => start(name, head) + ellipsis + end(name, width - 1 - head);
  const step = Math.max(1, Math.floor(width / 3));
  for (let from = step; from < longest; from += step)
    yield (name) => cutEnd(ellipsis + Array.from(name).slice(from).join(''), width, ellipsis);
  yield (name, index) => `${cutEnd(name, Math.max(1, width - `#${index + 1}`.length), ellipsis)}#${index + 1}`;
}

/** Breaks text at spaces. A word that is too wide gets a line to itself. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1) ?? ''} ${word}`;
    if (lines.length > 0 && textWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
