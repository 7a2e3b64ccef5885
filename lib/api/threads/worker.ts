// The program of a worker thread. The build embeds it as text, so that a bundler has no file to lose.
import { parentPort, workerData } from 'node:worker_threads';
import { withFailures } from '../../base/failures';
import { libraryContext } from '../library-context';
import type { Listeners } from '../opening';
import { RefSource } from '../ref-source';
import { RepositoryHandle } from '../repository-handle';
import { type Batch, type Call, type JobRequest, type Notice, type Question, sendable } from './protocol';

/** A batch must be quick for the other thread to receive, and must not keep it waiting for the first item. */
const MOST_ITEMS = 1000;
const MOST_MILLISECONDS = 5;
const MILLISECONDS_BETWEEN_PROGRESS = 20;

type Run = Generator<unknown, unknown>;

/** Holds the number of the job that should stop. */
const stopping = new Int32Array(workerData as SharedArrayBuffer);
const runs = new Map<number, Run>();

function post(message: Batch | Notice): void {
  parentPort?.postMessage(message);
}

function listenersFor(job: number, { listensTo }: Call): Listeners {
  let nextReport = 0;
  return {
    onWarning(message) {
      if (listensTo.includes('onWarning')) post({ kind: 'onWarning', message });
    },
    // All long work reports progress, which makes this the place to stop it.
    onProgress(task, done, total) {
      if (Atomics.load(stopping, 0) === job) throw new Error('stopped');
      if (!listensTo.includes('onProgress') || Date.now() < nextReport) return;
      nextReport = Date.now() + MILLISECONDS_BETWEEN_PROGRESS;
      post({ kind: 'onProgress', task, done, total });
    },
    onError: listensTo.includes('onError')
      ? (path, error) => {
          post({ kind: 'onError', path, error: sendable(error) });
        }
      : undefined,
  };
}

/** The library checks its arguments, so they pass through as they came. */
function* run(job: number, call: Call): Run {
  const { opening, processEnv = {}, method } = call;
  const [text, options] = [call.text as string, call.options as never];
  const listeners = listenersFor(job, call);
  const context = withFailures(() => libraryContext(opening, listeners, () => processEnv));
  const source = new RefSource(context, opening.globs, listeners.onError);
  if (method === 'format') return yield* source.format(text, options);
  if (method === 'refs' || method === 'render') return yield* source[method](options);
  if (method === 'page') {
    const { refs, nextCursor } = source.page(options);
    yield* refs;
    return nextCursor;
  }
  const repository = new RepositoryHandle(context);
  const questions: Record<Question, () => unknown> = {
    verify() {
      if (opening.globs.length === 0) repository.verify();
    },
    exists: () => repository.exists(text, options),
    currentBranch: () => repository.currentBranch(),
    alternates: () => repository.alternates(options),
    alternateTips: () => repository.alternateTips(),
    cacheStatus: () => repository.cache.status(),
    cacheBuild: () => repository.cache.build(),
    cacheClear() {
      repository.cache.clear();
    },
  };
  return questions[method]();
}

function nextBatch({ job, call, ends }: JobRequest): Batch {
  if (call) runs.set(job, run(job, call));
  const current = runs.get(job);
  const items: unknown[] = [];
  try {
    for (const deadline = Date.now() + MOST_MILLISECONDS; ;) {
      const step = ends ? current?.return(undefined) : current?.next();
      if (!step || step.done) return { kind: 'batch', items, end: { value: step?.value } };
      const isFull = items.push(step.value) === MOST_ITEMS || step.value instanceof Uint8Array;
      if (isFull || Date.now() > deadline) return { kind: 'batch', items };
    }
  } catch (error) {
    return { kind: 'batch', items, end: { error: sendable(error) } };
  }
}

parentPort?.on('message', (request: JobRequest) => {
  const batch = nextBatch(request);
  if (batch.end) runs.delete(request.job);
  post(batch);
});
