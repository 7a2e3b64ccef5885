// Decides which worker thread runs each job.
//
// A suspended generator cannot move to another thread, so an open iterator must wait whenever its thread is busy. Two
// rules keep that from happening while another thread is free:
//
// 1. A new job goes to a thread that has no open iterator, if there is one or one can be started.
// 2. Otherwise the job shares a thread. If it then holds up an iterator there before it has produced anything, it is
//    interrupted, and starts again on a free thread.
//
// Among threads that are equally free, a job prefers one that has its repository open already.
import { RefsiftError } from '../../base/error';
import { memoized, once } from '../../base/once';
import { type Errand, failedBatch, Thread } from './thread';

const [FEWEST_THREADS, MOST_THREADS] = [2, 4];
/** A thread with this many jobs starts another only when all of them are waiting for their callers. */
const COMFORTABLE_JOBS = 8;

interface Waiting extends Errand {
  arrival: number;
  onStart(thread: Thread): void;
}

export class ThreadPool {
  /** The first errands of jobs that have no thread yet. */
  private readonly starting = new Set<Waiting>();
  /** Each thread, oldest first, with the waiting errands of its own jobs. */
  private readonly threads = new Map<Thread, Set<Waiting>>();
  private arrivals = 0;
  private numbers = 0;

  constructor(private readonly size: number) {}

  /** A number that no other job or source of this pool has. */
  nextNumber(): number {
    return ++this.numbers;
  }

  /** Returns a function that withdraws the errand, and tells whether it was still waiting. */
  submit(errand: Errand, home: Thread | undefined, onStart: (thread: Thread) => void): () => boolean {
    const waiting = { ...errand, arrival: this.arrivals++, onStart };
    const queue = home ? this.threads.get(home) : this.starting;
    if (home && !queue) errand.finish(home.lastWords());
    queue?.add(waiting);
    this.dispatch();
    return () => queue?.delete(waiting) ?? false;
  }

  /** Frees what each thread holds for a source. The source's jobs must have ended. */
  closeSource(number: number): void {
    for (const thread of this.threads.keys()) thread.closeSource(number);
  }

  private readonly dispatch = (): void => {
    this.dropDeadThreads();
    for (const errand of this.starting) {
      const thread = this.threadFor(errand);
      if (!thread) break;
      start(thread, errand, this.starting);
    }
    for (const [thread, own] of this.threads) {
      const [errand] = own;
      if (thread.isIdle && own.size > 0) start(thread, errand, own);
    }
    for (const [thread, own] of this.threads)
      if (thread.isInTheWay && own.size > 0 && this.hasFreeThread()) thread.interrupt();
  };

  private dropDeadThreads(): void {
    for (const [thread, own] of this.threads) {
      if (thread.isAlive) continue;
      this.threads.delete(thread);
      for (const errand of own) errand.finish(thread.lastWords());
    }
  }

  private hasFreeThread(): boolean {
    return this.threads.size < this.size || [...this.threads.keys()].some((thread) => thread.isIdle);
  }

  /** Undefined if the new job has to wait. */
  private threadFor({ request, arrival }: Waiting): Thread | undefined {
    const isStranger = (thread: Thread): number => Number(!thread.sources.has(request.call?.source.number ?? 0));
    const available = [...this.threads].flatMap(([thread, own]) => {
      const [first] = own;
      const hasTurn = own.size === 0 || (thread.jobs.size < COMFORTABLE_JOBS && arrival < first.arrival);
      return thread.isIdle && hasTurn ? thread : [];
    });
    const best = available.sort((a, b) => a.jobs.size - b.jobs.size || isStranger(a) - isStranger(b)).at(0);
    return best?.jobs.size === 0 ? best : (this.addThread() ?? best);
  }

  /** Undefined if the pool is full, or the system refuses. If there is then no thread at all, the waiting jobs fail. */
  private addThread(): Thread | undefined {
    if (this.threads.size >= this.size) return undefined;
    try {
      const thread = new Thread({ onChange: this.dispatch, needs: this.isFirstToHoldASource });
      this.threads.set(thread, new Set());
      return thread;
    } catch (error) {
      if (this.threads.size > 0) return undefined;
      const failure = new RefsiftError('IO_ERROR', `cannot start a worker thread: ${String(error)}`, { cause: error });
      for (const errand of this.starting) errand.finish(failedBatch(failure));
      this.starting.clear();
      return undefined;
    }
  }

  /** An open repository keeps one idle thread alive, so that what it has read is still in memory for its next query. */
  private readonly isFirstToHoldASource = (thread: Thread): boolean => {
    const threads = [...this.threads.keys()];
    return [...thread.sources].some((number) => threads.find(({ sources }) => sources.has(number)) === thread);
  };
}

function start(thread: Thread, errand: Waiting, queue: Set<Waiting>): void {
  queue.delete(errand);
  errand.onStart(thread);
  thread.start(errand);
}

const poolOfSize = memoized((size: number) => new ThreadPool(size));

const usualSize = once(() =>
  Math.min(MOST_THREADS, Math.max(FEWEST_THREADS, process.getBuiltinModule('node:os').availableParallelism())),
);

/** All the repositories that ask for the same number of threads share one pool. */
export const threadPool = (size = usualSize()): ThreadPool => poolOfSize(size);
