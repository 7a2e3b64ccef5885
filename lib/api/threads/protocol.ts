// What passes between the caller's thread and a worker. A job is one call of the synchronous library, run as a
// generator. A worker answers one request at a time, and keeps any number of jobs suspended between requests.
import { type ErrorCode, RefsiftError } from '../../base/error';
import type { Listeners, Opening } from '../opening';

export type Listing = 'refs' | 'page' | 'format' | 'render';
export type Question =
  'verify' | 'exists' | 'currentBranch' | 'alternates' | 'alternateTips' | 'cacheStatus' | 'cacheBuild' | 'cacheClear';

export interface Call {
  opening: Opening;
  /** The caller's `process.env`, unless the opening has its own. */
  processEnv: Opening['env'];
  listensTo: (keyof Listeners)[];
  method: Listing | Question;
  /** The template or the ref's name, if the method takes one. */
  text?: unknown;
  options: unknown;
}

/** With a call it starts the job. Either way it asks for the next batch, unless it ends the job. */
export interface JobRequest {
  job: number;
  call?: Call | undefined;
  ends?: true;
}

/** Structured cloning would drop the code. */
export interface SentError {
  code: ErrorCode | undefined;
  message: string;
  cause: { message: string } | undefined;
}

export interface Batch {
  kind: 'batch';
  items: unknown[];
  /** Present after the last item. */
  end?: { value: unknown } | { error: SentError };
}

export type Notice =
  | { kind: 'onWarning'; message: string }
  | { kind: 'onProgress'; task: string; done: number; total: number | undefined }
  | { kind: 'onError'; path: string; error: SentError };

export function sendable(error: unknown): SentError {
  if (!(error instanceof RefsiftError)) return { code: undefined, message: String(error), cause: undefined };
  const { code, message, cause } = error;
  return {
    code,
    message,
    cause: cause instanceof Error ? { ...(cause as object), message: cause.message } : undefined,
  };
}

export function received({ code = 'IO_ERROR', message, cause }: SentError): RefsiftError {
  return new RefsiftError(code, message, cause && { cause: Object.assign(new Error(cause.message), cause) });
}
