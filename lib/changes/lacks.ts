import type { Bytes } from '../base/bytes';
import { damaged, fatal, messageOf, toFailure } from '../base/failures';
import { type ObjectId, toHex } from '../base/object-id';
import { ObjectType, TYPE_NAMES } from '../objects/object-type';
import type { Host } from '../system/host';

/** The objects that a partial clone turns out to lack. They put answers in doubt, and one warning says so. */
export class Lacks {
  private first: Bytes | undefined;
  private hasWarned = false;

  constructor(private readonly host: Host) {}

  /** Returns undefined if the action needs a missing object. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (toFailure(error).code !== 'MISSING_OBJECT') throw error;
      this.first ??= messageOf(error);
      return undefined;
    }
  }

  /** Call this with each answer that a missing object may have changed. It warns if any object was missing. */
  explain(consequence = 'work that cannot be compared counts as not landed'): void {
    if (this.hasWarned || this.first === undefined) return;
    this.hasWarned = true;
    this.host.report('warning', `${this.first}; ${consequence}`);
  }
}

export function requireType(id: ObjectId, actual: ObjectType, expected: ObjectType): void {
  if (actual === expected) return;
  const name = `${TYPE_NAMES[expected]} ${toHex(id)}`;
  if (actual === ObjectType.Missing) throw fatal('MISSING_OBJECT', `this clone lacks ${name}`);
  throw damaged(name, `it is a ${TYPE_NAMES[actual]}`);
}
