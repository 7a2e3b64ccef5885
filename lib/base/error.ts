/** What went wrong. Codes are stable; messages are for people. */
export type ErrorCode =
  | 'NOT_A_REPOSITORY'
  | 'UNSAFE_REPOSITORY'
  | 'UNSUPPORTED_REPOSITORY'
  | 'BAD_CONFIG'
  | 'BAD_OPTION'
  | 'BAD_FORMAT'
  | 'BAD_REVISION'
  | 'BAD_DATE'
  | 'BAD_CURSOR'
  | 'MISSING_OBJECT'
  | 'DAMAGED_FILE'
  | 'LIMIT_EXCEEDED'
  | 'IO_ERROR'
  | 'CLOSED';

export class RefsiftError extends Error {
  override readonly name: string = 'RefsiftError';
  readonly code: ErrorCode;
  /** The option at fault, as the caller wrote it, such as `noMerged`. Absent if no option is to blame. */
  declare readonly option?: string;
  /** If `releases: true` finds no main series, the prefixes to choose from. */
  declare readonly candidates?: string[];

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

// A program can hold several copies of the class: by `import` and by `require`, from each entry point, or in a bundle.
const BRAND = Symbol.for('refsift.error');
Object.defineProperty(RefsiftError.prototype, BRAND, { value: true });
Object.defineProperty(RefsiftError, Symbol.hasInstance, {
  value(this: object, candidate: unknown): boolean {
    return this === RefsiftError
      ? BRAND in Object(candidate)
      : Function.prototype[Symbol.hasInstance].call(this, candidate);
  },
});
