import type { Bytes } from '../base/bytes';
import { type Failure, fatal, toFailure } from '../base/failures';
import { Row } from '../fields/row';
import { type RowVisitor, Scope, type ScopeOptions } from '../fields/scope';
import { compileSortKeys, type SortKey } from '../order/sort-keys';
import { after, intersect, type NameRange } from '../refs/name-range';
import { RangeReader } from '../refs/range-reader';
import { ReadAhead } from '../refs/read-ahead';
import { compileFilters } from '../select/filters';
import { rangesToRead, showsDetachedHead } from '../select/ranges';
import type { RowTest } from '../select/revision-filters';
import type { Query } from './query';

/** What to do with each ref that is listed. It is compiled anew for each repository. */
export interface Presenter {
  isGitText: boolean;
  compile: (scope: Scope) => RowVisitor;
}

export interface PlanOptions extends Pick<ScopeOptions, 'repository' | 'source' | 'isPaged' | 'pin'> {
  sort: Bytes[];
}

/** A query compiled for one repository. */
export class Plan {
  readonly source: Bytes;
  readonly scope: Scope;
  readonly row: Row;
  readonly keys: SortKey[];
  readonly present: RowVisitor;
  private readonly ranges: NameRange[];
  private readonly tests: RowTest[];
  private readonly looksUpObjects: boolean;
  private reader: RangeReader | ReadAhead | undefined;
  private warns = true;

  constructor(query: Query, presenter: Presenter, options: PlanOptions) {
    const { repository, sort, source } = options;
    this.source = source;
    this.row = new Row(repository);
    this.scope = new Scope({
      ...options,
      describesHead: showsDetachedHead(query, repository),
      isGitText: presenter.isGitText,
    });
    this.tests = compileFilters(query, this.scope, this.warn);
    this.present = presenter.compile(this.scope);
    refuseStartAfter(query, sort.length > 1 && 'custom sort options');
    this.keys = compileSortKeys(sort, query, this.scope, source === '');
    refuseStartAfter(query, query.patterns.length > 0 && 'patterns');
    this.looksUpObjects = this.scope.loads.object || query.revisions.some(({ filter }) => filter !== 'points-at');
    const includeRootRefs = query.includeRootRefs && !gitLosesRootRefs(query, this.scope);
    this.ranges = rangesToRead({ ...query, includeRootRefs }, repository);
  }

  /** Prepares to read the selected refs in name order, from the start or after a name. `most` of them are wanted. */
  begin(lastName?: Bytes, most = Infinity): void {
    if (this.scope.surveys.length > 0) this.survey();
    this.read(lastName === undefined ? this.ranges : intersect(this.ranges, [after(lastName)]), most);
  }

  /** Moves `row` to the next selected ref. */
  advance(): boolean {
    const { reader, row, tests } = this;
    for (let ref = reader?.next(); ref; ref = reader?.next()) {
      row.show(ref);
      let passed = 0;
      while (passed < tests.length && tests[passed](row)) passed++;
      if (passed === tests.length) return true;
    }
    this.abandon();
    return false;
  }

  abandon(): void {
    this.reader = undefined;
  }

  /** A ref that cannot be shown fails the query before any output, but only after all have been surveyed. */
  private survey(): void {
    const { scope, row } = this;
    let failure: Failure | undefined;
    this.read(this.ranges);
    while (this.advance()) {
      for (const survey of scope.surveys) survey(row);
      try {
        if (!failure) scope.check(row);
      } catch (error) {
        failure = toFailure(error);
      }
    }
    if (failure) throw failure;
    this.warns = false;
  }

  private read(ranges: NameRange[], most = Infinity): void {
    const { repository } = this.scope;
    const reader = new RangeReader(repository.refs.cursor(this.warn), ranges);
    const readsAll = ranges.some(({ from, to }) => from <= 'refs/' && to > 'refs/~');
    const roughCount = (): number => (readsAll ? Math.min(most, Math.floor(repository.refs.roughCount())) : 0);
    this.reader = this.looksUpObjects
      ? new ReadAhead(reader, repository.layout.hash, () => repository.history, roughCount)
      : reader;
  }

  private readonly warn = (message: Bytes): void => {
    if (this.warns) this.scope.repository.host.report('warning', message);
  };
}

/** With ref files, Git lists no root refs if it has had to look up replace refs first. Its text output is matched. */
function gitLosesRootRefs({ revisions }: Query, { options, repository, namesCommits }: Scope): boolean {
  const readsObjectsFirst =
    namesCommits || revisions.some(({ filter, revision }) => filter !== 'points-at' || /[~^:]/.test(revision));
  return (
    options.isGitText &&
    readsObjectsFirst &&
    repository.layout.refStorage.format === 'files' &&
    repository.usesReplaceRefs
  );
}

function refuseStartAfter({ startAfter }: Query, conflict: string | false): void {
  if (startAfter === undefined || !conflict) return;
  const failure = fatal('BAD_OPTION', `cannot use --start-after with ${conflict}`);
  failure.hint = '--page-size and --cursor page through any pattern and sort';
  throw failure;
}
