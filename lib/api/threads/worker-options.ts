// Chooses the flags that a worker starts with.
//
// By default a worker inherits all of the program's flags, including those in NODE_OPTIONS. It would then run the
// program's preloads and loaders a second time, and `--input-type=module` would break it. So a worker gets only the
// flags of Node's permission model, without which it would escape the program's restrictions.
import type { WorkerOptions } from 'node:worker_threads';

const TURNS_ON_PERMISSIONS = /^--(experimental[-_])?permission(=|$)/;
const ALLOWS = /^--allow[-_](fs[-_]read|fs[-_]write|child[-_]process)(=|$)/;
const TAKES_NEXT_WORD = /^--allow[-_]fs[-_](read|write)$/;

/** Node splits NODE_OPTIONS at spaces outside double quotes. Inside them, a backslash escapes the next character. */
function wordsOf(nodeOptions: string): string[] {
  const unquote = (_: string, inside: string): string => inside.replace(/\\(.)/gs, '$1');
  const words = nodeOptions.match(/(?:[^ "]|"(?:[^"\\]|\\.)*")+/gs) ?? [];
  return words.map((word) => word.replace(/"((?:[^"\\]|\\.)*)"/gs, unquote));
}

export function workerOptions(): Pick<WorkerOptions, 'env' | 'execArgv'> {
  const { NODE_OPTIONS = '', ...env } = process.env;
  if ((process as { permission?: unknown }).permission === undefined) return { env, execArgv: [] };
  const flags = [...wordsOf(NODE_OPTIONS), ...process.execArgv].flatMap((word, i, words) => {
    if (TAKES_NEXT_WORD.test(word)) return `${word}=${words[i + 1]}`;
    return TURNS_ON_PERMISSIONS.test(word) || ALLOWS.test(word) ? word : [];
  });
  // The restrictions came from elsewhere, such as a config file. Only inheriting everything keeps them.
  if (!flags.some((flag) => TURNS_ON_PERMISSIONS.test(flag))) return {};
  // Node has already warned that the permission model is experimental.
  return { env, execArgv: [...flags, '--no-warnings'] };
}
