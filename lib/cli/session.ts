import type { Bytes } from '../base/bytes';
import type { Context } from '../repository/repository';
import type { Setting } from '../setup/command-line-config';
import type { Host } from '../system/host';
import { currentDirectory } from '../system/paths';
import { environmentVariable } from '../system/process-bytes';
import { isTerminal, print, STDOUT } from '../system/standard-streams';
import { Terminal } from './terminal';

/** The process as the global options leave it. */
export class Session implements Context {
  /** Those that options have set, and those read so far: `process.env` is slow. */
  readonly variables = new Map<string, Bytes | undefined>();
  readonly settings: Setting[] = [];
  readonly terminal: Terminal;
  readonly host: Host;
  usesCache = true;

  constructor(onLongWork?: () => void) {
    const variables = this.variables;
    const env = (name: string): Bytes | undefined => {
      if (!variables.has(name)) variables.set(name, environmentVariable(name));
      return variables.get(name);
    };
    const terminal = (this.terminal = new Terminal(env));
    this.host = {
      cwd: currentDirectory(),
      env,
      childEnv: () => process.env,
      report: terminal.report.bind(terminal),
      progress(task, done, total) {
        onLongWork?.();
        terminal.progress(task, done, total);
      },
      isTerminal: () => isTerminal(STDOUT),
      terminalWidth: () => (isTerminal(STDOUT) && process.stdout.columns) || undefined,
    };
  }

  print(output: Uint8Array | Bytes): void {
    this.terminal.clearProgress();
    print(output);
    this.terminal.postponeProgress();
  }
}
