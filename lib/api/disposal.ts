// Ending iterations that the caller does not run to their end.
import type { AsyncUsing, Using } from './helper-types';

const abandoned = new FinalizationRegistry<() => void>((release) => {
  release();
});

interface Frame {
  leave(): void;
  /** Memory that is never touched. It makes the collector feel what the generator keeps alive on another thread. */
  ballast?: ArrayBuffer;
}

/** Calls `release` if the generator that holds the result in a variable is collected before it has called `leave`. */
export function watchFrame(release: () => void): Frame {
  const frame: Frame = { leave: () => void abandoned.unregister(release) };
  abandoned.register(frame, release, release);
  return frame;
}

/** For `using`, which generators have only in newer runtimes. */
export const disposable = <Iterator extends Generator<unknown, null | string>>(iterator: Iterator): Iterator & Using =>
  Object.assign(iterator, { [Symbol.dispose]: () => void iterator.return(null) });

export const asyncDisposable = <Iterator extends AsyncGenerator<unknown, null | string>>(
  iterator: Iterator,
): Iterator & AsyncUsing =>
  Object.assign(iterator, {
    [Symbol.dispose]: () => void iterator.return(null),
    [Symbol.asyncDispose]: async () => {
      await iterator.return(null);
    },
  });
