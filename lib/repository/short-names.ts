// Between full names or ids and the short ones that people type.
import type { Bytes } from '../../format/bytes';
import { type ObjectId, toHex } from '../base/object-id';
import { BROKEN, SYMBOLIC } from '../refs/ref';
import type { Repository } from './repository';

const SHORTEST_AUTOMATIC_ABBREVIATION = 7;

/** What a short name is tried as, in order. */
const RULES = [
  { prefix: '', suffix: '' },
  { prefix: 'refs/', suffix: '' },
  { prefix: 'refs/tags/', suffix: '' },
  { prefix: 'refs/heads/', suffix: '' },
  { prefix: 'refs/remotes/', suffix: '' },
  { prefix: 'refs/remotes/', suffix: '/HEAD' },
];

export interface NamedRef {
  /** As a rule spelled it. */
  name: Bytes;
  /** After following symbolic refs. */
  target: Bytes;
  id: ObjectId;
}

/** The refs that a short name may mean, best first. A name that the namespace lacks is looked for outside it. */
export function expandName({ refs, allRefs, host, settings }: Repository, short: Bytes): NamedRef[] {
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

/** The shortest form that still means this ref. Without `core.warnAmbiguousRefs` it need only win over the others. */
export function shortenName({ refs, settings }: Repository, name: Bytes): Bytes {
  for (let rule = RULES.length - 1; rule > 0; rule--) {
    const { prefix, suffix } = RULES[rule];
    if (!name.startsWith(prefix) || !name.endsWith(suffix) || name.length < prefix.length + suffix.length) continue;
    const short = name.slice(prefix.length, name.length - suffix.length);
    const rivals = settings.warnsOfAmbiguity ? RULES.length : rule;
    let rival = 0;
    while (rival < rivals && (rival === rule || !refs.exists(RULES[rival].prefix + short + RULES[rival].suffix)))
      rival++;
    if (rival === rivals) return short;
  }
  return name;
}

/** Abbreviates ids to at least `least` digits, and to as many more as keep them unique. */
export function abbreviator(repository: Repository, least = repository.settings.abbreviation): (id: ObjectId) => Bytes {
  let length = least;
  return (id) => {
    // Among n objects a collision is likely within twice the bits of n, and a digit holds four bits.
    length ??= Math.max(
      SHORTEST_AUTOMATIC_ABBREVIATION,
      Math.ceil((32 - Math.clz32(repository.objects.packedCount())) / 2),
    );
    const hex = toHex(id);
    return length >= hex.length ? hex : hex.slice(0, Math.max(length, repository.objects.longestSharedPrefix(id) + 1));
  };
}
