import type { Worker } from 'node:worker_threads';
import source from '#worker-source';
import { RefsiftError } from '../../base/error';
import { type Batch, type CloseRequest, type JobRequest, type Notice, sendable } from './protocol';
import { workerOptions } from './worker-options';

/** How long an aborted job has to stop by itself. After that its thread is ended, unless other jobs live there. */
const MILLISECONDS_TO_STOP = 40;
/** How long a new job may run before it counts as holding up the suspended jobs of its thread. */
const MILLISECONDS_UNTIL_SLOW = 50;
const MILLISECONDS_IDLE = 30_000;

/** The global `setTimeout` may be a browser's, as under jsdom, whose timers have no `unref`. */
const startTimer = (action: () => void, milliseconds: number): NodeJS.Timeout =>
  process.getBuiltinModule('node:timers').setTimeout(action, milliseconds).unref();

/** A request, and where its answers go. */
export interface Errand {
  request: JobRequest;
  /** Whether the job could start again on another thread without its caller noticing. */
  mayRestart: boolean;
  notify(notice: Notice): void;
  finish(batch: Batch): void;
}

interface Owner {
  /** Called when the thread has become idle, slow or dead. */
  onChange(): void;
  /** Whether to keep a thread that has long been idle. */
  needs(thread: Thread): boolean;
}

/** One worker, as the caller's thread sees it. It keeps the process alive only while it is on an errand. */
export class Thread {
  /** The jobs that have started here and not ended. */
  readonly jobs = new Set<number>();
  /** The sources that the worker has open. */
  readonly sources = new Set<number>();
  isAlive = true;
  /** Whether the present errand may restart, shares the thread with other jobs, and has run for a while. */
  isInTheWay = false;
  private errand: Errand | undefined;
  private fault: unknown = 'it exited';
  private readonly interruption = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly idleTimer: NodeJS.Timeout;

  constructor(private readonly owner: Owner) {
    const threads = process.getBuiltinModule('node:worker_threads');
    this.worker = new threads.Worker(source, { ...workerOptions(), eval: true, workerData: this.interruption.buffer });
    this.worker.on('message', (message: Batch | Notice) => {
      if (message.kind === 'batch') this.finish(message);
      else this.errand?.notify(message);
    });
    this.worker.on('error', (error) => (this.fault = error));
    this.worker.on('exit', () => {
      this.isAlive = false;
      this.finish(this.lastWords());
    });
    this.worker.unref();
    this.idleTimer = startTimer(() => {
      if (this.isIdle && this.jobs.size === 0 && !owner.needs(this)) this.end();
    }, MILLISECONDS_IDLE);
  }

  get isIdle(): boolean {
    return this.isAlive && !this.errand;
  }

  start(errand: Errand): void {
    const { job, call } = errand.request;
    Atomics.store(this.interruption, 0, 0);
    this.worker.postMessage(errand.request);
    this.worker.ref();
    this.errand = errand;
    this.jobs.add(job);
    if (call) this.sources.add(call.source.number);
    if (errand.mayRestart && this.jobs.size > 1)
      startTimer(() => {
        if (this.errand !== errand) return;
        this.isInTheWay = true;
        this.owner.onChange();
      }, MILLISECONDS_UNTIL_SLOW);
  }

  /** Tells the worker to give up its present errand, which it does at its next progress report. */
  interrupt(): void {
    Atomics.store(this.interruption, 0, 1);
  }

  /** Stops the job's errand, by force if need be. Does nothing if the thread is on another job's errand. */
  abort(job: number): void {
    const { errand } = this;
    if (errand?.request.job !== job) return;
    this.interrupt();
    startTimer(() => {
      if (this.errand === errand && this.jobs.size === 1) this.end();
    }, MILLISECONDS_TO_STOP);
  }

  closeSource(number: number): void {
    if (!this.sources.delete(number) || !this.isAlive) return;
    this.worker.postMessage({ closes: number } satisfies CloseRequest);
    this.idleTimer.refresh();
  }

  /** The failure that each of the thread's jobs gets once the thread is gone. */
  lastWords(): Batch {
    const isOutOfMemory = (Object(this.fault) as { code?: unknown }).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const message = `a worker thread stopped: ${String(this.fault)}`;
    return failedBatch(new RefsiftError(isOutOfMemory ? 'LIMIT_EXCEEDED' : 'IO_ERROR', message));
  }

  /** Node closes the files of a thread that it ends. */
  private end(): void {
    this.isAlive = false;
    void this.worker.terminate();
    this.owner.onChange();
  }

  private finish(batch: Batch): void {
    const { errand } = this;
    this.errand = undefined;
    this.isInTheWay = false;
    if (errand && batch.end) this.jobs.delete(errand.request.job);
    this.worker.unref();
    if (this.isAlive) this.idleTimer.refresh();
    errand?.finish(batch);
    this.owner.onChange();
  }
}

export const failedBatch = (error: unknown): Batch => ({ kind: 'batch', items: [], end: { error: sendable(error) } });
