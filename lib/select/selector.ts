import type { Bytes } from '../base/bytes';
import { type Failure, toFailure } from '../base/failures';
import type { Forecast } from '../base/prefetcher';
import { Row } from '../fields/row';
import type { Scope } from '../fields/scope';
import { forecastOf } from '../refs/forecast';
import { after, intersect, type NameRange } from '../refs/name-range';
import { RangeReader } from '../refs/range-reader';
import { ReadAhead } from '../refs/read-ahead';
import { progressCounter } from '../system/host';
import { compileFilters } from './filters';
import { rangesToRead } from './ranges';
import type { RowTest } from './revision-filters';
import type { Selection } from './selection';

const REFS_BETWEEN_PROGRESS_REPORTS = 256;
/** The first refs show the prefetcher what is wanted of each. */
const REFS_AS_A_SAMPLE = 8;
const REFS_THAT_A_CALLER_MAY_STOP_AT = 128;

/** Moves a row through the refs of one repository that a query selects, in name order. */
export class Selector {
  readonly row: Row;
  private readonly tests: RowTest[];
  private readonly testsAfterSurvey: RowTest[] = [];
  private readonly countRef: () => void;
  private ranges: NameRange[] = [];
  private reader: RangeReader | ReadAhead | undefined;
  private warns = true;

  constructor(
    private readonly selection: Selection,
    private readonly scope: Scope,
    private readonly mayStopEarly: boolean,
  ) {
    this.row = new Row(scope.repository);
    this.countRef = progressCounter(scope.repository.host, 'Reading refs', REFS_BETWEEN_PROGRESS_REPORTS);
    this.tests = compileFilters(selection, scope, this.warn);
  }

  require(test: RowTest): void {
    this.tests.push(test);
  }

  /** For a test that needs a survey's result, and so takes no part in it. */
  requireAfterSurvey(test: RowTest): void {
    this.testsAfterSurvey.push(test);
  }

  /** Settles which names to read. That depends on the query's fields, so they must all be compiled. */
  findRanges(): void {
    const { selection, scope } = this;
    const includeRootRefs = selection.includeRootRefs && !gitLosesRootRefs(selection, scope);
    this.ranges = rangesToRead({ ...selection, includeRootRefs }, scope.repository);
  }

  /** Prepares to read the selected refs in name order, from the start or after a name. `most` of them are wanted. */
  begin(lastName?: Bytes, most = Infinity): void {
    if (this.scope.surveys.length > 0) this.survey();
    this.tests.push(...this.testsAfterSurvey.splice(0));
    this.read(lastName === undefined ? this.ranges : intersect(this.ranges, [after(lastName)]), most);
  }

  /** Moves `row` to the next selected ref. */
  advance(): boolean {
    const { reader, row, tests } = this;
    for (let ref = reader?.next(); ref; ref = reader?.next()) {
      this.countRef();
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
    const { hash } = repository.layout;
    const reader = new RangeReader(repository.refs.cursor(this.warn), ranges);
    const forecast = (): Forecast => {
      const onRef = progressCounter(repository.host, 'Looking ahead', REFS_BETWEEN_PROGRESS_REPORTS);
      const known = forecastOf(repository.refs, ranges, { hash, most, onRef });
      // An abbreviation looks at an id's neighbours too, so knowing the ids is no help.
      return this.scope.loads.abbreviation ? { count: known.count } : known;
    };
    const { loads } = this.scope;
    const { revisions, authors } = this.selection;
    const batches = this.mayStopEarly ? REFS_THAT_A_CALLER_MAY_STOP_AT : REFS_AS_A_SAMPLE;
    // The very first ref may start a long walk, so history hears of the rest before that.
    if (revisions.some(({ filter }) => filter !== 'points-at'))
      this.reader = new ReadAhead(reader, hash, () => repository.history, forecast, { forecast: 1, batches });
    else if (loads.object || loads.abbreviation || revisions.length + authors.length > 0)
      this.reader = new ReadAhead(reader, hash, () => repository.objects, forecast, { forecast: batches, batches });
    else this.reader = reader;
  }

  private readonly warn = (message: Bytes): void => {
    if (this.warns) this.scope.repository.host.report('warning', message);
  };
}

/** With ref files, Git lists no root refs if it has had to look up replace refs first. Its text output is matched. */
function gitLosesRootRefs({ revisions }: Selection, { options, repository, namesCommits }: Scope): boolean {
  const readsObjectsFirst =
    namesCommits || revisions.some(({ filter, revision }) => filter !== 'points-at' || /[~^:]/.test(revision));
  return (
    options.isGitText &&
    readsObjectsFirst &&
    repository.layout.refStorage.format === 'files' &&
    repository.usesReplaceRefs
  );
}
