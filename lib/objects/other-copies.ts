// When one copy of an object is damaged, another pack or a loose file may hold a sound copy of it, or of its delta base.
import { quietly } from '../base/failures';
import type { ObjectId } from '../base/object-id';
import { inMemory, type ObjectLocation, type StoredObject } from './object-type';
import { PackedObject } from './packs/pack';

export type Question<T> = (location: ObjectLocation) => T;
type CopiesOf = (id: ObjectId) => ObjectLocation[];

/** The answer is wrapped because it may itself be undefined. `damage` is why the first copy failed. */
export function askOtherCopies<T>(
  id: ObjectId,
  question: Question<T>,
  copiesOf: CopiesOf,
  damage: unknown,
): [answer: T] | undefined {
  const copies = copiesOf(id);
  const answer = firstAnswer(copies, question);
  const rebuilt = answer ? undefined : rebuildAny(copies, copiesOf);
  const fail = (): never => {
    throw damage;
  };
  return rebuilt ? [question({ ...inMemory(rebuilt), diskSize: fail, deltaBase: fail })] : answer;
}

function firstAnswer<T>(copies: ObjectLocation[], question: Question<T>): [T] | undefined {
  for (const copy of copies) {
    const answer = quietly((): [T] => [question(copy)]);
    if (answer) return answer;
  }
  return undefined;
}

function rebuildAny(copies: ObjectLocation[], copiesOf: CopiesOf): StoredObject | undefined {
  for (const { pack, position } of copies.filter((copy) => copy instanceof PackedObject)) {
    // The pack's own copies of the bases have failed already, and trying each again would take quadratic time.
    const isElsewhere = (copy: ObjectLocation): boolean => !(copy instanceof PackedObject && copy.pack === pack);
    const readBase = (base: ObjectId): StoredObject | undefined =>
      firstAnswer(copiesOf(base).filter(isElsewhere), (copy) => copy.read())?.[0];
    const rebuilt = quietly(() => pack.rebuild(position, readBase));
    if (rebuilt) return rebuilt;
  }
  return undefined;
}
