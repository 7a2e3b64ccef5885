// Ending iterations that the caller does not run to their end.
import type { AsyncUsing, Using } from './helper-types';

const abandoned = new FinalizationRegistry<() => void>((release) => {
  release();
});

interface Frame {
  leave(): void;
  /** An unused buffer, which stands for the memory that the generator keeps alive on another thread. */
  ballast?: ArrayBuffer;
}

/**
 * A generator that is dropped half way never runs its `finally` block. To make up for that, the generator keeps this
 * function's result in a local variable. If the result is garbage-collected before `leave` is called, `release` runs.
 */
export function watchFrame(release: () => void): Frame {
  const frame: Frame = { leave: () => void abandoned.unregister(release) };
  abandoned.register(frame, release, release);
  return frame;
}

/** Makes a generator work with `using`. Only newer runtimes do that themselves. */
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
