import type { Worker } from 'node:worker_threads';
import source from '#worker-source';
import { RefsiftError } from '../../base/error';
import { badOption } from '../options';
import { type Batch, type JobRequest, type Notice, sendable } from './protocol';

/** How long work has to stop by itself before its thread is ended, if no other job lives there. */
const MILLISECONDS_TO_STOP = 40;
const MILLISECONDS_IDLE = 30_000;

/** A request, and where its answers go. */
export interface Errand {
  request: JobRequest;
  notify(notice: Notice): void;
  finish(batch: Batch): void;
}

/** One worker. It keeps the process alive only while it is on an errand. */
export class Thread {
  /** Those that have started here and not ended. */
  readonly jobs = new Set<number>();
  isAlive = true;
  private errand: Errand | undefined;
  private fault: unknown = 'it exited';
  private readonly stopping = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private readonly idleTimer: NodeJS.Timeout;

  constructor(private readonly onIdle: () => void) {
    const threads = process.getBuiltinModule('node:worker_threads');
    // The caller's flags are for its own program: loaders, preloads, `--input-type`.
    const execArgv = process.execArgv.filter((flag) => /^--(experimental-permission|permission|allow-)/.test(flag));
    this.worker = new threads.Worker(source, { eval: true, execArgv, workerData: this.stopping.buffer });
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
    this.idleTimer = setTimeout(() => {
      if (this.isIdle && this.jobs.size === 0) this.end();
    }, MILLISECONDS_IDLE).unref();
  }

  get isIdle(): boolean {
    return this.isAlive && !this.errand;
  }

  start(errand: Errand): void {
    try {
      this.worker.postMessage(errand.request);
    } catch {
      errand.finish(failedBatch(badOption('the options', 'plain data')));
      return;
    }
    this.errand = errand;
    this.jobs.add(errand.request.job);
    this.worker.ref();
  }

  /** Cuts the job's errand short, if that is the one under way. */
  interrupt(job: number): void {
    const { errand } = this;
    if (errand?.request.job !== job) return;
    Atomics.store(this.stopping, 0, job);
    setTimeout(() => {
      if (this.errand === errand && this.jobs.size === 1) this.end();
    }, MILLISECONDS_TO_STOP).unref();
  }

  /** What each job that lived here is told once the thread is gone. */
  lastWords(): Batch {
    const isOutOfMemory = (Object(this.fault) as { code?: unknown }).code === 'ERR_WORKER_OUT_OF_MEMORY';
    const message = `a worker thread stopped: ${String(this.fault)}`;
    return failedBatch(new RefsiftError(isOutOfMemory ? 'LIMIT_EXCEEDED' : 'IO_ERROR', message));
  }

  /** Node closes the files of a thread that it ends. */
  private end(): void {
    this.isAlive = false;
    void this.worker.terminate();
    this.onIdle();
  }

  private finish(batch: Batch): void {
    const { errand } = this;
    this.errand = undefined;
    if (errand && batch.end) this.jobs.delete(errand.request.job);
    this.worker.unref();
    if (this.isAlive) this.idleTimer.refresh();
    errand?.finish(batch);
    this.onIdle();
  }
}

export const failedBatch = (error: unknown): Batch => ({ kind: 'batch', items: [], end: { error: sendable(error) } });
