// Records what a query learns from outside itself, so that a later query can tell whether it would learn the same.
//
// A query's answer follows from its options and its inputs: the file system, the environment and the process. If every
// input gives the same result when it is read again, the query would take the same steps to the same answer. So code
// that reads an input must do so through `observe`, or else call `markUnrepeatable`. ESLint checks the usual ways in.
import { systemCode } from '../base/failures';

/** Roughly what a check's closures take. */
const BYTES_PER_CHECK = 512;
/** A query that makes more calls than this, as for many loose refs, spends its time on them. Checking would take as long. */
const MOST_CHECKS = 2048;

/** All that matters about the result of a reading. */
type Summary = string | number | undefined;

/** Whether a file that has been opened again still gives what it gave. */
export type FileCheck = (descriptor: number) => boolean;

export class InputLog {
  /** In bytes. */
  size = 0;
  /** The checks on each file that the query has open, by descriptor. */
  readonly openFiles = new Map<number, FileCheck[]>();
  /** In the order of the readings, which matters while Git is moving refs from loose files to `packed-refs`. */
  private checks: (() => boolean)[] | undefined = [];
  private checkCount = 0;

  /** The log is abandoned if it grows beyond `room` bytes. */
  constructor(private readonly room: number) {}

  get isAbandoned(): boolean {
    return this.checks === undefined;
  }

  /** Runs one step of a query. Queries can take turns, and a listener can start another, so each step says whose it is. */
  record<T>(step: () => T): T {
    return withLog(this, step);
  }

  add(isUnchanged: () => boolean): void {
    this.checks?.push(isUnchanged);
    this.countCheck();
  }

  /** The descriptor is unknown if it is shared with another query that opened it. */
  addToFile(descriptor: number, check: FileCheck): void {
    const checks = this.openFiles.get(descriptor);
    if (!checks) this.abandon();
    checks?.push(check);
    this.countCheck();
  }

  /** A call that failed, as opening an absent file does, must fail in the same way again. */
  addFailure(call: () => unknown, error: unknown): void {
    const code = systemCode(error);
    if (code) this.add(() => failureOf(call) === code);
    else this.abandon();
  }

  grow(bytes: number): void {
    if ((this.size += bytes) > this.room) this.abandon();
  }

  abandon(): void {
    this.checks = undefined;
    this.openFiles.clear();
  }

  /** Reads every input again. */
  isUnchanged(): boolean {
    try {
      return this.checks?.every((check) => check()) ?? false;
    } catch {
      return false; // the query then runs, and meets the failure itself
    }
  }

  private countCheck(): void {
    if (++this.checkCount > MOST_CHECKS) this.abandon();
    this.grow(BYTES_PER_CHECK);
  }
}

function failureOf(call: () => unknown): string | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    return systemCode(error);
  }
}

/** Steps are synchronous, so only one is running at a time. */
const running: { log: InputLog | undefined } = { log: undefined };

function withLog<T>(log: InputLog | undefined, action: () => T): T {
  const outer = running.log;
  running.log = log;
  try {
    return action();
  } finally {
    running.log = outer;
  }
}

/** Undefined unless a query is being recorded. */
export const currentLog = (): InputLog | undefined => (running.log?.isAbandoned ? undefined : running.log);

/** For readings that no answer depends on. */
export const unobserved = <T>(action: () => T): T => withLog(undefined, action);

/** Reads an input. `read` may be called again later, so it must change nothing and hold nothing of the query. */
export function observe<T extends Summary>(read: () => T): T;
export function observe<T>(read: () => T, summarize: (result: T) => Summary): T;
export function observe<T>(read: () => T, summarize = (result: T) => result as Summary): T {
  const log = currentLog();
  if (!log) return read();
  try {
    const result = read();
    const summary = summarize(result);
    log.add(() => summarize(read()) === summary);
    if (typeof summary === 'string') log.grow(summary.length);
    return result;
  } catch (error) {
    log.addFailure(read, error);
    throw error;
  }
}

/** The query has used an input that cannot be read twice, such as the time, or has had an effect, such as a warning. */
export function markUnrepeatable(): void {
  running.log?.abandon();
}
