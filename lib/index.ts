import { libraryContext, optionOfType } from './api/library-context';
import { badOption, OptionReader, textArgument } from './api/options';
import { RefSource as OpenRefSource } from './api/ref-source';
import { RepositoryHandle } from './api/repository-handle';
import type { DefaultField, OpenManyOptions, OpenOptions, RefSource, Repository } from './api/types';
import { encodeText, toBuffer } from './base/bytes';
import { toFailure } from './base/failures';

export type * from './api/types';
export { type ErrorCode, RefsiftError } from './base/error';

/**
 * Opens the repository at or above `path`.
 * @example const [newest] = openRepository('.').refs({ patterns: 'refs/tags', sort: '-creatordate', count: 1 });
 */
export function openRepository(path = '.', options?: OpenOptions): Repository {
  return opening(options, (reader) => new RepositoryHandle(libraryContext(textArgument('the path', path), reader)));
}

/**
 * Queries every repository that the globs match as one, like `--repos`.
 * @example for (const ref of openRepositories('services/*').refs({ gone: true })) console.log(ref.repository, ref.refname);
 */
export function openRepositories(
  globs: string | readonly string[],
  options?: OpenManyOptions,
): RefSource<DefaultField | 'repository'> {
  return opening(options, (reader) => {
    const patterns = [globs].flat().map((glob) => textArgument('a glob', glob));
    if (patterns.length === 0 || patterns.includes('')) throw badOption('the globs', 'one or more paths or patterns');
    const onError = optionOfType(reader, 'onError', 'function') as OpenManyOptions['onError'];
    return new OpenRefSource(libraryContext(reader.text('cwd') ?? '.', reader), patterns, onError);
  });
}

/**
 * The original bytes of a name or message that was not UTF-8. In strings, each stray byte 0xNN stands as U+EFNN.
 * @example toBytes('caf\uefe9'); // 63 61 66 e9
 */
export function toBytes(text: string): Uint8Array {
  return toBuffer(encodeText(text));
}

function opening<T>(options: unknown, open: (reader: OptionReader) => T): T {
  try {
    const reader = new OptionReader(options);
    const opened = open(reader);
    reader.finish();
    return opened;
  } catch (error) {
    throw toFailure(error);
  }
}
