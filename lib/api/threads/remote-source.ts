// The asynchronous library: each method is the synchronous one, run on a worker.
import { fatal, withFailures } from '../../base/failures';
import { asyncDisposable, watchFrame } from '../disposal';
import type { AsyncUsing } from '../helper-types';
import type { Listeners, Opening } from '../opening';
import { badOption } from '../options';
import type * as api from '../promise-types';
import type { Alternate, CacheStatus, DefaultField, Page, RefRecord } from '../types';
import { Job } from './job';
import { type Batch, type Call, type Listing, received } from './protocol';

type Run<Item, Result = string | null> = AsyncGenerator<Item, Result>;

const BYTES_OF_A_SUSPENDED_JOB = 2 ** 19;
const LISTENERS = ['onWarning', 'onProgress', 'onError'] as const;

const closed = (): Error => fatal('CLOSED', 'the repository has been closed');

export class RemoteSource<Default extends string> implements api.RefSource<Default> {
  readonly #opening: Opening;
  readonly #listeners: Listeners;
  readonly #jobs = new Set<Job>();
  #isClosed = false;

  constructor(opening: Opening, listeners: Listeners) {
    this.#opening = opening;
    this.#listeners = listeners;
  }

  refs<Field extends string>(query?: unknown): Run<RefRecord<Field>> & AsyncUsing {
    return this.#stream('refs', query);
  }

  async page<Field extends string>(query: unknown): Promise<Page<Field>> {
    const refs: RefRecord<Field>[] = [];
    const nextCursor = await this.ask<string | null>('page', query, undefined, refs);
    return { refs, nextCursor };
  }

  format(template: string, query?: unknown): Run<string> & AsyncUsing {
    return this.#stream('format', query, template);
  }

  render(query?: unknown): Run<Uint8Array> & AsyncUsing {
    return this.#stream('render', query);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const jobs = [...this.#jobs];
    for (const job of jobs) job.cancel(closed());
    await Promise.all(jobs.map(({ ended }) => ended));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.dispose](): void {
    void this.close();
  }

  /** Fails unless there is something to open. */
  verify(): Promise<void> {
    return this.ask('verify', undefined);
  }

  /** Runs a method to its end. What it yields goes into `items`. */
  protected async ask<Result>(
    method: Call['method'],
    options: unknown,
    text?: unknown,
    items: unknown[] = [],
  ): Promise<Result> {
    const job = this.#start(method, options, text);
    try {
      for (;;) {
        const batch = await job.nextBatch();
        items.push(...batch.items);
        if (batch.end) return resultOf(batch.end) as Result;
      }
    } finally {
      await job.end();
    }
  }

  #stream<Item>(method: Listing, options: unknown, text?: unknown): Run<Item> & AsyncUsing {
    return asyncDisposable(itemsOf<Item>(() => this.#start(method, options, text)));
  }

  #start(method: Call['method'], given: unknown, text: unknown): Job {
    if (this.#isClosed) throw closed();
    const [signal, options] = splitSignal(given);
    signal?.throwIfAborted();
    const [opening, listeners] = [this.#opening, this.#listeners];
    const env = withFailures(() => ({ ...(opening.env ?? process.env) }));
    const listensTo = LISTENERS.filter((name) => listeners[name]);
    const environment = opening.env
      ? { opening: { ...opening, env }, processEnv: undefined }
      : { opening, processEnv: env };
    const job = new Job({ ...environment, listensTo, method, text, options }, listeners);
    const abort = (): void => {
      job.cancel(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    this.#jobs.add(job);
    void job.ended.then(() => {
      signal?.removeEventListener('abort', abort);
      this.#jobs.delete(job);
    });
    return job;
  }
}

export class RemoteRepository extends RemoteSource<DefaultField> implements api.Repository {
  readonly cache: api.Repository['cache'] = {
    status: (options) => this.ask<CacheStatus>('cacheStatus', options),
    build: (options) => this.ask<number>('cacheBuild', options),
    clear: (options) => this.ask('cacheClear', options),
  };

  exists(name: string, options?: unknown): Promise<boolean> {
    return this.ask('exists', options, name);
  }

  currentBranch(options?: unknown): Promise<string | null> {
    return this.ask('currentBranch', options);
  }

  alternates(options?: unknown): Promise<Alternate[]> {
    return this.ask('alternates', options);
  }

  alternateTips(options?: unknown): Promise<string[]> {
    return this.ask('alternateTips', options);
  }
}

/** The job starts with the first request for an item. */
async function* itemsOf<Item>(start: () => Job): Run<Item> {
  const job = start();
  const frame = watchFrame(job.abandon);
  try {
    for (;;) {
      const batch = await job.nextBatch();
      if (!batch.end) frame.ballast ??= new ArrayBuffer(BYTES_OF_A_SUSPENDED_JOB);
      for (const item of batch.items) {
        yield (ArrayBuffer.isView(item) ? Buffer.from(item.buffer, item.byteOffset, item.byteLength) : item) as Item;
        job.throwIfStopped();
      }
      if (batch.end) return resultOf(batch.end) as string | null;
    }
  } finally {
    frame.leave();
    await job.end();
  }
}

function resultOf(end: NonNullable<Batch['end']>): unknown {
  if ('error' in end) throw received(end.error);
  return end.value;
}

/** Options that are no object pass through, for the library to refuse in its usual words. */
function splitSignal(options: unknown): [AbortSignal | undefined, unknown] {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return [undefined, options];
  const { signal, ...rest } = options as { signal?: Partial<AbortSignal> | null };
  if (signal === undefined || signal === null) return [undefined, rest];
  if (typeof signal.throwIfAborted !== 'function') throw badOption('signal', 'an AbortSignal');
  return [signal as AbortSignal, rest];
}
