// The few threads that all the asynchronous queries of a process share. A job stays on the thread that started it.
import { RefsiftError } from '../../base/error';
import { once } from '../../base/once';
import { type Errand, failedBatch, Thread } from './thread';

const [FEWEST_THREADS, MOST_THREADS] = [2, 4];
/** Beyond this, a thread starts another job only when those that it has are all waiting for their callers. */
const COMFORTABLE_JOBS = 8;

interface Waiting extends Errand {
  arrival: number;
  onStart(thread: Thread): void;
}

class ThreadPool {
  private readonly starting = new Set<Waiting>();
  /** Each thread, with the errands of its own jobs. */
  private readonly threads = new Map<Thread, Set<Waiting>>();
  private size = 0;
  private arrivals = 0;
  private jobs = 0;

  /** Positive, and within 32 bits. */
  numberJob(): number {
    return (this.jobs = (this.jobs % 2 ** 30) + 1);
  }

  /** The result takes the errand back, and tells whether it was still waiting. */
  submit(errand: Errand, home: Thread | undefined, onStart: (thread: Thread) => void): () => boolean {
    const waiting = { ...errand, arrival: this.arrivals++, onStart };
    const queue = home ? this.threads.get(home) : this.starting;
    if (home && !queue) errand.finish(home.lastWords());
    queue?.add(waiting);
    this.dispatch();
    return () => queue?.delete(waiting) ?? false;
  }

  private readonly dispatch = (): void => {
    for (const [thread, own] of this.threads) {
      if (thread.isAlive) this.feed(thread, own);
      else {
        this.threads.delete(thread);
        for (const errand of own) errand.finish(thread.lastWords());
      }
    }
    try {
      while (this.starting.size > 0 && this.threads.size < this.mostThreads()) {
        const [thread, own] = [new Thread(this.dispatch), new Set<Waiting>()];
        this.threads.set(thread, own);
        this.feed(thread, own);
      }
    } catch (error) {
      if (this.threads.size > 0) return;
      const failure = new RefsiftError('IO_ERROR', `cannot start a worker thread: ${String(error)}`, { cause: error });
      for (const errand of this.starting) errand.finish(failedBatch(failure));
      this.starting.clear();
    }
  };

  private feed(thread: Thread, own: Set<Waiting>): void {
    while (thread.isIdle && own.size + this.starting.size > 0) {
      const [[old], [fresh]] = [own, this.starting];
      const startsAnother =
        own.size === 0 ||
        (this.starting.size > 0 && thread.jobs.size < COMFORTABLE_JOBS && fresh.arrival < old.arrival);
      const errand = startsAnother ? fresh : old;
      (startsAnother ? this.starting : own).delete(errand);
      errand.onStart(thread);
      thread.start(errand);
    }
  }

  private mostThreads(): number {
    const cores = (): number => process.getBuiltinModule('node:os').availableParallelism();
    return (this.size ||= Math.min(MOST_THREADS, Math.max(FEWEST_THREADS, cores())));
  }
}

export const threadPool = once(() => new ThreadPool());
