// Finds where a project renamed its tags. If the `v` tags stop at `v3.59.2` and the `kit@` tags start at `kit@4.0.0`,
// the two are one series.
//
// Among many packages, one often starts where another happens to stand: `kit-test-0.4.5` and `kit-util-0.5.0`. So a
// project with many prefixes needs more evidence than the numbers.
import { leadersAmong } from './main-series';
import { highestOf, isUnnamed, longestFirst, type Series, seriesOf, type Version, yearOf } from './series';

/** From this many named series on, a project counts as a monorepo. */
const FEWEST_PACKAGES = 4;
/** A new prefix that starts near the old one's end, though not exactly there, is believed after this many releases. */
const RELEASES_TO_TAKE_OVER = 5;
/** How many of its last releases a project may tag under both prefixes. */
const MOST_OVERLAP = 3;
const FEWEST_GAP_FILLERS = 3;
/** Every pair of series is compared, so only this many of the longest take part. */
const MOST_SERIES = 500;

export interface Lineage {
  /** With each renamed series joined to its successor. */
  series: Series[];
  /** Series that seem to have been given up for another, but cannot be joined to it with certainty. */
  abandoned: Set<Series>;
}

export function joinRenamed(groups: Series[]): Lineage {
  const all = joinGapFillers(groups);
  const compared = longestFirst(all).slice(0, MOST_SERIES);
  const isMonorepo = all.filter((series) => !isUnnamed(series) && series.stable.length > 1).length >= FEWEST_PACKAGES;
  const predecessors = new Map<Series, Series>();
  const abandoned = new Set<Series>();
  // The longest series come first, and so have the first claim to a successor.
  for (const old of compared.filter(({ stable }) => stable.length > 0)) {
    const later = compared.filter(
      (next) => highestOf(next).key > highestOf(old).key && mayReplace(old, next, isMonorepo),
    );
    const exact = later.filter((next) => carriesOn(old, next));
    const direct = exact.filter((next) => !exact.some((between) => between !== next && carriesOn(between, next)));
    const leaders = leadersAmong(direct);
    if (leaders.length === 1 && !predecessors.has(leaders[0])) predecessors.set(leaders[0], old);
    else if (exact.length > 0 || later.some((next) => takesOver(old, next)) || wasSplit(old, compared))
      abandoned.add(old);
  }

  const renamed = new Set(predecessors.values());
  const versionsOf = (series: Series | undefined): Version[] =>
    series ? [...versionsOf(predecessors.get(series)), ...series.versions] : [];
  const series = all.flatMap((last) => {
    if (renamed.has(last)) return [];
    const whole = predecessors.has(last) ? seriesOf(last.name, versionsOf(last)) : last;
    if (abandoned.has(last)) abandoned.add(whole);
    return whole;
  });
  return { series, abandoned };
}

/** A project that forgets its prefix now and then has one series too: `kit-3.9.0`, `3.9.1`, `3.10.0`, `kit-3.11.0`. */
function joinGapFillers(groups: Series[]): Series[] {
  const bare = groups.find(({ name }) => name === '');
  const owner = bare && groups.find((named) => named.stable.length > bare.stable.length && fillsGaps(bare, named));
  if (!bare || !owner) return groups;
  const joined = seriesOf(owner.name, [...owner.versions, ...bare.versions]);
  return [joined, ...groups.filter((series) => series !== bare && series !== owner)];
}

/**
 * Two packages would each have a 1.1.0 of their own. These take turns instead, each going on where the other left off.
 */
function fillsGaps(bare: Series, named: Series): boolean {
  const namedKeys = new Set(named.stable.map(({ key }) => key));
  const own = new Set(bare.stable.filter(({ key }) => !namedKeys.has(key)));
  if (own.size < Math.max(FEWEST_GAP_FILLERS, (bare.stable.length * 2) / 3)) return false;
  const { stable } = seriesOf('', [...named.stable, ...own]);
  const turns = stable.flatMap((version, i) =>
    i > 0 && own.has(version) !== own.has(stable[i - 1]) ? isNextStep(stable[i - 1], version) : [],
  );
  return turns.length > 1 && turns.every(Boolean);
}

