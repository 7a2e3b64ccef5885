// What a short name such as `main` may stand for.
import type { Bytes } from '../base/bytes';
import type { ObjectId } from '../base/object-id';
import { BROKEN, SYMBOLIC } from '../refs/ref';
import type { RefStore } from '../refs/ref-store';
import type { Host } from '../system/host';
import type { Settings } from './settings';

/** What a short name is tried as, in order. */
export const RULES = [
  { prefix: '', suffix: '' },
  { prefix: 'refs/', suffix: '' },
  { prefix: 'refs/tags/', suffix: '' },
  { prefix: 'refs/heads/', suffix: '' },
  { prefix: 'refs/remotes/', suffix: '' },
  { prefix: 'refs/remotes/', suffix: '/HEAD' },
];

/** As much of a repository as names depend on. */
export interface NameContext {
  host: Host;
  settings: Settings;
  refs: RefStore;
  allRefs: RefStore;
}

export interface NamedRef {
  /** As a rule spelled it. */
  name: Bytes;
  /** After following symbolic refs. */
  target: Bytes;
  id: ObjectId;
}

/** The refs that a short name may mean, best first. A name that the namespace lacks is looked for outside it. */
export function expandName({ refs, allRefs, host, settings }: NameContext, short: Bytes): NamedRef[] {
  const found: NamedRef[] = [];
  for (const store of new Set([refs, allRefs])) {
    for (const { prefix, suffix } of RULES) {
      const name = prefix + short + suffix;
      const { name: target, id, flags } = store.resolve(name);
      if (id && target !== undefined) found.push({ name, target, id });
      else if (flags & SYMBOLIC && name !== 'HEAD') host.report('warning', `ignoring dangling symref ${name}`);
      else if (flags & BROKEN && name.includes('/')) host.report('warning', `ignoring broken ref ${name}`);
      if (found.length > 0 && !settings.warnsOfAmbiguity) break;
    }
    if (found.length > 0) break;
  }
  return found;
}
