// The library's public types. They are a promise to users, and so name nothing internal.
import type { RefsiftError } from '../base/error';
import type { Checked, CheckedFields, Path, Split, Using } from './helper-types';

type OneOrMany = string | readonly string[];

export interface OpenOptions {
  /** The environment to honour, as Git would. By default `process.env`, without `GIT_DIR` and its relatives. */
  env?: Record<string, string | undefined> | undefined;
  /** Config values, as from `git -c`. */
  config?: Record<string, string | number | boolean | readonly string[]> | undefined;
  /** Whether to use the reachability cache. By default it is used. */
  cache?: boolean | undefined;
  /** Receives what the CLI would print as `warning:` or `error:` without stopping. */
  onWarning?: ((message: string) => void) | undefined;
  /** Called often during long work. */
  onProgress?: ((task: string, done: number, total?: number) => void) | undefined;
}

export interface OpenManyOptions extends OpenOptions {
  /** Where the globs start from. */
  cwd?: Path | undefined;
  /** Told of each repository that cannot be listed. Without it, the first such error is thrown after the rest are. */
  onError?: ((path: string, error: RefsiftError) => void) | undefined;
}

/** @example { key: 'behind:main', operator: '>', value: 100 } */
export type Condition =
  | { key: string; operator: '=' | '!=' | '<' | '<=' | '>' | '>='; value: string | number | boolean | Date }
  | { key: string; operator: '~' | '!~'; value: string };

/** Each option means what the CLI flag of the same name means. */
export interface Query {
  /** `refs` is `refsift list`. The others are `branch`, `branch -r`, `branch -a` and `tag`. */
  view?: 'refs' | 'branches' | 'remotes' | 'all-branches' | 'tags' | undefined;
  patterns?: OneOrMany | undefined;
  exclude?: OneOrMany | undefined;
  ignoreCase?: boolean | undefined;
  includeRootRefs?: boolean | undefined;
  startAfter?: string | undefined;
  namespace?: string | undefined;
  excludeHidden?: 'fetch' | 'receive' | 'uploadpack' | undefined;
  pointsAt?: OneOrMany | undefined;
  contains?: OneOrMany | undefined;
  noContains?: OneOrMany | undefined;
  merged?: OneOrMany | undefined;
  noMerged?: OneOrMany | undefined;
  landed?: OneOrMany | undefined;
  noLanded?: OneOrMany | undefined;
  containsChange?: OneOrMany | undefined;
  noContainsChange?: OneOrMany | undefined;
  since?: string | Date | undefined;
  until?: string | Date | undefined;
  gone?: boolean | undefined;
  /** Only branches that are safe to delete. A string names the base; `true` means the default branch. */
  prunable?: boolean | string | undefined;
  caseClones?: boolean | undefined;
  skipBroken?: boolean | undefined;
  author?: OneOrMany | undefined;
  forked?: OneOrMany | undefined;
  releases?: boolean | string | undefined;
  prereleases?: boolean | undefined;
  /** All must hold. A string is as for `--where`. */
  where?: string | Condition | readonly (string | Condition)[] | undefined;
  /** As on the command line, the last key counts most. */
  sort?: OneOrMany | undefined;
  count?: number | undefined;
}

export interface PageOptions {
  pageSize: number;
  /** The `nextCursor` of the page before. */
  cursor?: string | null | undefined;
}

export interface FormatOptions {
  quote?: 'shell' | 'perl' | 'python' | 'tcl' | undefined;
  color?: boolean | undefined;
  omitEmpty?: boolean | undefined;
}

export interface RenderOptions extends FormatOptions {
  pageSize?: number | undefined;
  cursor?: PageOptions['cursor'];
  /** Without it, the output is Git's text. */
  output?: 'json' | 'jsonl' | 'csv' | 'markdown' | 'table' | undefined;
  fields?: readonly string[] | undefined;
  format?: string | undefined;
  /** `-z`. */
  nulTerminated?: boolean | undefined;
  /** For branches: 1 is `-v`, and 2 is `-vv`. */
  verbose?: number | undefined;
  abbrev?: number | undefined;
  /** For tags: `-n`. */
  lines?: number | undefined;
  /** The terminal columns to fit a table, or `column`, into. */
  width?: number | undefined;
  /** For branches and tags: a `--column` style. */
  column?: string | undefined;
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
  refs<const Field extends string = Default, const Key extends string = string>(
    query?: Checked<Query & CheckedFields<Field>, Key>,
  ): IterableIterator<RefRecord<Field>> & Using;
  /**
   * One page of them.
   * @example const { refs, nextCursor } = repo.page({ sort: '-creatordate', pageSize: 50, cursor });
   */
  page<const Field extends string = Default, const Key extends string = string>(
    query: Checked<Query & PageOptions & CheckedFields<Field>, Key>,
  ): Page<Field>;
  /**
   * One string for each ref, from a `--format` template.
   * @example const lines = [...repo.format('%(refname:short) %(upstream:track)', { view: 'branches' })];
   */
  format<const Key extends string = string>(
    template: string,
    query?: Checked<Query & FormatOptions, Key>,
  ): IterableIterator<string> & Using;
  /**
   * The bytes that the CLI would print, in chunks. The generator returns the next page's cursor.
   * @example Readable.from(repo.render({ output: 'csv' })).pipe(response);
   */
  render<const Field extends string = string, const Key extends string = string>(
    query?: Checked<Query & RenderOptions & CheckedFields<Field>, Key>,
  ): Generator<Uint8Array, string | null> & Using;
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
  exists(name: string, options?: { namespace?: string | undefined }): boolean;
  /** Null when HEAD is detached. */
  currentBranch(): string | null;
  alternates(options?: { recursive?: boolean | undefined }): Alternate[];
  /** The ids that `git receive-pack` would advertise as `.have`. */
  alternateTips(): string[];
  readonly cache: {
    status(): CacheStatus;
    /** Returns how many commits were added. */
    build(): number;
    clear(): void;
  };
}
