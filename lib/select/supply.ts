// Where a selector gets its refs from.
import type { Bytes } from '../base/bytes';
import { fixedCursor } from '../refs/fixed-cursor';
import { MergedCursor } from '../refs/merged-cursor';
import { exactly, type NameRange, union } from '../refs/name-range';
import type { Prefetch } from '../refs/read-ahead-cursor';
import { Ref, type RefCursor } from '../refs/ref';
import { workOutsideBranches } from '../repository/local-work';
import type { Repository } from '../repository/repository';
import { rangesToRead } from './ranges';
import type { Selection } from './selection';

export interface Supply {
  /** The names to read. */
  ranges: NameRange[];
  cursor: (warn: (message: Bytes) => void, prefetch: Prefetch | undefined) => RefCursor;
}

export function supplyFor(selection: Selection, repository: Repository): Supply {
  const stored: Supply = {
    ranges: rangesToRead(selection, repository),
    cursor: (warn, prefetch) => repository.refs.cursor(warn, prefetch),
  };
  return selection.localWork ? withLocalWork(stored, repository) : stored;
}

function withLocalWork(stored: Supply, repository: Repository): Supply {
  const others = workOutsideBranches(repository).map(({ name, id }) => {
    const ref = new Ref(repository.layout.hash);
    ref.setName(name);
    ref.id.set(id);
    return ref;
  });
  return {
    ranges: union([...stored.ranges, ...others.map(({ name }) => exactly(name))]),
    cursor: (warn) => new MergedCursor([stored.cursor(warn, undefined), fixedCursor(others.length, (i) => others[i])]),
  };
}
