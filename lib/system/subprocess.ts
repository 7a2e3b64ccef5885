import { type Bytes, decodeText, toBuffer } from '../base/bytes';
import { fatal, systemCode } from '../base/failures';
import { isOutOfDescriptors } from './descriptors';
import type { Host } from './host';

export interface ProgramResult {
  succeeded: boolean;
  stdout: Bytes;
  stderr: Bytes;
}

/** Runs a program that the user's config names, without a shell. If it cannot start, that is reported and counts as its failure. */
export function runProgram(
  host: Host,
  [program, ...args]: Bytes[],
  { cwd, input = '', env = host.childEnv() }: { cwd: Bytes; input?: Bytes; env?: NodeJS.ProcessEnv },
): ProgramResult {
  const options = { cwd: decodeText(cwd), env, input: toBuffer(input), maxBuffer: 2 ** 28 };
  const isRunnable = program !== '' && ![program, ...args].some((word) => word.includes('\0'));
  const result = isRunnable
    ? process.getBuiltinModule('node:child_process').spawnSync(decodeText(program), args.map(decodeText), options)
    : undefined;
  // Running out of descriptors is our failure. Treated as gpg's, it would make a good signature look unverifiable.
  if (isOutOfDescriptors(result?.error)) throw fatal('IO_ERROR', `cannot run ${program}: Too many open files`);
  const fault = result ? systemCode(result.error) : 'ENOENT';
  if (!result || (fault && fault !== 'EPIPE')) {
    // Searching PATH gives EACCES if any of its directories is unreadable, even when the program is simply absent.
    const cause = fault === 'EACCES' && !program.includes('/') ? 'ENOENT' : fault;
    const reason = { ENOENT: 'No such file or directory', EACCES: 'Permission denied' }[cause ?? ''] ?? cause;
    host.report('error', `cannot run ${program}: ${reason ?? ''}`);
    return { succeeded: false, stdout: '', stderr: '' };
  }
  return {
    succeeded: result.status === 0,
    stdout: result.stdout.toString('latin1'),
    stderr: result.stderr.toString('latin1'),
  };
}

const [NOT_EXECUTABLE, NOT_FOUND] = [126, 127];

/** Runs a command line that reads `input` and has the terminal, and waits for it. False if it could not start. */
export function runOnTerminal(command: Bytes, input: Buffer, env: NodeJS.ProcessEnv): boolean {
  // Ctrl-C is meant for that program. If it ended this process, the shell's prompt would fight it for the terminal.
  const ignore = (): undefined => undefined;
  process.on('SIGINT', ignore);
  const { error, status } = process.getBuiltinModule('node:child_process').spawnSync(decodeText(command), {
    shell: /[^\w./-]/.test(command),
    stdio: ['pipe', 'inherit', 'inherit'],
    input,
    env,
  });
  process.off('SIGINT', ignore);
  const hasFailed = error !== undefined && systemCode(error) !== 'EPIPE' && systemCode(error) !== 'EOF';
  return !hasFailed && status !== NOT_EXECUTABLE && status !== NOT_FOUND;
}
