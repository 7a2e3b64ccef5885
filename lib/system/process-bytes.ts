// Node decodes arguments and variables as UTF-8 and loses what is not. On Linux, /proc still has the bytes.
import { afterPrefix, type Bytes, utf8Bytes } from '../base/bytes';
import { readOptional } from './obstacles';

const REPLACEMENT_CHARACTER = '\ufffd';

const wordsOf = (file: string): Bytes[] | undefined => readOptional(`/proc/self/${file}`)?.split('\0').slice(0, -1);

export function commandLineArguments(): Bytes[] {
  const decoded = process.argv.slice(2);
  const isLossy = decoded.some((word) => word.includes(REPLACEMENT_CHARACTER));
  const raw = (isLossy && wordsOf('cmdline')) || [];
  return decoded.map(
    (word, i) => (word.includes(REPLACEMENT_CHARACTER) ? raw.at(i - decoded.length) : undefined) ?? utf8Bytes(word),
  );
}

/** An empty `TZ` means UTC and a missing one means the machine's zone. Bun reads both as undefined, but lists the first. */
const isEmptyTimeZone = (name: string): boolean =>
  name === 'TZ' && Object.prototype.propertyIsEnumerable.call(process.env, name);

export function environmentVariable(name: string): Bytes | undefined {
  const decoded = process.env[name] ?? (isEmptyTimeZone(name) ? '' : undefined);
  if (!decoded?.includes(REPLACEMENT_CHARACTER)) return decoded && utf8Bytes(decoded);
  return wordsOf('environ')?.flatMap((entry) => afterPrefix(entry, `${name}=`) ?? [])[0] ?? utf8Bytes(decoded);
}
