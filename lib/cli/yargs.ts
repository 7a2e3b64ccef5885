// yargs reads the arguments of the commands that are not Git's, and lays out help.
import type Yargs from 'yargs/yargs';
import type { Bytes } from '../base/bytes';
import { usageError, withHint } from '../base/failures';
import { didYouMean } from '../base/suggestion';
import { HelpRequest, type OptionSummary, suggestOption } from './option-parser';

const bareYargs = (args: Bytes[]) =>
  (require('yargs/yargs') as typeof Yargs)(args).help(false).version(false).locale('en');

export function parseArguments(
  args: Bytes[],
  options: OptionSummary[],
): { operands: string[]; values: Record<string, unknown> } {
  if (args.includes('-h') || args.includes('--help')) throw new HelpRequest();
  const parser = bareYargs(args)
    .parserConfiguration({ 'duplicate-arguments-array': false, 'parse-positional-numbers': false })
    .strictOptions()
    .fail((message) => {
      const names = options.flatMap(({ long }) => long ?? []);
      throw withHint(usageError(message), suggestOption(/^Unknown \w+: ([^,]*)/.exec(message)?.[1] ?? '', names));
    });
  for (const { long = '', value } of options)
    parser.option(long, value ? { type: 'string', requiresArg: true } : { type: 'boolean' });
  const { _: operands, ...values } = parser.parseSync();
  return { operands: operands.map(String), values };
}

/** The one operand of a command, which must be among `choices`. */
export function parseChoice(args: Bytes[], command: string, choices: string[]): string {
  const { operands } = parseArguments(args, []);
  if (operands.length !== 1 || !choices.includes(operands[0]))
    throw withHint(
      usageError(`${command} expects one of ${choices.join(', ')}`),
      didYouMean(operands.at(0) ?? '', choices),
    );
  return operands[0];
}

/**
 * Lays out two columns. The rows are passed as yargs' examples, because yargs rewrites the terms in its other lists.
 */
export function layOutList(heading: string, rows: [string, string][], width: number): string {
  let text = '';
  bareYargs([])
    .wrap(width)
    .example(rows)
    .showHelp((laidOut) => (text = laidOut));
  return text.trim().replace(/^Examples:/, heading);
}
