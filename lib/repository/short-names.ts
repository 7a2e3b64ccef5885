// Shortens ref names and ids for people to read: `refs/heads/main` to `main`, and an id to its first digits.
import { afterPrefix, type Bytes } from '../base/bytes';
import { type ObjectId, toHex } from '../base/object-id';
import { BEYOND } from '../refs/name-range';
import type { RefStore } from '../refs/ref-store';
import { RULES } from './name-rules';
import type { Repository } from './repository';

const SHORTEST_AUTOMATIC_ABBREVIATION = 7;

/**
 * Gives a ref's shortest name that is not ambiguous. With `core.warnAmbiguousRefs` off, a name may be ambiguous as long
 * as Git would resolve it to this ref.
 */
export function nameShortener({ refs, settings }: Repository): (name: Bytes) => Bytes {
  // A stretch of names that are known to have no rival. Names come in order, so the next name is usually in it too.
  let clear = { from: '', to: '', prefixLength: 0 };
  return (name) => {
    if (name >= clear.from && name < clear.to && !clear.to.startsWith(name) && !name.endsWith('/HEAD'))
      return name.slice(clear.prefixLength);
    for (let rule = RULES.length - 1; rule > 0; rule--) {
      const { prefix, suffix } = RULES[rule];
      if (!name.startsWith(prefix) || !name.endsWith(suffix) || name.length < prefix.length + suffix.length) continue;
      const short = name.slice(prefix.length, name.length - suffix.length);
      const rivals = RULES.filter((_, other) => other < rule || (other > rule && settings.warnsOfAmbiguity));
      if (rivals.some((rival) => refs.exists(rival.prefix + short + rival.suffix))) continue;
      if (!suffix && name > clear.from)
        clear = { from: name, to: endOfClearStretch(refs, prefix, short), prefixLength: prefix.length };
      return short;
    }
    return name;
  };
}

/** The first name from `prefix + short` on that may have a rival, or that another rule would shorten. */
function endOfClearStretch(refs: RefStore, prefix: Bytes, short: Bytes): Bytes {
  const ends = RULES.map((rule) => {
    if (rule.prefix === prefix && !rule.suffix) return `${prefix.slice(0, -1)}0`;
    const next = afterPrefix(refs.firstPossibleName(rule.prefix + short), rule.prefix);
    return prefix + (next ?? BEYOND);
  });
  const narrower = RULES.map((rule) => rule.prefix).filter(
    (other) => other.startsWith(prefix) && other.length > prefix.length,
  );
  const name = prefix + short;
  if (narrower.some((other) => name.startsWith(other))) return name;
  return [...ends, ...narrower.filter((other) => other > name)].sort()[0];
}

/** Tells how many digits of an id to show: at least `least`, and as many more as keep it unique. */
export function abbreviationLength(
  repository: Repository,
  least = repository.settings.abbreviation,
): (id: ObjectId) => number {
  const { hexLength } = repository.layout.hash;
  let length = least;
  return (id) => {
    // Among n objects a collision is likely within twice the bits of n, and a digit holds four bits.
    length ??= Math.max(
      SHORTEST_AUTOMATIC_ABBREVIATION,
      Math.ceil((32 - Math.clz32(repository.objects.packedCount())) / 2),
    );
    return length >= hexLength ? hexLength : Math.max(length, repository.objects.longestSharedPrefix(id, length) + 1);
  };
}

export function abbreviator(repository: Repository, least?: number): (id: ObjectId) => Bytes {
  const lengthOf = abbreviationLength(repository, least);
  return (id) => toHex(id).slice(0, lengthOf(id));
}
