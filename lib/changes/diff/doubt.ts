// Every answer here is Git's, or carries a doubt. Where Git may go several ways, code asks `choose` for one of them and
// carries on as if it were sure. `settle` runs that code for each way, so a doubt is raised only if the answers differ.
import type { Bytes } from '../../base/bytes';
import { messageOf, toFailure } from '../../base/failures';
import type { Path } from '../../base/tree-path';

export class Doubt {
  /** `why` is a clause for a warning. */
  constructor(
    readonly cause:
      'missing-object' | 'shallow' | 'limit' | 'close-rename' | 'merge-driver' | 'history' | 'repeated-lines',
    readonly why: Bytes,
  ) {}
}

/** With a doubt, the value is only the likeliest. */
export interface Answer<Value> {
  value: Value;
  doubt?: Doubt | undefined;
}

/** What Git may do, the likeliest first. The doubt counts only if there are several options. */
export interface Ways<Option> {
  options: Option[];
  doubt?: Doubt | undefined;
}

/** Within one run, the same `ways` object always gives the same option. */
export type Choose = <Option>(ways: Ways<Option>) => Option;

const MOST_RUNS = 1000;

export const closeCall = (path: Path): Doubt => new Doubt('close-rename', `'${path}' may have been moved`);

export const tooHard = (path: Path): Doubt =>
  new Doubt('limit', `'${path}' is too large or too repetitive to compare as Git would`);

export const isLack = (doubt: unknown): boolean => doubt instanceof Doubt && doubt.cause === 'missing-object';

/** `ask` must pass the same `Ways` objects from run to run. The first run takes the likeliest of each. */
export function settle<Value extends string | boolean>(ask: (choose: Choose) => Value): Answer<Value> {
  const forks: { ways: Ways<unknown>; taken: number }[] = [];
  const choose: Choose = (ways) => {
    const fork = forks.find((each) => each.ways === ways);
    if (!fork && ways.options.length > 1) forks.push({ ways, taken: 0 });
    return ways.options[fork?.taken ?? 0];
  };
  const value = ask(choose);
  for (let runs = 0, last; (last = forks.at(-1));)
    if (++last.taken === last.ways.options.length) forks.pop();
    else if (++runs > MOST_RUNS || ask(choose) !== value) return { value, doubt: last.ways.doubt };
  return { value };
}

/** An object that a partial clone lacks, or input past a limit, puts one answer in doubt and spares the others. */
export function attempt<Result>(action: () => Result): Result | Doubt {
  try {
    return action();
  } catch (error) {
    const { code } = toFailure(error);
    if (code !== 'MISSING_OBJECT' && code !== 'LIMIT_EXCEEDED') throw error;
    return new Doubt(code === 'MISSING_OBJECT' ? 'missing-object' : 'limit', messageOf(error));
  }
}
