// Groups tags into series by their prefixes: `v1.0` and `1.1` are one series, and `starter@6.4.0` is in another.
// Only the names are looked at.
import { type Bytes, compareBytes, lowerCase } from '../base/bytes';
import { namesEarlyStage, parseRelease, type Release } from './release';

export interface Version extends Release {
  /** The tag's name, without `refs/tags/`. */
  name: Bytes;
}

export interface Series {
  /** What `seriesName` gives for its prefixes. After a rename, this is the newest name. */
  name: Bytes;
  /** Lowest first, and never empty. */
  versions: Version[];
  /** Those that are not prereleases. */
  stable: Version[];
}

/** Case, separators and a final `v` do not count, so `KIT_`, `kit-v` and `kit@` all give `kit`. */
export const seriesName = (prefix: Bytes): Bytes =>
  lowerCase(prefix)
    .split(/[-_./@]/)
    .filter(Boolean)
    .join('-')
    .replace(/(^|-)v$/, '');

/** Whether the prefix names no package, so that the versions must be those of the project as a whole. */
export const isUnnamed = ({ name }: Series): boolean => /^(r|rel|releases?|ver|version)?$/.test(name);

/** The highest release, or the highest prerelease if there is no release yet. */
export const highestOf = ({ stable, versions }: Series): Version => stable.at(-1) ?? versions[versions.length - 1];

export const longestFirst = (series: Series[]): Series[] =>
  series.toSorted((a, b) => b.stable.length - a.stable.length);

export function seriesOf(name: Bytes, versions: Version[]): Series {
  const sorted = versions.toSorted((a, b) => compareBytes(a.key, b.key));
  return { name, versions: sorted, stable: sorted.filter(({ isPrerelease }) => !isPrerelease) };
}

export function groupByPrefix(tags: Iterable<Bytes>): Series[] {
  const groups = new Map<Bytes, Version[]>();
  let [prefix, group]: [Bytes | undefined, Version[]] = [undefined, []];
  for (const name of tags) {
    const release = parseRelease(name);
    // `1.2.x` marks a line of releases, and is not one of them.
    if (!release || /^[-_.]x(?![a-z\d])/i.test(release.suffix)) continue;
    if (release.prefix !== prefix) {
      prefix = release.prefix;
      groups.set(seriesName(prefix), (group = groups.get(seriesName(prefix)) ?? []));
    }
    group.push(Object.assign(release, { name }));
  }
  return Array.from(groups, ([name, versions]) =>
    seriesOf(name, withHouseStyle(withoutStrays(withoutMisplacedDates(versions)))),
  );
}

/** The year that a calendar version or a date starts with, as in `2024.1` and `20240131`. */
export function yearOf({ digits }: Version): number | undefined {
  const year = /^(?:19[89]|20\d)\d(?=(?:[01]\d\d*)?(?!\d))/.exec(digits)?.[0];
  return year === undefined ? undefined : Number(year);
}

const isWholeDate = ({ digits }: Version): boolean => /^(?:19[89]|20\d)\d([-_.]?)[01]\d\1[0-3]\d/.test(digits);

/** Whether this is a usual version such as `1.2`, and not a day or a single number. */
export const isDotted = (version: Version): boolean => version.numbers.length > 1 && !isWholeDate(version);

/** Dates are a project's versions, and not strays, if there are this many for each other version. */
const DATES_FOR_EACH_VERSION = 3;
/** With this many versions like `2024.1`, a project has changed over to calendar versions. */
const FEWEST_CALENDAR_VERSIONS = 3;

/** Leaves out `20240825` or `1234` among versions like `1.2.3`. Such a tag would otherwise be the highest for ever. */
function withoutStrays(versions: Version[]): Version[] {
  const usual = versions.filter((version) => version.numbers.length > 1 && yearOf(version) === undefined);
  if (usual.length === 0 || usual.length === versions.length) return versions;
  const dated = versions.filter((version) => yearOf(version) !== undefined);
  const calendar = dated.filter(isDotted);
  const keepsDates =
    dated.length > DATES_FOR_EACH_VERSION * usual.length ||
    calendar.length >= Math.max(Math.min(FEWEST_CALENDAR_VERSIONS, usual.length + 1), dated.length / 2);

  const countsUp = versions.length - usual.length - dated.length > usual.length; // v254, v255, v255.1
  const highestMajor = usual.reduce((highest, { numbers }) => Math.max(highest, numbers[0]), 0);
  const usualKeys = new Set(usual.map(({ key }) => key));
  const singles = new Set(versions.flatMap(({ numbers }) => (numbers.length === 1 ? numbers : [])));
  let lastInStep = highestMajor + 1;
  while (singles.has(lastInStep) && singles.has(lastInStep + 1)) lastInStep++;
  return versions.filter((version) => {
    if (yearOf(version) !== undefined && !(countsUp && version.digits.length === 4)) return keepsDates;
    if (version.numbers.length > 1 || countsUp) return true;
    // Beside `v6.0.0`, `v6` is a moving tag, wherever it points at the moment.
    return version.numbers[0] <= lastInStep && !usualKeys.has(version.key);
  });
}

/** `20180409` is one large number, so it would sort above a later `2026.05.21`. */
function withoutMisplacedDates(versions: Version[]): Version[] {
  const latest = versions
    .filter((version) => version.numbers[0] === yearOf(version))
    .reduce(
      (highest, { numbers: [year, month = 0, day = 0] }) => Math.max(highest, year * 10_000 + month * 100 + day),
      0,
    );
  return versions.filter(
    (version) => !(version.numbers[0] >= 10 ** 7 && version.numbers[0] < latest && isWholeDate(version)),
  );
}

const FEWEST_VERSIONS_IN_A_STYLE = 3;

/**
 * Some projects put a suffix on their finished releases, as in `17.0.1-ee` or `7.1.1-38`. Taken alone, such a name is a
 * prerelease. It counts as a release if most versions of the series have that kind of suffix and are never tagged
 * without.
 */
function withHouseStyle(versions: Version[]): Version[] {
  const unexplained = versions.filter(({ isPrerelease, suffix }) => isPrerelease && suffix && !namesEarlyStage(suffix));
  if (unexplained.length < FEWEST_VERSIONS_IN_A_STYLE) return versions;
  const styleOf = ({ suffix }: Version): Bytes => suffix.replace(/\d+/g, '0');
  const released = new Set(versions.flatMap(({ isPrerelease, digits }) => (isPrerelease ? [] : digits)));
  const neverReleased = new Map<Bytes, Set<Bytes>>();
  for (const version of unexplained.filter(({ digits }) => !released.has(digits)))
    neverReleased.set(styleOf(version), (neverReleased.get(styleOf(version)) ?? new Set<Bytes>()).add(version.digits));
  const least = Math.max(FEWEST_VERSIONS_IN_A_STYLE, released.size + 1);
  for (const version of unexplained) version.isPrerelease = (neverReleased.get(styleOf(version))?.size ?? 0) < least;
  return versions;
}
