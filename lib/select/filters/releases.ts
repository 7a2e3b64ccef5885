// `tag --releases`. The series is chosen from all of the repository's tags, whatever else the query selects, so that a
// filter or a later page cannot change which series is meant.
import { afterPrefix, type Bytes } from '../../base/bytes';
import { fatal, usageError } from '../../base/failures';
import { catalogOf, warnOfAbsentTags } from '../../fields/release-fields';
import { type Catalog, loneTag, TAGS } from '../../releases/catalog';
import { type Choice, decide, parseChoice, resumeAt, tagsOf } from '../../releases/choice';
import { faultIn } from '../../releases/request';
import { asString, type Config } from '../../setup/config';
import { nameMatcher } from '../name-matcher';
import { argumentsOf, hasFilter } from '../predicates';
import type { Filter, FilterContext } from '../selection';
import { EXCLUDE } from './exclude';

/** The argument is a prefix, a tag, a line or `*`, or true for the main series. */
export const RELEASES: Filter<Bytes | true> = {
  name: 'releases',
  help: "Only stable releases, highest first. <series> is a prefix such as starter@, a tag, a line such as 7.2.x, or '*'. See 'refsift help releases'.",
  argument: {
    placeholder: '<series>',
    presence: 'optional',
    parse(series) {
      const fault = series === undefined ? undefined : faultIn(series);
      if (fault) throw usageError(`option \`releases' expects ${fault}`);
      return series ?? true;
    },
  },
  reads: 'name',
  command: 'tag',
  choosesAmongAll: true,
  compile([series], context) {
    const catalog = catalogOf(context.scope)();
    const choice = choiceFor(series, catalog, context);
    const withPrereleases = hasFilter(context.selection, PRERELEASES);
    const tags = new Set(tagsOf(catalog, choice, withPrereleases));
    return ({ ref, isDeleted }) => {
      const tag = ref.name.slice(TAGS.length);
      return isDeleted ? tagsOf(loneTag(tag), choice, withPrereleases).length > 0 : tags.has(tag);
    };
  },
};

export const PRERELEASES: Filter = {
  name: 'prereleases',
  help: 'Like --releases, but with prereleases too.',
  reads: 'name',
  command: 'tag',
  choosesAmongAll: true,
  refines: RELEASES,
  compile: () => [],
};

function choiceFor(series: Bytes | true, catalog: Catalog, context: FilterContext): Choice {
  const { repository, options } = context.scope;
  const { stored, lastOfOlderCursor, store } = options.keptChoice ?? {};
  if (stored !== undefined) {
    const choice = parseChoice(stored);
    if (!choice) throw fatal('BAD_CURSOR', 'the cursor is damaged');
    return choice;
  }
  const lastTag = lastOfOlderCursor && afterPrefix(lastOfOlderCursor, TAGS);
  const choice = lastTag ? resumeAt(catalog, lastTag) : decideAloud(series, catalog, context);
  if (store?.(JSON.stringify(choice)) === false)
    repository.warnOnce('there are too many series to fit in the cursor, so each page chooses its releases anew');
  return choice;
}

/** Decides, and reports all the doubts in one warning. */
function decideAloud(series: Bytes | true, catalog: Catalog, { scope, selection }: FilterContext): Choice {
  const { config, host } = scope.repository;
  const { source } = scope.options;
  warnOfAbsentTags(scope);
  const { choice, doubts, hint } = decide(catalog, series === true ? configuredSeries(config) : series);
  const isExcluded = nameMatcher(selection, argumentsOf(selection, EXCLUDE));
  const open = doubts.filter(({ tag }) => tag === undefined || !isExcluded(TAGS + tag));
  if (open.length > 0)
    host.report('warning', (source && `${source}: `) + open.map(({ message }) => message).join('; also, '));
  if (hint && !source) host.report('hint', hint);
  return choice;
}

function configuredSeries(config: Config): Bytes | undefined {
  const series = config.all('refsift.releaseseries').map(asString).at(-1);
  const fault = series === undefined ? undefined : faultIn(series);
  if (fault) throw fatal('BAD_CONFIG', `refsift.releaseSeries expects ${fault}`);
  return series;
}
