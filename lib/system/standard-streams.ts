// Synchronous standard input and output. `process.stdout` would cost start-up time and buffer without bound.
import { fstatSync, readSync, writeSync } from 'node:fs';
import { type Bytes, toBuffer } from '../base/bytes';
import { fatal, overLimit, systemCode, systemReason } from '../base/failures';
import { retryWhileBusy } from './files';
import { isWindows } from './platform';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];
const MOST_INPUT = 2 ** 28;

/** The program that reads our output has exited, as `head` does. That is not an error to report. */
export class ClosedPipe extends Error {}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += retryWhileBusy(() => writeSync(descriptor, bytes, written));
}

export function print(output: Uint8Array | Bytes): void {
  try {
    writeAll(STDOUT, typeof output === 'string' ? toBuffer(output) : output);
  } catch (error) {
    if (systemCode(error) === 'EPIPE' || systemCode(error) === 'ECONNRESET') throw new ClosedPipe();
    throw fatal('IO_ERROR', `write failure on standard output: ${systemReason(error)}`);
  }
}

export function printError(text: Bytes): void {
  try {
    writeAll(STDERR, toBuffer(text));
  } catch {
    // there is nowhere left to say so
  }
}

export function readInput(): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MOST_INPUT;) {
    const chunk = Buffer.allocUnsafe(65536);
    let length = 0;
    try {
      length = retryWhileBusy(() => readSync(STDIN, chunk));
    } catch (error) {
      if (systemCode(error) !== 'EOF') throw fatal('IO_ERROR', `cannot read standard input: ${systemReason(error)}`);
    }
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(length < chunk.length ? Buffer.from(chunk.subarray(0, length)) : chunk);
    total += length;
  }
  throw overLimit('the size of standard input', MOST_INPUT);
}

export function isTerminal(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** Ends the process by SIGPIPE, as Git would. Node ignores that signal, but adding and removing a listener undoes that. */
export function dieOfClosedPipe(): void {
  if (isWindows()) return;
  const listener = (): undefined => undefined;
  process.on('SIGPIPE', listener).off('SIGPIPE', listener);
  process.kill(process.pid, 'SIGPIPE');
}