/** A new package starts at 0.0.1, 0.1.0 or 1.0.0, whatever versions the other packages have. */
const isUsualFirstVersion = ({ numbers }: Version): boolean => numbers.reduce((sum, number) => sum + number) <= 1;

/** Rules out the pairs whose numbers could meet by chance. */
function mayReplace(old: Series, next: Series, isMonorepo: boolean): boolean {
  const [first] = next.versions;
  if (isUnnamed(old) && isUnnamed(next)) return true;
  if (isUsualFirstVersion(first)) {
    // Every 0.x package stands just before 1.0.0, so the sizes of the two series must suggest a rename too.
    if (isMonorepo) return false;
    if (isUnnamed(old)) return next.versions.length * 4 >= old.stable.length;
    return isUnnamed(next) && old.stable.length > Math.max(next.stable.length, 2);
  }
  if (!isMonorepo) return true;
  if (first.numbers[0] === 0) return isUnnamed(old) && next.stable.length >= old.stable.length * 4;
  return isUnnamed(old) || old.name.split('-').some((word) => next.name.split('-').includes(word));
}

/** Whether `next` starts at the very place where `old` stops. */
function carriesOn(old: Series, next: Series): boolean {
  const [last, first] = [highestOf(old), next.versions[0]];
  if (isNextStep(last, first)) return true;
  if (isUnnamed(old) && isUnnamed(next)) return startsNearEnd(old, next);
  // The release at which the prefix changed is often tagged under both.
  return first.key === last.key && old.stable.length > 1 && next.stable.length > MOST_OVERLAP;
}

/** After 1.2.3 the next steps are 1.2.3.1, 1.2.4, 1.3 and 2.0. After a date, they are the dates up to the next year. */
function isNextStep(last: Version, first: Version): boolean {
  if (first.key <= last.key) return false;
  const [lastYear, firstYear] = [yearOf(last), yearOf(first)];
  if (lastYear !== undefined && firstYear !== undefined) return firstYear <= lastYear + 1;
  if (last.numbers.length > 1 !== first.numbers.length > 1) return false;
  const raised = first.numbers.findIndex((number, i) => number !== (last.numbers.at(i) ?? 0));
  if (raised < 0) return true;
  return (
    first.numbers[raised] === (last.numbers.at(raised) ?? 0) + 1 &&
    first.numbers.slice(raised + 1).every((number) => number === 0)
  );
}

function startsNearEnd(old: Series, next: Series): boolean {
  const [last, first] = [highestOf(old), next.versions[0]];
  const earliest = old.stable.at(-MOST_OVERLAP - 1);
  return (earliest ? first.key > earliest.key : first.key > last.key) && first.numbers[0] <= last.numbers[0] + 1;
}

const takesOver = (old: Series, next: Series): boolean =>
  startsNearEnd(old, next) &&
  (isUnnamed(next) || next.stable.length >= Math.min(old.stable.length + 1, RELEASES_TO_TAKE_OVER));

/** The numbers that only a breaking release raises: 10 for 10.0.6, and 0.6 for 0.6.1. */
const lineOf = ({ numbers: [major, minor = 0] }: Version): number => major || minor / 1000;

/**
 * The `v` tags stop at 10.0.6, and several packages start at 10.0 and go on to 11.0: the project now tags its packages.
 */
function wasSplit(old: Series, all: Series[]): boolean {
  if (!isUnnamed(old)) return false;
  const line = lineOf(highestOf(old));
  const heirs = all.filter(
    (next) =>
      !isUsualFirstVersion(next.versions[0]) && lineOf(next.versions[0]) === line && lineOf(highestOf(next)) > line,
  );
  return heirs.filter(({ stable }) => stable.length >= RELEASES_TO_TAKE_OVER).length > 1;
}
