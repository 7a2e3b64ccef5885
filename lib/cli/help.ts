import type { Bytes } from '../../format/bytes';
import { lazy } from '../../format/lazy-modules';
import { usageError } from '../base/failures';
import { FIELDS } from '../fields/table';
import { terminalWidth } from '../query/appearance';
import type { Command } from './commands';
import { GLOBAL_OPTIONS } from './global-options';
import { type OptionSummary, parseArguments } from './own-commands';
import type { Session } from './session';

const WIDEST_HELP = 100;

/** Such as `-s, --shell`, `--color[=<when>]` or `-n[<lines>]`. */
export function synopsisOf({ short, long, value, presence }: OptionSummary): string {
  const attached = long ? '=' : presence ? '' : ' ';
  const suffix = value === undefined ? '' : presence ? `[${attached}${value}]` : attached + value;
  return [short && `-${short}`, long && `--${long}`].filter(Boolean).join(', ') + suffix;
}

export const documented = (options: OptionSummary[]): OptionSummary[] => options.filter((option) => option.help);

export const usageLine = (command?: Command): string =>
  `usage: refsift ${command ? `${command.name} ${command.operands}` : '[<global options>] <command> [<args>]'}`;

export function help(session: Session, args: Bytes[], commands: Command[]): number {
  const topic = parseArguments(args, []).operands.at(0);
  const command = commands.find(({ name }) => name === topic || (name === 'list' && topic === 'for-each-ref'));
  if (topic !== undefined && topic !== 'fields' && !command) throw usageError(`there is no help on '${topic}'`);
  printHelp(session, command ? commandHelp(command) : topic ? fieldHelp() : overview(commands));
  return 0;
}

const optionRows = (options: OptionSummary[]): string[] =>
  options.map((option) => `  ${synopsisOf(option)}\t  ${option.help ?? ''}`);
const exampleRows = (examples: string[]): string[] => examples.map((example) => `  refsift ${example}`);

function overview(commands: Command[]): string[][] {
  return [
    [usageLine()],
    ['Commands (list is also "refs list" and "for-each-ref"):'],
    commands.map(({ name, summary }) => `  ${name}\t  ${summary}`),
    ['Global options:'],
    optionRows(documented(GLOBAL_OPTIONS)),
    ['Examples:', ...exampleRows(commands.slice(0, 3).flatMap(({ examples }) => examples))],
  ];
}

export function commandHelp(command: Command, spelling = command.name): string[][] {
  const options = documented(command.options());
  const additions = options.filter(({ isAddition }) => isAddition);
  return [
    spelling === command.name
      ? [usageLine(command)]
      : [`usage: git ${spelling} ${command.operands}`, usageLine(command).replace('usage', '   or')],
    [command.summary],
    optionRows(options.filter(({ isAddition }) => !isAddition)),
    additions.length > 0 ? ['Beyond Git:'] : [],
    optionRows(additions),
    ['Examples:', ...exampleRows(command.examples)],
  ];
}

function fieldHelp(): string[][] {
  const rows = [...FIELDS].map(
    ([name, field]) => `  ${name}\t  ${field.help}${field.modifiers?.length ? ` [${field.modifiers.join(' ')}]` : ''}`,
  );
  return [
    ['Fields for --format, --sort and --field. A leading * looks through a tag; [modifiers] follow a colon.'],
    rows,
  ];
}

/** yargs aligns and wraps the paragraphs that have two columns. */
export function printHelp(session: Session, paragraphs: string[][]): void {
  const width = Math.max(60, Math.min(terminalWidth(session.host) ?? WIDEST_HELP, WIDEST_HELP));
  for (const [i, lines] of paragraphs.filter((paragraph) => paragraph.length > 0).entries()) {
    let text = lines.join('\n');
    if (text.includes('\t'))
      lazy
        .yargs()([])
        .help(false)
        .version(false)
        .wrap(width)
        .usage(text)
        .showHelp((laidOut) => (text = laidOut));
    const followsHeading = text.startsWith(' ') && paragraphs[paragraphs.indexOf(lines) - 1].at(-1)?.endsWith(':');
    session.print(`${i === 0 || followsHeading ? '' : '\n'}${text.trimEnd()}\n`);
  }
}
