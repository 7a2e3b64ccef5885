// The library's public types. They are a promise to users, and so name nothing internal.
import type { RefsiftError } from '../base/error';

type OneOrMany = string | readonly string[];

export interface OpenOptions {
  /** The environment to honour, as Git would. By default `process.env`, without `GIT_DIR` and its relatives. */
  env?: Record<string, string | undefined>;
  /** Config values, as from `git -c`. */
  config?: Record<string, string | number | boolean | readonly string[]>;
  /** Whether to use the reachability cache. By default it is used. */
  cache?: boolean;
  /** Receives what the CLI would print as `warning:` or `error:` without stopping. */
  onWarning?: (message: string) => void;
  /** Called often during long work. */
  onProgress?: (task: string, done: number, total?: number) => void;
}

export interface OpenManyOptions extends OpenOptions {
  /** Where the globs start from. */
  cwd?: string;
  /** Told of each repository that cannot be listed. Without it, the first such error is thrown after the rest are. */
  onError?: (path: string, error: RefsiftError) => void;
}

/** @example { key: 'behind:main', operator: '>', value: 100 } */
export type Condition =
  | { key: string; operator: '=' | '!=' | '<' | '<=' | '>' | '>='; value: string | number | boolean | Date }
  | { key: string; operator: '~' | '!~'; value: string };

/** Each option means what the CLI flag of the same name means. */
export interface Query {
  /** `refs` is `refsift list`. The others are `branch`, `branch -r`, `branch -a` and `tag`. */
  view?: 'refs' | 'branches' | 'remotes' | 'all-branches' | 'tags';
  patterns?: OneOrMany;
  exclude?: OneOrMany;
  ignoreCase?: boolean;
  includeRootRefs?: boolean;
  startAfter?: string;
  namespace?: string;
  excludeHidden?: 'fetch' | 'receive' | 'uploadpack';
  pointsAt?: OneOrMany;
  contains?: OneOrMany;
  noContains?: OneOrMany;
  merged?: OneOrMany;
  noMerged?: OneOrMany;
  landed?: OneOrMany;
  noLanded?: OneOrMany;
  containsChange?: OneOrMany;
  noContainsChange?: OneOrMany;
  since?: string | Date;
  until?: string | Date;
  gone?: boolean;
  caseClones?: boolean;
  skipBroken?: boolean;
  author?: OneOrMany;
  forked?: OneOrMany;
  /** All must hold. A string is as for `--where`. */
  where?: string | Condition | readonly (string | Condition)[];
  /** As on the command line, the last key counts most. */
  sort?: OneOrMany;
  count?: number;
}

export interface PageOptions {
  pageSize: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null | undefined;
}

export interface FormatOptions {
  quote?: 'shell' | 'perl' | 'python' | 'tcl';
  color?: boolean;
  omitEmpty?: boolean;
}

export interface RenderOptions extends FormatOptions, Partial<PageOptions> {
  /** Without it, the output is Git's text. */
  output?: 'json' | 'jsonl' | 'csv' | 'markdown' | 'table';
  fields?: readonly string[];
  format?: string;
  /** `-z`. */
  nulTerminated?: boolean;
  /** For branches: 1 is `-v`, and 2 is `-vv`. */
  verbose?: number;
  abbrev?: number;
  /** For tags: `-n`. */
  lines?: number;
  /** For branches and tags: a `--column` style. */
  column?: string;
}

export interface Divergence {
  ahead: number;
  behind: number;
}

type Tracking = `${'upstream' | 'push'}:${'' | 'nobracket,'}track${string}` | `ahead-behind:${string}`;
type Counted =
  'objectsize' | 'objectsize:disk' | 'numparent' | 'raw:size' | 'contents:size' | `${'ahead' | 'behind'}:${string}`;
type AlwaysText = 'refname' | `refname:${string}` | 'objectname' | `objectname:${string}` | 'objecttype' | 'repository';

/** The type of a field's value. It is null where the field does not apply. */
export type FieldValue<Atom extends string = string> = string extends Atom
  ? string | number | boolean | Divergence | null
  : Atom extends AlwaysText
    ? string
    : Atom extends 'HEAD' | `is-base:${string}`
      ? boolean
      : Atom extends 'prerelease'
        ? boolean | null
        : Atom extends Counted | `*${Counted}`
          ? number | null
          : Atom extends Tracking | `*${Tracking}`
            ? Divergence | null
            : string | null;

type Split<Field extends string> = Field extends `${infer Name}=${infer Atom}`
  ? Name extends `${string}:${string}`
    ? [Field, Field]
    : [Name, Atom]
  : [Field, Field];

/** A ref, with one property for each `[name=]atom` asked for. */
export type RefRecord<Field extends string = DefaultField> = { [F in Field as Split<F>[0]]: FieldValue<Split<F>[1]> };

export type DefaultField = 'refname' | 'objectname' | 'objecttype' | 'creatordate' | 'subject';

export interface Page<Field extends string = DefaultField> {
  refs: RefRecord<Field>[];
  /** Null after the last page. */
  nextCursor: string | null;
}

export interface RefSource<Default extends string = DefaultField> {
  /**
   * The refs that the query selects, read as they are asked for.
   * @example for (const { refname } of repo.refs({ contains: 'v2.0', patterns: 'refs/tags' })) console.log(refname);
   */
  refs<const Field extends string = Default>(
    query?: Query & { fields?: readonly Field[] },
  ): IterableIterator<RefRecord<Field>>;
  /**
   * One page of them.
   * @example const { refs, nextCursor } = repo.page({ sort: '-creatordate', pageSize: 50, cursor });
   */
  page<const Field extends string = Default>(query: Query & PageOptions & { fields?: readonly Field[] }): Page<Field>;
  /**
   * One string for each ref, from a `--format` template.
   * @example const lines = [...repo.format('%(refname:short) %(upstream:track)', { view: 'branches' })];
   */
  format(template: string, query?: Query & FormatOptions): IterableIterator<string>;
  /**
   * The bytes that the CLI would print, in chunks. The generator returns the next page's cursor.
   * @example Readable.from(repo.render({ output: 'csv' })).pipe(response);
   */
  render(query?: Query & RenderOptions): Generator<Uint8Array, string | null>;
  /** Ends unfinished iterations, which are all that holds files open. Later calls fail with `CLOSED`. */
  close(): void;
}

export interface Alternate {
  path: string;
  /** The object directory that names it; null if the environment does. */
  namedBy: string | null;
  state: 'ok' | 'missing' | 'repeated' | 'too-deep';
}

export interface CacheStatus {
  directory: string;
  maxSize: number;
  /** The most recently used first. A damaged one has no commits. */
  entries: { root: string; commits: number; size: number; lastUsed: Date }[];
}

export interface Repository extends RefSource {
  /** Whether a ref is stored under this full name. */
  exists(name: string, options?: { namespace?: string }): boolean;
  /** Null when HEAD is detached. */
  currentBranch(): string | null;
  alternates(options?: { recursive?: boolean }): Alternate[];
  /** The ids that `git receive-pack` would advertise as `.have`. */
  alternateTips(): string[];
  readonly cache: {
    status(): CacheStatus;
    /** Returns how many commits were added. */
    build(): number;
    clear(): void;
  };
}
