import { decodeText, encodeText } from '../base/bytes';
import { callListener, fatal } from '../base/failures';
import { Memory } from '../base/memory';
import { ListedRefs } from '../refs/listed-refs';
import type { Context } from '../repository/repository';
import { REPOSITORY_VARIABLES } from '../setup/repository-variables';
import { isDirectory } from '../system/files';
import { canonicalPath } from '../system/paths';
import { isWindows } from '../system/platform';
import type { Listeners, Opening } from './opening';
import { inLibraryWords } from './option-names';

type Environment = NonNullable<Opening['env']>;

/**
 * Makes the context that all the queries of one open handle share. It never prints. Unless the caller passed `env`, it
 * hides `GIT_DIR` and its relatives, which would lead to another repository than the one that was asked for.
 * A worker thread passes `variables`, which returns the environment of the job that is running.
 */
export function libraryContext(
  { directory, shownDirectory, env, settings, usesCache, memoryBudget, refList }: Opening,
  { onWarning, onProgress }: Listeners,
  variables = (): Environment => env ?? process.env,
): Context {
  const cwd = canonicalPath(directory);
  if (!isDirectory(cwd)) throw fatal('NOT_A_REPOSITORY', `cannot change to '${shownDirectory}': No such directory`);
  return {
    usesCache,
    memory: new Memory(memoryBudget),
    settings,
    listedRefs: refList === undefined ? undefined : new ListedRefs(refList),
    host: {
      cwd,
      env(name) {
        const value = env || !REPOSITORY_VARIABLES.includes(name) ? variableIn(variables(), name) : undefined;
        return value && encodeText(value);
      },
      childEnv: () => variables(),
      report(severity, message) {
        if (onWarning && severity !== 'hint')
          callListener(() => {
            onWarning(inLibraryWords(decodeText(message)));
          });
      },
      progress(task, done, total) {
        if (onProgress)
          callListener(() => {
            onProgress(task, done, total);
          });
      },
      isTerminal: () => false,
      terminalWidth: () => undefined,
    },
  };
}

/** On Windows `process.env` ignores the case of names, but a copy of it does not. */
function variableIn(env: Environment, name: string): string | undefined {
  if (!isWindows()) return env[name];
  return env[name] ?? Object.entries(env).find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}
