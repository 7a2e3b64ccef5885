import type { Listeners } from '../opening';
import { type Batch, type Call, type JobRequest, type Notice, received } from './protocol';
import type { Thread } from './thread';
import type { ThreadPool } from './thread-pool';

/** The pool may restart a job to let an iterator pass. Each restart loses work, so after this many the job stays put. */
const MOST_RESTARTS = 3;

/** One call that runs on a worker, as its caller's thread sees it. */
export class Job {
  /** Resolves once the job has ended and its files are free. */
  readonly ended: Promise<void>;
  private readonly number: number;
  private markEnded: () => void = () => undefined;
  private isOver = false;
  /** Undefined until the job has started. */
  private thread: Thread | undefined;
  private pending: { withdraw: () => boolean; reject: (reason: unknown) => void } | undefined;
  private stop: { reason: unknown } | undefined;
  private restarts = 0;
  /** A restarted job repeats its warnings and errors. These counts tell which of them the listeners have had. */
  private readonly complaints = { delivered: 0, sinceRestart: 0 };

  constructor(
    private readonly pool: ThreadPool,
    private readonly call: Call,
    private readonly listeners: Listeners,
  ) {
    this.number = pool.nextNumber();
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
  }

  throwIfStopped(): void {
    if (this.stop) throw this.stop.reason;
  }

  async nextBatch(): Promise<Batch> {
    for (;;) {
      const batch = await this.requestBatch();
      if (!batch.end || !('interrupted' in batch.end)) return batch;
      // The pool has taken the thread back. After an abort, the next request throws instead.
      this.restarts++;
      this.complaints.sinceRestart = 0;
      this.thread = undefined;
      this.isOver = false;
    }
  }

  /** Rejects the caller's pending request at once. `ended` resolves later, when the worker has closed the job. */
  cancel(reason: unknown): void {
    if (this.stop) return;
    this.stop = { reason };
    this.pending?.reject(reason);
    if (!this.pending || this.pending.withdraw()) this.release();
    else this.thread?.abort(this.number);
  }

  /** For a caller that wants no more items. Waits for the worker, unless the job was cancelled before. */
  async end(): Promise<void> {
    if (this.stop) return;
    this.abandon();
    await this.ended;
  }

  readonly abandon = (): void => {
    this.cancel(undefined);
  };

  private requestBatch(): Promise<Batch> {
    return new Promise((resolve, reject) => {
      this.throwIfStopped();
      const pending = (this.pending = { withdraw: (): boolean => false, reject });
      pending.withdraw = this.send({ job: this.number, call: this.thread ? undefined : this.call }, (batch) => {
        this.pending = undefined;
        if (this.stop) this.release();
        resolve(batch);
      });
    });
  }

  private release(): void {
    if (this.isOver || !this.thread) this.markEnded();
    else this.send({ job: this.number, ends: true }, this.markEnded);
  }

  private send(request: JobRequest, onBatch: (batch: Batch) => void): () => boolean {
    const finish = (batch: Batch): void => {
      this.isOver ||= batch.end !== undefined;
      onBatch(batch);
    };
    // An interrupted build keeps what it has written, so a second try would count too few commits.
    const mayRestart = !this.thread && this.restarts < MOST_RESTARTS && this.call.method !== 'cacheBuild';
    const errand = { request, mayRestart, notify: this.notify, finish };
    return this.pool.submit(errand, this.thread, (thread) => (this.thread = thread));
  }

  /** A listener that throws fails the query, as it does in the synchronous library. */
  private readonly notify = (notice: Notice): void => {
    const { onWarning, onProgress, onError } = this.listeners;
    if (this.stop || (notice.kind !== 'onProgress' && !this.countComplaint())) return;
    try {
      if (notice.kind === 'onWarning') onWarning?.(notice.message);
      else if (notice.kind === 'onProgress') onProgress?.(notice.task, notice.done, notice.total);
      else onError?.(notice.path, received(notice.error));
    } catch (error) {
      this.cancel(error);
    }
  };

  /** Returns false if the listeners had this warning or error before a restart. */
  private countComplaint(): boolean {
    const { complaints } = this;
    if (++complaints.sinceRestart <= complaints.delivered) return false;
    complaints.delivered++;
    return true;
  }
}
