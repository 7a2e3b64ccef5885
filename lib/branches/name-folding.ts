// Where each ref is a file, two names are the same ref if the file system takes them for the same path.
import { type Bytes, decodeText, encodeText, isAscii } from '../base/bytes';
import { RefDirectories } from '../refs/ref-directories';
import type { Repository } from '../repository/repository';
import { asBoolean } from '../setup/config';
import { exists } from '../system/files';

/** Gives the same result for all the spellings of one file. */
export type Fold = (name: Bytes) => Bytes;

const compose: Fold = (name) => (isAscii(name) ? name : encodeText(decodeText(name).normalize('NFC')));

/** File systems differ over letters such as `ß`. This unites all that any of them does, which errs towards keeping. */
const composeAndIgnoreCase: Fold = (name) =>
  isAscii(name)
    ? name.toLowerCase()
    : encodeText(decodeText(name).normalize('NFD').toLowerCase().toUpperCase().toLowerCase().normalize('NFC'));

export function foldingOf({ layout, config }: Repository): Fold {
  if (layout.refStorage.format !== 'files') return (name) => name;
  // Git sets core.ignoreCase when it makes a repository, so the key is out of date in a copy from another system.
  if (config.get('core.ignorecase', asBoolean) || exists(`${new RefDirectories(layout).shared}/REFS/HEADS`))
    return composeAndIgnoreCase;
  return config.get('core.precomposeunicode', asBoolean) ? compose : (name) => name;
}
