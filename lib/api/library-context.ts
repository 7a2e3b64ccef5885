import { type Bytes, decodeText, encodeText } from '../base/bytes';
import { fatal } from '../base/failures';
import type { Context } from '../repository/repository';
import type { Setting } from '../setup/command-line-config';
import { REPOSITORY_VARIABLES } from '../setup/repository-variables';
import { isDirectory } from '../system/files';
import { canonicalPath, currentDirectory, isAbsolute, resolveFrom } from '../system/paths';
import { badOption, type OptionReader } from './options';
import type { OpenOptions } from './types';

/** A context that never prints, and that the caller's own `GIT_DIR` cannot lead away from `path`. */
export function libraryContext(path: Bytes, options: OptionReader): Context {
  const cwd = canonicalPath(isAbsolute(path) ? path : resolveFrom(currentDirectory(), path));
  if (!isDirectory(cwd)) throw fatal('NOT_A_REPOSITORY', `cannot change to '${path}': No such directory`);
  const env = optionOfType(options, 'env', 'object') as OpenOptions['env'];
  const config = (optionOfType(options, 'config', 'object') as OpenOptions['config']) ?? {};
  const onWarning = optionOfType(options, 'onWarning', 'function') as OpenOptions['onWarning'];
  const onProgress = optionOfType(options, 'onProgress', 'function') as OpenOptions['onProgress'];
  return {
    usesCache: options.flag('cache') ?? true,
    settings: Object.entries(config).flatMap(([key, values]) =>
      [values].flat().map((value): Setting => [encodeText(key), encodeText(String(value))]),
    ),
    host: {
      cwd,
      env(name) {
        const value = env || !REPOSITORY_VARIABLES.includes(name) ? (env ?? process.env)[name] : undefined;
        return value && encodeText(value);
      },
      childEnv: () => env ?? process.env,
      report: (severity, message) => severity !== 'hint' && onWarning?.(decodeText(message)),
      progress: (task, done, total) => onProgress?.(task, done, total),
      isTerminal: () => false,
      terminalWidth: () => undefined,
    },
  };
}

export function optionOfType(options: OptionReader, name: string, type: 'object' | 'function'): unknown {
  const value = options.take(name);
  if (value !== undefined && typeof value !== type)
    throw badOption(name, type === 'object' ? 'an object' : 'a function');
  return value;
}
