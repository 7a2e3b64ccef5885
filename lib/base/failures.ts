// Creates errors from messages held as `Bytes`, and converts system errors to the same type. Callers then have only
// `RefsiftError` to catch.
import { type Bytes, decodeText, encodeText } from './bytes';
import { type ErrorCode, RefsiftError } from './error';

/** An error with Git's way of reporting it. */
export class Failure extends RefsiftError {
  /** Reported as `error:` with status 129 instead of `fatal:` with 128. */
  isUsage = false;
  /** An `error:` line to print first. */
  detail: Bytes | undefined;
  /** Advice for someone at a terminal. */
  hint: Bytes | undefined;
}

export function fatal(code: ErrorCode, message: Bytes, detail?: Bytes): Failure {
  return Object.assign(new Failure(code, decodeText(message)), { detail });
}

export function usageError(message: Bytes, code: ErrorCode = 'BAD_OPTION'): Failure {
  return Object.assign(fatal(code, message), { isUsage: true });
}

export const withHint = (failure: Failure, hint: Bytes | undefined): Failure => Object.assign(failure, { hint });

export const damaged = (file: Bytes, cause: Bytes): Failure => fatal('DAMAGED_FILE', `${file} is damaged: ${cause}`);

export const overLimit = (what: Bytes, limit: number): Failure =>
  fatal('LIMIT_EXCEEDED', `${what} is over the limit of ${limit}`);

/** If `action` finds fault with what the user asked for, the error says that this option is to blame. */
export function blaming<T>(option: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const isOfRequest = error instanceof Failure && /^BAD_(OPTION|FORMAT|REVISION|DATE)$/.test(error.code);
    throw isOfRequest && error.option === undefined ? Object.assign(error, { option }) : error;
  }
}

export const messageOf = (error: unknown): Bytes => encodeText(toFailure(error).message);

export function systemCode(error: unknown): string | undefined {
  const { code, errno } = Object(error) as NodeJS.ErrnoException;
  return errno === undefined ? undefined : code;
}

/** The errors that Node words differently from the C library, whose words Git prints. */
const REASONS = new Map(
  Object.entries({
    EIO: 'Input/output error',
    EISDIR: 'Is a directory',
    ELOOP: 'Too many levels of symbolic links',
    ENAMETOOLONG: 'File name too long',
  }),
);

/** The C library's wording, which Git's messages end with. */
export function systemReason(error: unknown): Bytes {
  const { message } = error as Error;
  const reason = /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
  return REASONS.get(systemCode(error) ?? '') ?? reason[0].toUpperCase() + reason.slice(1);
}

/** Whether Deno's or Node's permission model refused the operation. */
function isDenial(error: unknown): boolean {
  const { name, code } = Object(error) as NodeJS.ErrnoException;
  return name === 'NotCapable' || name === 'PermissionDenied' || code === 'ERR_ACCESS_DENIED';
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const { path, syscall = 'read', message } = Object(error) as NodeJS.ErrnoException;
  if (systemCode(error))
    return new Failure('IO_ERROR', `cannot ${syscall}${path ? ` '${path}'` : ''}: ${systemReason(error)}`, {
      cause: error,
    });
  if (isDenial(error)) {
    // Node's message does not say which file was denied.
    const { resource } = error as { resource?: string };
    return new Failure('IO_ERROR', resource ? `cannot access '${resource}': ${message}` : message, { cause: error });
  }
  if (/Invalid string length|allocation failed|string longer than/.test(message))
    return new Failure('LIMIT_EXCEEDED', `a value is too large to hold in memory: ${message}`, { cause: error });
  throw error;
}

/** Carries what a caller's listener threw past every handler that would mistake it for a fault in the repository. */
class ThrownByListener extends Error {}

/** Calls one of the caller's listeners. If it throws, the query ends and `withFailures` throws the same value. */
export function callListener(call: () => void): void {
  try {
    call();
  } catch (cause) {
    throw new ThrownByListener('a listener threw', { cause });
  }
}

/** Whatever goes wrong in the action is thrown as a `Failure`. */
export function withFailures<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ThrownByListener ? error.cause : toFailure(error);
  }
}

/**
 * Undefined if the action fails. Use it only for work that no answer depends on, such as keeping the cache, and that
 * leaves nothing half made. A programming error still throws.
 */
export function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    toFailure(error);
    return undefined;
  }
}

/** Undefined if `read` needs an object that the repository lacks. */
export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (toFailure(error).code !== 'MISSING_OBJECT') throw error;
    return undefined;
  }
}
