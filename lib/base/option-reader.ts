// Reads the options that a caller gives the library. Callers may be untyped, so every value is checked.
import { type Bytes, encodeText } from './bytes';
import { fatal } from './failures';

/** `name` is an option, or words such as `the path` for an argument that has no name. */
export const badOption = (name: string, expected: string): Error =>
  blame(name.includes(' ') ? undefined : name, `${name} must be ${expected}`);

const blame = (option: string | undefined, message: string): Error =>
  Object.assign(fatal('BAD_OPTION', encodeText(message)), option === undefined ? {} : { option });

export function textArgument(name: string, value: unknown): Bytes {
  if (typeof value !== 'string') throw badOption(name, 'a string');
  return encodeText(value);
}

/** Unlike `instanceof`, this also accepts a Date from another realm, such as a Jest test's. */
export const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === '[object Date]';

export const dateText = (date: Date): Bytes => date.toJSON() || 'Invalid Date';

/**
 * Checks each option as it is read. `finish` refuses any option that was never read, so a misspelt filter is an error.
 */
export class OptionReader {
  private readonly unread: Map<string, unknown>;

  constructor(options: unknown = {}, name = 'the options') {
    if (typeof options !== 'object' || options === null || Array.isArray(options)) throw badOption(name, 'an object');
    this.unread = new Map(Object.entries(options));
  }

  take(name: string): unknown {
    const value = this.unread.get(name) ?? undefined;
    this.unread.delete(name);
    return value;
  }

  text(name: string): Bytes | undefined {
    const value = this.take(name);
    return value === undefined ? undefined : textArgument(name, value);
  }

  list(name: string): Bytes[] {
    const given = this.take(name);
    return given === undefined ? [] : [given].flat().map((value: unknown) => textArgument(name, value));
  }

  flag(name: string): boolean | undefined {
    const value = this.take(name);
    if (value !== undefined && typeof value !== 'boolean') throw badOption(name, 'true or false');
    return value;
  }

  integer(name: string, least = 0): number | undefined {
    const value = this.take(name);
    if (value === undefined || (typeof value === 'number' && Number.isSafeInteger(value) && value >= least))
      return value;
    throw badOption(name, `a whole number of at least ${least}`);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.take(name);
    const choice = choices.find((candidate) => candidate === value);
    if (value !== undefined && !choice) throw badOption(name, `one of ${choices.join(', ')}`);
    return choice;
  }

  finish(): void {
    for (const [name, value] of this.unread) if (value !== undefined) throw blame(name, `unknown option '${name}'`);
  }
}
