import { type Bytes, lowerCase } from '../lib/base/bytes';
import { parseInteger } from '../lib/base/numbers';

export const RESET = '\x1b[m';

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const ATTRIBUTES = new Map(Object.entries({ bold: 1, dim: 2, italic: 3, ul: 4, blink: 5, reverse: 7, strike: 9 }));
const [FOREGROUND, BACKGROUND, BRIGHT_SHIFT] = [30, 40, 60];

/** The escape sequence for a colour in Git's syntax, such as `bold red #102030`; undefined if it is not one. */
export function parseColor(specification: Bytes): Bytes | undefined {
  const attributes = new Set<number>();
  const colors: string[] = [];
  let resets = false;
  for (const word of specification.match(/[^ \t\r\n]+/g) ?? []) {
    const color = colorCode(lowerCase(word), colors.length ? BACKGROUND : FOREGROUND);
    const attribute = attributeCode(word);
    if (lowerCase(word) === 'reset') resets = true;
    else if (color !== undefined && colors.length < 2) colors.push(color);
    else if (attribute !== undefined) attributes.add(attribute);
    else return undefined;
  }
  const codes = [...(resets ? [''] : []), ...[...attributes].sort((a, b) => a - b), ...colors.filter(Boolean)];
  return codes.length ? `\x1b[${codes.join(';')}m` : '';
}

/** The empty string stands for `normal`, which takes up a position and changes nothing. */
function colorCode(word: Bytes, base: number): string | undefined {
  if (word === 'normal') return '';
  if (word === 'default') return String(base + 9);
  if (/^#([\da-f]{3}){1,2}$/.test(word)) {
    const digits = word.length === 4 ? word.slice(1).replace(/./g, '$&$&') : word.slice(1);
    return [base + 8, 2, ...Buffer.from(digits, 'hex')].join(';');
  }
  const named = NAMES.indexOf(word.replace(/^bright/, ''));
  const index = named < 0 ? parseInteger(word) : named + (word.startsWith('bright') ? 8 : 0);
  if (index === undefined || index < -1 || index > 255) return undefined;
  if (index === -1) return '';
  if (index < 16) return String(base + (index % 8) + (index < 8 ? 0 : BRIGHT_SHIFT));
  return [base + 8, 5, index].join(';');
}

function attributeCode(word: Bytes): number | undefined {
  const code = ATTRIBUTES.get(word.replace(/^no-?/, ''));
  // One code, 22, switches off both bold and dim.
  return code !== undefined && word.startsWith('no') ? Math.max(code, 2) + 20 : code;
}
