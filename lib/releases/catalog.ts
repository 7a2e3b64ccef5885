// All the tags of a repository, arranged in series. Series are chosen from all the tags, whatever else a query selects.
import type { Bytes } from '../base/bytes';
import { type ObjectId, toHex } from '../base/object-id';
import { memoized, once } from '../base/once';
import { partitionPoint } from '../base/typed-arrays';
import { peel } from '../objects/tag';
import { intersect, type NameRange, withPrefix } from '../refs/name-range';
import { RangeReader } from '../refs/range-reader';
import { PEELED } from '../refs/ref';
import type { Repository } from '../repository/repository';
import { progressCounter } from '../system/host';
import { findAliases } from './aliases';
import { type Doubt, Evidence } from './evidence';
import { isNamedLike } from './main-package';
import { isMarkers } from './markers';
import { applyReading, decideReading } from './reading';
import type { Release } from './release';
import { ownerOfBareTags, type Renames, withEarlierPrefixes } from './renames';
import { groupByPrefix, type Reading, type Series, seriesName, seriesOf, type Version } from './series';
import { yearOf } from './steps';

export const TAGS = 'refs/tags/';

/** A series, and any doubt about how its tags were read. */
interface ReadSeries extends Series {
  doubt: Doubt | undefined;
}

/** Reads a tag that is not in the catalog, as a deleted tag is not. */
export const loneTag = (tag: Bytes): Pick<Catalog, 'readAs'> => ({
  readAs: (name, reading) => applyReading(name, groupByPrefix([tag]).get(name) ?? [], reading),
});

export class Catalog {
  /** Undefined for a list of refs, which has only names. */
  readonly evidence: Evidence | undefined;
  /** By short name. In a list of refs, an annotated tag has its peeled id. */
  private readonly ids = new Map<Bytes, ObjectId>();
  private readonly groups: Map<Bytes, Version[]>;

  readonly all = once(() => [...this.groups.keys()].flatMap((name) => this.seriesCalled(name) ?? []));

  /** The series that can be a project's releases, and what tells which continues which. */
  readonly renames = once((): Renames => {
    const { evidence } = this;
    const isOfProject = memoized((series: Series) => {
      const { names = [], isOfDirectory = true } = evidence?.projectNames() ?? {};
      return !isOfDirectory && names.some((name) => isNamedLike(series, name));
    });
    return { all: this.all().filter((series) => !isMarkers(series)), evidence, isOfProject };
  });

  readonly seriesCalled = memoized((name: Bytes) => this.read(name, false));

  private readonly ownerOfBareTags = once(() => ownerOfBareTags(this.renames().all));

  private readonly withDates = memoized((name: Bytes) => this.read(name, true));

  private readonly stableUpTo = memoized((series: Series) => {
    const owner = series.name === '' ? this.ownerOfBareTags() : undefined;
    const whole = joined(this.lineageOf(owner ?? series));
    const aliases = this.aliasesIn(whole);
    return whole.stable.filter((version) => !aliases.has(version));
  });

  /** `names` are the ranges of names that the query may see. */
  constructor(
    private readonly repository: Repository,
    names: NameRange[],
  ) {
    const { refs, host, isOnlyList } = repository;
    const onRef = progressCounter(host, 'Finding releases', 4096);
    for (const ref of new RangeReader(refs.cursor(), intersect(names, [withPrefix(TAGS)]))) {
      this.ids.set(ref.name.slice(TAGS.length), (isOnlyList && ref.flags & PEELED ? ref.peeled : ref.id).slice());
      onRef();
    }
    this.groups = groupByPrefix(this.ids.keys());
    this.evidence = isOnlyList ? undefined : new Evidence(repository, this.idOf);
  }

  readonly idOf = (tag: Bytes): ObjectId | undefined => this.ids.get(tag);

  /** Someone who names a calendar version has said that the series has such versions. */
  seriesWith(name: Bytes, version: Release | undefined): ReadSeries | undefined {
    const usual = this.seriesCalled(name);
    const isInQuestion = usual?.reading.dropsDates === true || usual?.doubt !== undefined;
    return isInQuestion && version && yearOf(version) !== undefined ? this.withDates(name) : usual;
  }

  readAs(name: Bytes, reading: Reading): Series | undefined {
    return applyReading(name, this.groups.get(name) ?? [], reading);
  }

  /** The series, its earlier prefixes, and the bare tags if those are releases for which its prefix was forgotten. */
  lineageOf(series: Series): Series[] {
    const renames = this.renames();
    const all = renames.all.filter(({ name }) => name !== series.name);
    const chain = withEarlierPrefixes(series, { ...renames, all });
    const ownsBareTags = this.ownerOfBareTags()?.name === series.name;
    return [...new Set([...chain, ...all.filter(({ name }) => ownsBareTags && name === '')])];
  }

  aliasesIn(series: Series): Set<Version> {
    return findAliases(series, this.finalIdOf);
  }

  /** The next lower stable release in the series of a tag. */
  releaseBefore(version: Release): Version | undefined {
    const series = this.seriesWith(seriesName(version.prefix), version);
    const stable = series ? this.stableUpTo(series) : [];
    const lower = partitionPoint(stable.length, (i) => stable[i].key < version.key);
    return lower > 0 ? stable[lower - 1] : undefined;
  }

  private read(name: Bytes, keepsDates: boolean): ReadSeries | undefined {
    const versions = this.groups.get(name) ?? [];
    const { reading, doubt } = decideReading(versions, this.evidence, keepsDates);
    const series = applyReading(name, versions, reading);
    return series && { ...series, doubt };
  }

  private readonly finalIdOf = memoized((tag: Bytes): Bytes => {
    const { repository } = this;
    const id = this.ids.get(tag);
    return id ? toHex((repository.isOnlyList ? id : peel(repository.objects, id)) ?? id) : '';
  });
}

/** One series with the versions of several. */
export const joined = (parts: Series[]): Series =>
  parts.length === 1
    ? parts[0]
    : seriesOf(
        parts[0].name,
        parts.flatMap(({ versions }) => versions),
      );
