import type { Bytes } from '../base/bytes';
import { usageError, withHint } from '../base/failures';
import { didYouMean } from '../base/suggestion';
import { FIELDS } from '../fields/table';
import { terminalWidth } from '../present/appearance';
import type { Command } from './command';
import { GLOBAL_OPTIONS } from './global-options';
import type { OptionSummary } from './option-parser';
import type { Session } from './session';
import { layOutList, parseArguments } from './yargs';

const [NARROWEST_HELP, WIDEST_HELP] = [60, 100];

type Row = [term: string, meaning: string];
/** Plain text, or two columns under a heading. */
type Paragraph = string | { heading: string; rows: Row[] };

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
  if (topic !== undefined && topic !== 'fields' && !command)
    throw withHint(
      usageError(`there is no help on '${topic}'`),
      didYouMean(topic, [...commands.map(({ name }) => name), 'fields']),
    );
  printHelp(session, command ? commandHelp(command) : topic ? fieldHelp() : overview(commands));
  return 0;
}

/** A filter shares a line with its opposite. */
function optionList(heading: string, options: OptionSummary[]): Paragraph {
  const shown = documented(options);
  const opposites = shown.map(({ long }) => shown.find((other) => long && other.long === `no-${long}`));
  const rows = shown.flatMap((option, i): Row[] => {
    const also = opposites[i]?.long ? ` Or --${opposites[i].long}.` : '';
    return opposites.includes(option) ? [] : [[synopsisOf(option), `${option.help ?? ''}${also}`]];
  });
  return { heading, rows };
}

const exampleList = (examples: string[]): Paragraph =>
  ['Examples:', ...examples.map((example) => `  refsift ${example}`)].join('\n');

function overview(commands: Command[]): Paragraph[] {
  return [
    usageLine(),
    {
      heading: 'Commands (list is also "refs list" and "for-each-ref"):',
      rows: commands.map(({ name, summary }) => [name, summary]),
    },
    optionList('Global options:', GLOBAL_OPTIONS),
    exampleList(commands.slice(0, 3).flatMap(({ examples }) => examples)),
  ];
}

/** Under one of Git's spellings, the usage line is Git's too. */
export function commandHelp(command: Command, spelling = command.name): Paragraph[] {
  const options = command.options();
  const usage = usageLine(command);
  return [
    spelling === command.name
      ? usage
      : `usage: git ${spelling} ${command.operands}\n${usage.replace('usage', '   or')}`,
    command.summary,
    command.details?.join('\n') ?? '',
    optionList(
      'Options:',
      options.filter(({ isAddition }) => !isAddition),
    ),
    optionList(
      'Beyond Git:',
      options.filter(({ isAddition }) => isAddition),
    ),
    exampleList(command.examples),
  ];
}

function fieldHelp(): Paragraph[] {
  const rows = [...FIELDS].map(([name, { help: text, modifiers }]): Row => [
    name,
    modifiers?.length ? `${text} [${modifiers.join(' ')}]` : text,
  ]);
  return [
    'A leading * looks through a tag. [Modifiers] follow a colon.',
    { heading: 'Fields for --format, --sort, --where and --field:', rows },
  ];
}

export function printHelp(session: Session, paragraphs: Paragraph[]): void {
  const width = Math.max(NARROWEST_HELP, Math.min(terminalWidth(session.host) ?? WIDEST_HELP, WIDEST_HELP));
  const texts = paragraphs.map((paragraph) =>
    typeof paragraph === 'string' ? paragraph : layOutList(paragraph.heading, paragraph.rows, width),
  );
  session.print(`${texts.filter(Boolean).join('\n\n')}\n`);
}
