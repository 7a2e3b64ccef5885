import type { Bytes } from '../base/bytes';
import { fatal } from '../base/failures';
import { IdSet } from '../base/id-set';
import { type HashAlgorithm, type ObjectId, parseId, toHex } from '../base/object-id';
import type { ObjectStore } from './object-store';
import { ObjectType, typeFromName } from './object-type';

const DEPTH_AT_WHICH_TO_SUSPECT_A_CYCLE = 8;

export interface Tag {
  target: ObjectId;
  /** As the tag claims it. */
  targetType: ObjectType;
  name: Bytes;
  /** 0 without a tagger. */
  date: number;
}

export function parseTag(text: Bytes, hash: HashAlgorithm): Tag | undefined {
  const match = /^object ([^\n]*)\ntype ([^\n]*)\ntag ([^\n]*)\n(?:tagger [^>]*>\s*(\d+))?/.exec(text);
  if (!match) return undefined;
  const [target, targetType] = [parseId(match[1], hash), typeFromName(match[2])];
  return target && targetType ? { target, targetType, name: match[3], date: Number(match[4] || 0) } : undefined;
}

export function readTag(objects: ObjectStore, id: ObjectId): Tag | undefined {
  const object = objects.read(id);
  return object?.type === ObjectType.Tag ? parseTag(object.content.toString('latin1'), objects.hash) : undefined;
}

/**
 * The tags that lead on from `id`, outermost first; undefined if one cannot be read. Only the last can have a target
 * that is missing, or that is not of the type it claims.
 */
export function tagChain(objects: ObjectStore, id: ObjectId): Tag[] | undefined {
  const chain: Tag[] = [];
  let seen: IdSet | undefined;
  for (let current = id; objects.typeOf(current) === ObjectType.Tag;) {
    const tag = readTag(objects, current);
    if (!tag) return undefined;
    if (chain.push(tag) > DEPTH_AT_WHICH_TO_SUSPECT_A_CYCLE) {
      seen ??= new IdSet(id.length);
      if (seen.indexOf(current) >= 0) throw fatal('DAMAGED_FILE', `tag ${toHex(current)} leads back to itself`);
      seen.add(current);
    }
    if (tag.targetType !== ObjectType.Tag) break;
    current = tag.target;
  }
  return chain;
}

/** Whether the tag's target exists, and is not of the type that the tag claims. */
export function liesAboutTarget(objects: ObjectStore, { target, targetType }: Tag): boolean {
  const type = objects.typeOf(target);
  return type !== targetType && type !== ObjectType.Missing;
}

/** What `id` finally leads to, which is itself unless it is a tag, and may be missing. A tag that lies leads nowhere. */
export function peel(objects: ObjectStore, id: ObjectId): ObjectId | undefined {
  const chain = tagChain(objects, id);
  const last = chain?.at(-1);
  if (!last) return chain && id;
  return liesAboutTarget(objects, last) ? undefined : last.target;
}
