import type { Bytes } from '../base/bytes';
import { damaged, fatal, messageOf, toFailure } from '../base/failures';
import { type ObjectId, toHex } from '../base/object-id';
import { ObjectType, TYPE_NAMES } from '../objects/object-type';
import type { Host } from '../system/host';

/** What a partial clone turns out to lack. That makes an answer "no", which one warning explains. */
export class Lacks {
  private first: Bytes | undefined;
  private hasWarned = false;

  constructor(private readonly host: Host) {}

  /** Undefined if the action needs a missing object. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (toFailure(error).code !== 'MISSING_OBJECT') throw error;
      this.first ??= messageOf(error);
      return undefined;
    }
  }

  /** To be called with each answer of "no". */
  explain(): void {
    if (this.hasWarned || this.first === undefined) return;
    this.hasWarned = true;
    this.host.report('warning', `${this.first}; work that cannot be compared counts as not landed`);
  }
}

export function requireType(id: ObjectId, actual: ObjectType, expected: ObjectType): void {
  const name = `${TYPE_NAMES[expected]} ${toHex(id)}`;
  if (actual === ObjectType.Missing) throw fatal('MISSING_OBJECT', `this clone lacks ${name}`);
  if (actual !== expected) throw damaged(name, `it is a ${TYPE_NAMES[actual]}`);
}
