import type { Bytes } from '../../format/bytes';
import type { Host } from '../base/host';
import { currentDirectory } from '../base/paths';
import type { Context } from '../repository/repository';
import type { Setting } from '../setup/command-line-config';
import { environmentVariable } from './process-bytes';
import { isTerminal, print, STDOUT } from './standard-streams';
import { Terminal } from './terminal';

/** The process as the global options leave it. */
export class Session implements Context {
  readonly variables = new Map<string, Bytes>();
  readonly settings: Setting[] = [];
  readonly terminal: Terminal;
  readonly host: Host;
  usesCache = true;

  constructor() {
    const env = (name: string): Bytes | undefined => this.variables.get(name) ?? environmentVariable(name);
    const terminal = (this.terminal = new Terminal(env));
    this.host = {
      cwd: currentDirectory(),
      env,
      childEnv: () => process.env,
      report: terminal.report.bind(terminal),
      progress: terminal.progress.bind(terminal),
      isTerminal: () => isTerminal(STDOUT),
      terminalWidth: () => (isTerminal(STDOUT) && process.stdout.columns) || undefined,
    };
  }

  print(output: Uint8Array | Bytes): void {
    this.terminal.clearProgress();
    print(output);
  }
}
