import type { Listeners } from '../opening';
import { type Batch, type Call, type JobRequest, type Notice, received } from './protocol';
import type { Thread } from './thread';
import { threadPool } from './thread-pool';

/** One call that runs on a worker, as its caller's thread sees it. */
export class Job {
  /** Resolves once the job has ended and its files are free. */
  readonly ended: Promise<void>;
  private readonly number = threadPool().numberJob();
  private markEnded: () => void = () => undefined;
  private isOver = false;
  private thread: Thread | undefined;
  private pending: { withdraw: () => boolean; reject: (reason: unknown) => void } | undefined;
  private stop: { reason: unknown } | undefined;

  constructor(
    private call: Call | undefined,
    private readonly listeners: Listeners,
  ) {
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
  }

  throwIfStopped(): void {
    if (this.stop) throw this.stop.reason;
  }

  nextBatch(): Promise<Batch> {
    return new Promise((resolve, reject) => {
      this.throwIfStopped();
      const { call } = this;
      const pending = (this.pending = { withdraw: (): boolean => false, reject });
      this.call = undefined;
      pending.withdraw = this.send({ job: this.number, call }, (batch) => {
        this.pending = undefined;
        if (this.stop) this.release();
        resolve(batch);
      });
    });
  }

  /** The caller hears of it at once, and `ended` follows when the worker has let go. */
  cancel(reason: unknown): void {
    if (this.stop) return;
    this.stop = { reason };
    this.pending?.reject(reason);
    if (!this.pending || this.pending.withdraw()) this.release();
    else this.thread?.interrupt(this.number);
  }

  /** For a caller that wants no more. After a cancellation it does not wait for the worker. */
  async end(): Promise<void> {
    if (this.stop) return;
    this.abandon();
    await this.ended;
  }

  readonly abandon = (): void => {
    this.cancel(undefined);
  };

  private release(): void {
    if (this.isOver || !this.thread) this.markEnded();
    else this.send({ job: this.number, ends: true }, this.markEnded);
  }

  private send(request: JobRequest, onBatch: (batch: Batch) => void): () => boolean {
    const finish = (batch: Batch): void => {
      this.isOver ||= batch.end !== undefined;
      onBatch(batch);
    };
    return threadPool().submit(
      { request, notify: this.notify, finish },
      this.thread,
      (thread) => (this.thread = thread),
    );
  }

  /** A listener that throws fails the query, as it does in the synchronous library. */
  private readonly notify = (notice: Notice): void => {
    const { onWarning, onProgress, onError } = this.listeners;
    if (this.stop) return;
    try {
      if (notice.kind === 'onWarning') onWarning?.(notice.message);
      else if (notice.kind === 'onProgress') onProgress?.(notice.task, notice.done, notice.total);
      else onError?.(notice.path, received(notice.error));
    } catch (error) {
      this.cancel(error);
    }
  };
}
