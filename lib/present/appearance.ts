// Decides whether a listing has colour and columns: by the options first, then by the config and the terminal.
import type { ColumnLayout } from '../../format/columns';
import { type Bytes, lowerCase } from '../base/bytes';
import { commandOf, type View } from '../select/view';
import { asBoolean, asString, type Config, rejectEntry } from '../setup/config';
import type { ConfigEntry } from '../setup/config-parser';
import { envFlag, type Host } from '../system/host';

export type When = 'always' | 'never' | 'auto';

export const parseWhen = (text: Bytes): When | undefined =>
  (['always', 'never', 'auto'] as const).find((when) => when === lowerCase(text));

const asWhen = (entry: ConfigEntry): When => parseWhen(entry.value ?? '') ?? (asBoolean(entry) ? 'auto' : 'never');

/** Under Git's pager the output ends up on a terminal too. */
const reachesTerminal = (host: Host): boolean => host.isTerminal() || envFlag(host, 'GIT_PAGER_IN_USE');

export const decideColor = (when: When, host: Host): boolean =>
  when === 'always' || (when === 'auto' && (host.env('TERM') ?? 'dumb') !== 'dumb' && reachesTerminal(host));

/** `git for-each-ref` takes no colour from config; `git branch` and `git tag` do. */
export function configuredColor(view: View, config: Config): When {
  const command = commandOf(view);
  const own = command === 'branch' ? config.get('color.branch', asWhen) : undefined;
  return own ?? (command && config.get('color.ui', asWhen)) ?? 'auto';
}

export interface ColumnStyle {
  when?: When;
  fill?: ColumnLayout['fill'] | 'plain';
  dense?: boolean;
}

/** Reads a style such as `column,dense`. If a word is unknown, returns the text from that word on, for the error. */
export function parseColumnStyle(text: Bytes): ColumnStyle | Bytes {
  const style: ColumnStyle = {};
  for (const { 0: word, index } of text.matchAll(/[^ ,]+/g)) {
    if (word === 'always' || word === 'never' || word === 'auto') style.when = word;
    else if (word === 'plain' || word === 'column' || word === 'row') style.fill = word;
    else if (word === 'dense' || word === 'nodense') style.dense = word === 'dense';
    else return text.slice(index);
  }
  return style.fill ? { when: 'always', ...style } : style;
}

/** How to lay the listing out in columns, or undefined to print one item on each line. */
export function columnLayout(view: View, chosen: ColumnStyle, config: Config, host: Host): ColumnLayout | undefined {
  const command = commandOf(view);
  if (!command) return undefined;
  const styles = config.all('column.ui', `column.${command}`).map((entry) => {
    const style = parseColumnStyle(asString(entry));
    return typeof style === 'string' ? rejectEntry(entry, `unsupported option '${style}'`) : style;
  });
  const { when = 'never', fill = 'column', dense = false } = [...styles, chosen].reduce((a, b) => ({ ...a, ...b }));
  if (when === 'never' || (when === 'auto' && !reachesTerminal(host))) return undefined;
  // `plain` is a layout of one column. It differs from no layout in that Git cuts each item at its first NUL.
  if (fill === 'plain') return { fill: 'row', dense: false, width: 0, gap: 1 };
  return { fill, dense, width: (terminalWidth(host) ?? 80) - 1, gap: command === 'tag' ? 2 : 1 };
}

export function terminalWidth(host: Host): number | undefined {
  const chosen = parseInt(host.env('COLUMNS') ?? '', 10);
  return chosen > 0 ? Math.min(chosen, 100_000) : host.terminalWidth();
}
