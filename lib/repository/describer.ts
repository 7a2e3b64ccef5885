import type { Bytes } from '../base/bytes';
import { IdSet } from '../base/id-set';
import { emptyId, type ObjectId, sameId } from '../base/object-id';
import { compileGlob } from '../base/wildmatch';
import type { Commit } from '../history/ancestry';
import { LandmarkSearch } from '../history/walks/nearest-landmark';
import { peel, readTag, type Tag } from '../objects/tag';
import { PEELED } from '../refs/ref';
import type { Repository } from './repository';
import { SHORTEST_ABBREVIATION } from './settings';
import { abbreviator } from './short-names';

export interface DescribeOptions {
  includesLightweight: boolean;
  /** 0 leaves the suffix off. */
  abbreviation: number | undefined;
  match: Bytes[];
  exclude: Bytes[];
}

interface Label {
  name: Bytes;
  /** Undefined for a lightweight tag. */
  tagId: ObjectId | undefined;
  tag?: Tag | undefined;
}

/** Names commits after the nearest tag, as `git describe` does. */
export class Describer {
  private readonly labels = new Map<Commit, Label>();
  private readonly answers = new Map<Commit, Bytes | undefined>();
  private readonly search: LandmarkSearch;
  private readonly abbreviate: (id: ObjectId) => Bytes;

  constructor(
    private readonly repository: Repository,
    private readonly options: DescribeOptions,
  ) {
    const { commits } = repository.history;
    const { abbreviation } = options;
    this.abbreviate = abbreviator(
      repository,
      abbreviation === 0 ? Infinity : abbreviation && Math.max(abbreviation, SHORTEST_ABBREVIATION),
    );
    const { labels, targets } = this.collectLabels();
    labels.forEach((label, i) => {
      if (label.tagId ?? options.includesLightweight)
        this.labels.set(commits.number(targets.idAt(i, emptyId(commits.hash))), label);
    });
    const isLabelled = new Uint8Array(commits.count);
    for (const commit of this.labels.keys()) isLabelled[commit] = 1;
    this.search = new LandmarkSearch(commits, {
      has: (commit) => commit < isLabelled.length && isLabelled[commit] === 1,
      count: labels.length,
      isAnnotated: (commit) => this.labels.get(commit)?.tagId !== undefined,
    });
  }

  describe(commit: Commit): Bytes | undefined {
    if (this.labels.size > 0 && !this.answers.has(commit)) this.answers.set(commit, this.findName(commit));
    return this.answers.get(commit);
  }

  private findName(commit: Commit): Bytes | undefined {
    const isExact = this.labels.has(commit);
    const nearest = isExact ? { landmark: commit, depth: 0 } : this.search.nearest(commit);
    const label = nearest && this.labels.get(nearest.landmark);
    if (!nearest || !label) return undefined;
    const tag = this.tagOf(label);
    const name = tag?.name ?? label.name;
    // A tag whose ref was renamed goes by the name inside it, with a suffix so that the result still resolves.
    if (name === label.name && (isExact || this.options.abbreviation === 0)) return name;
    const id = isExact && tag ? tag.target : this.repository.history.commits.idOf(commit);
    return `${name}-${nearest.depth}-g${this.abbreviate(id)}`;
  }

  private tagOf(label: Label): Tag | undefined {
    return (label.tag ??= label.tagId && readTag(this.repository.objects, label.tagId));
  }

  /** The best tag of each object: annotated before lightweight, then the newest, then the first by name. */
  private collectLabels(): { labels: Label[]; targets: IdSet } {
    const { refs, objects } = this.repository;
    const [match, exclude] = [this.options.match, this.options.exclude].map((globs) =>
      globs.map((glob) => compileGlob(glob)),
    );
    const targets = new IdSet(objects.hash.words);
    const labels: Label[] = [];
    for (const ref of refs.under('refs/tags/')) {
      const name = ref.name.slice('refs/tags/'.length);
      if (exclude.some((test) => test(name)) || (match.length > 0 && !match.some((test) => test(name)))) continue;
      const target = ref.flags & PEELED ? ref.peeled : (peel(objects, ref.id) ?? ref.id);
      const label = { name, tagId: sameId(target, ref.id) ? undefined : ref.id.slice() };
      const index = targets.add(target);
      const rival = labels.at(index);
      const dateOf = (which: Label): number => this.tagOf(which)?.date ?? -1;
      if (!rival || dateOf(label) > dateOf(rival)) labels[index] = label;
    }
    return { labels, targets };
  }
}
