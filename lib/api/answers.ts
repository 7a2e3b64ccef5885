// The answers that an open repository keeps, for a program that asks the same query again and again.
//
// An answer is kept together with all that its query read (see system/inputs.ts). The next such query reads all of that
// afresh, and gets the answer only if nothing differs. That spares the parsing, sorting and formatting, but no reading.
import type { Memory, Sized } from '../base/memory';
import { InputLog } from '../system/inputs';
import type { ItemKind } from './item-kinds';

const MOST_QUERIES = 64;
/** Parts of the memory budget. They are small, so that answers never crowd out the tables that serve every query. */
const SHARE_OF_ALL_ANSWERS = 1 / 8;
const SHARE_OF_ONE_ANSWER = 1 / 32;
/**
 * Most queries are never repeated. A first run also reads far more than the next, which finds the tables filled, and so
 * would be slow to check. The same holds for the first run after a change.
 */
const FIRST_RUN_TO_RECORD = 2;
/** Recording is wasted on a query whose answer cannot be kept, or is stale every time, so it is not retried at once. */
const RUNS_BETWEEN_RECORDINGS = 16;

/** Yields items, and returns the next page's cursor. */
export type Run<Item> = Generator<Item, string | null>;

interface Answer {
  /** Its size includes that of the items. */
  inputs: InputLog;
  items: string[];
  nextCursor: string | null;
}

interface Asked {
  /** How often the query has run since an answer was last reused. */
  runs: number;
  answer?: Answer;
}

export class Answers implements Sized {
  size = 0;
  /** The most recent comes last. */
  private readonly queries = new Map<string, Asked>();

  private constructor(private readonly memory: Memory) {}

  static in(memory: Memory): Answers {
    return memory.recallOrMake('answers', '', () => new Answers(memory));
  }

  /** Gives what `run` would, and leaves `run` unstarted if that is known already. */
  answer<Item>(query: string, kind: ItemKind<Item>, run: Run<Item>): Run<Item> {
    const { runs, answer } = this.queries.get(query) ?? { runs: 0 };
    if (answer?.inputs.isUnchanged()) {
      this.keep(query, { runs: 0, answer });
      return replay(answer, kind);
    }
    this.keep(query, { runs: runs + 1 });
    return (runs + 1) % RUNS_BETWEEN_RECORDINGS === FIRST_RUN_TO_RECORD ? this.record(query, kind, run) : run;
  }

  private *record<Item>(query: string, kind: ItemKind<Item>, run: Run<Item>): Run<Item> {
    const inputs = new InputLog(this.memory.budget * SHARE_OF_ONE_ANSWER);
    const items: string[] = [];
    const advance = (): IteratorResult<Item, string | null> => run.next();
    try {
      let step = inputs.record(advance);
      for (; !step.done; step = inputs.record(advance)) {
        if (inputs.isAbandoned) items.length = 0;
        else {
          const text = kind.toText(step.value);
          items.push(text);
          inputs.grow(sizeOfText(text));
        }
        yield step.value;
      }
      if (!inputs.isAbandoned)
        this.keep(query, { runs: FIRST_RUN_TO_RECORD, answer: { inputs, items, nextCursor: step.value } });
      return step.value;
    } finally {
      run.return(null);
      this.memory.trim();
    }
  }

  private keep(query: string, asked: Asked): void {
    this.forget(query);
    this.queries.set(query, asked);
    this.size += sizeOf(query, asked);
    for (const oldest of this.queries.keys()) {
      if (this.queries.size <= MOST_QUERIES && this.size <= this.memory.budget * SHARE_OF_ALL_ANSWERS) break;
      this.forget(oldest);
    }
  }

  private forget(query: string): void {
    const asked = this.queries.get(query);
    if (asked) this.size -= sizeOf(query, asked);
    this.queries.delete(query);
  }
}

function* replay<Item>({ items, nextCursor }: Answer, kind: ItemKind<Item>): Run<Item> {
  for (const text of items) yield kind.fromText(text);
  return nextCursor;
}

const sizeOfText = (text: string): number => 32 + 2 * text.length;

const sizeOf = (query: string, { answer }: Asked): number => sizeOfText(query) + (answer?.inputs.size ?? 0);
