// `tag --releases`. The series is chosen from all of the repository's tags, whatever else the query selects, so that a
// filter or a later page cannot change which series is meant.
import { afterPrefix, type Bytes } from '../../base/bytes';
import { fatal, usageError } from '../../base/failures';
import { type ObjectId, toHex } from '../../base/object-id';
import { once } from '../../base/once';
import { parseRelease } from '../../releases/release';
import type { Scope } from '../../fields/scope';
import { peel } from '../../objects/tag';
import { intersect, withPrefix } from '../../refs/name-range';
import { RangeReader } from '../../refs/range-reader';
import { PEELED } from '../../refs/ref';
import type { Repository } from '../../repository/repository';
import { progressCounter } from '../../system/host';
import { unhiddenRanges } from '../ranges';
import { hasFilter } from '../predicates';
import type { Filter, RowTest, Selection } from '../selection';
import { findAliases } from '../../releases/aliases';
import { leadersAmong } from '../../releases/main-series';
import { isMarkers } from '../../releases/markers';
import { joinRenamed } from '../../releases/renames';
import { groupByPrefix, highestOf, longestFirst, type Series, seriesName } from '../../releases/series';

const TAGS = 'refs/tags/';
const MOST_SERIES_NAMED = 6;

/** The argument is a prefix or a tag, or true for the main series. */
export const RELEASES: Filter<Bytes | true> = {
  name: 'releases',
  help: "Only stable releases, highest first. <series> is a prefix such as starter@, or a tag. See 'refsift help releases'.",
  argument: {
    placeholder: '<series>',
    presence: 'optional',
    parse(series) {
      if (series === '')
        throw usageError("option `releases' expects a prefix or a tag; for bare numbers, write --releases=v");
      return series ?? true;
    },
  },
  reads: 'name',
  command: 'tag',
  choosesAmongAll: true,
  compile: ([series], { scope, selection }) => isRelease(series, selection, scope),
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

function isRelease(releases: Bytes | true, selection: Selection, { repository, options }: Scope): RowTest {
  const prereleases = hasFilter(selection, PRERELEASES);
  const tags = readTags(selection, repository);
  const groups = groupByPrefix(tags.keys());
  const { series, abandoned } = joinRenamed(groups.filter((group) => !isMarkers(group)));
  const all = [...series, ...groups.filter(isMarkers)];
  const chosen =
    typeof releases === 'string'
      ? namedSeries(releases, all, tags)
      : mainSeries(series.filter((one) => !abandoned.has(one)));

  const hint = chosen ? releases === true && otherSeriesHint(chosen, series) : noSeriesHint(releases, all);
  if (hint && !options.source) repository.host.report('hint', hint);
  if (!chosen) return () => false;

  const aliases = findAliases(chosen, (name) => tags.get(name)?.() ?? '');
  const wanted = (prereleases ? chosen.versions : chosen.stable).filter((version) => !aliases.has(version));
  const names = new Set(wanted.map(({ name }) => TAGS + name));
  return ({ ref }) => names.has(ref.name);
}

/** Each tag's short name, with a function that gives the id that the tag finally leads to. */
function readTags(selection: Selection, repository: Repository): Map<Bytes, () => Bytes> {
  const { refs, host, isOnlyList } = repository;
  const finalId = (id: ObjectId): Bytes => toHex((isOnlyList ? id : peel(repository.objects, id)) ?? id);
  const onRef = progressCounter(host, 'Finding releases', 4096);
  const tags = new Map<Bytes, () => Bytes>();
  for (const ref of new RangeReader(
    refs.cursor(),
    intersect(unhiddenRanges(selection, repository), [withPrefix(TAGS)]),
  )) {
    const id = (isOnlyList && ref.flags & PEELED ? ref.peeled : ref.id).slice();
    tags.set(
      ref.name.slice(TAGS.length),
      once(() => finalId(id)),
    );
    onRef();
  }
  return tags;
}

function mainSeries(candidates: Series[]): Series | undefined {
  const leaders = leadersAmong(candidates);
  if (leaders.length <= 1) return leaders.at(0);
  throw fatal('BAD_REVISION', `the tags have no clear main series of releases; choose one: ${optionsFor(leaders)}`);
}

/** `given` is a prefix or a tag. The tag need not exist yet, as when asking for the release before the next. */
function namedSeries(given: Bytes, all: Series[], tags: Map<Bytes, unknown>): Series | undefined {
  const text = afterPrefix(given, TAGS) ?? given;
  const prefixOfTag = parseRelease(text)?.prefix;
  // `s3` can be a tag with the version 3, or the prefix of `s3-1.0`.
  for (const prefix of tags.has(text) ? [prefixOfTag, text] : [text, prefixOfTag]) {
    const name = prefix === undefined ? undefined : seriesName(prefix);
    const found = all.find(({ versions }) =>
      [...new Set(versions.map((version) => version.prefix))].some((own) => seriesName(own) === name),
    );
    if (found) return found;
  }
  return undefined;
}

function optionsFor(series: Series[]): Bytes {
  const options = series.slice(0, MOST_SERIES_NAMED).map((one) => `--releases=${highestOf(one).prefix || 'v'}`);
  const more = series.length - options.length;
  return options.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function otherSeriesHint(chosen: Series, series: Series[]): Bytes | false {
  const others = series.filter((other) => other !== chosen && other.stable.length > 0);
  return others.length > 0 && `the tags have other series too: ${optionsFor(longestFirst(others))}`;
}

function noSeriesHint(releases: Bytes | true, all: Series[]): Bytes {
  const problem =
    typeof releases === 'string' ? `no tag is in the series '${releases}'` : 'no tag looks like a release';
  return all.length > 0
    ? `${problem}; the series here are ${optionsFor(longestFirst(all))}`
    : `${problem}; if the tags were not fetched, try: git ls-remote --tags origin | refsift tag --refs-from=- --releases`;
}
