import { decodeText, encodeText } from '../base/bytes';
import { fatal } from '../base/failures';
import type { Context } from '../repository/repository';
import { REPOSITORY_VARIABLES } from '../setup/repository-variables';
import { isDirectory } from '../system/files';
import { canonicalPath } from '../system/paths';
import { isWindows } from '../system/platform';
import type { Listeners, Opening } from './opening';

type Environment = NonNullable<Opening['env']>;

/** A context that never prints, and that the caller's own `GIT_DIR` cannot lead away from the directory. */
export function libraryContext(
  { directory, shownDirectory, env, settings, usesCache }: Opening,
  { onWarning, onProgress }: Listeners,
  processEnv = (): Environment => process.env,
): Context {
  const cwd = canonicalPath(directory);
  if (!isDirectory(cwd)) throw fatal('NOT_A_REPOSITORY', `cannot change to '${shownDirectory}': No such directory`);
  return {
    usesCache,
    settings,
    host: {
      cwd,
      env(name) {
        const value = env || !REPOSITORY_VARIABLES.includes(name) ? variableIn(env ?? processEnv(), name) : undefined;
        return value && encodeText(value);
      },
      childEnv: () => env ?? processEnv(),
      report: (severity, message) => severity !== 'hint' && onWarning?.(decodeText(message)),
      progress: (task, done, total) => onProgress?.(task, done, total),
      isTerminal: () => false,
      terminalWidth: () => undefined,
    },
  };
}

/** On Windows names have no case, which a copy of `process.env` forgets. */
function variableIn(env: Environment, name: string): string | undefined {
  if (!isWindows()) return env[name];
  return env[name] ?? Object.entries(env).find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}
