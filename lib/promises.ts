import type { AsyncUsing, Path } from './api/helper-types';
import { readManyOpening, readOpening } from './api/opening';
import { RefSource, Repository } from './api/promise-types';
import { RemoteRepository, RemoteSource } from './api/threads/remote-source';
import type { DefaultField, OpenManyOptions, OpenOptions } from './api/types';

export type * from './api/types';
export type { Abortable, RefSource, Repository } from './api/promise-types';
export { toBytes } from './api/to-bytes';
export { type ErrorCode, RefsiftError } from './base/error';

/**
 * Opens the repository at or above `path`. Its queries run on worker threads.
 * @example for await (const { refname } of (await openRepository('.')).refs({ signal })) console.log(refname);
 */
export async function openRepository(path: Path = '.', options?: OpenOptions): Promise<Repository & AsyncUsing> {
  const repository = new RemoteRepository(...readOpening(path, options));
  await repository.verify();
  return repository;
}

/** Queries every repository that the globs match as one, like `--repos`. */
export async function openRepositories(
  globs: Path | readonly Path[],
  options?: OpenManyOptions,
): Promise<RefSource<DefaultField | 'repository'> & AsyncUsing> {
  const source = new RemoteSource<DefaultField | 'repository'>(...readManyOpening(globs, options));
  await source.verify();
  return source;
}
