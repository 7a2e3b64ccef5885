import type { Bytes } from '../base/bytes';
import { toFailure } from '../base/failures';
import { badCursor } from '../order/cursor-token';
import { type OpenOptions, Repository } from '../repository/repository';
import { ConfigLoader } from '../setup/config-files';
import type { Host } from '../system/host';
import { FilePool } from '../system/open-files';
import { canonicalPath } from '../system/paths';
import type { Plan } from './plan';
import { contextAt, findRepositories, type Target } from './sources';

/** These errors would be the same in every repository, so the first of them ends the whole listing. */
const FAULTS_OF_THE_QUERY = ['BAD_OPTION', 'BAD_FORMAT', 'BAD_DATE', 'BAD_CURSOR'];

/**
 * Opens a target's repositories in turn, and plans the query in each. A repository's `source` is its path under
 * --repos, and otherwise the empty string. Under --repos, a repository that fails is reported and the rest are listed.
 */
export class RepositoryWalk {
  private readonly realPaths: Map<Bytes, Bytes>;
  private readonly sources: Bytes[];
  private readonly options: OpenOptions;
  private readonly opened = new Set<Repository>();
  private readonly failed = new Set<Bytes>();
  /** The shared Git directories that have been listed. */
  private readonly clones = new Set<Bytes>();
  private index = 0;

  constructor(
    private readonly target: Target,
    options: OpenOptions,
    private readonly makePlan: (repository: Repository, source: Bytes) => Plan,
  ) {
    const { host, settings } = target.context;
    this.options = { ...options, pool: new FilePool(), configLoader: new ConfigLoader(host, settings) };
    this.realPaths = target.globs.length > 0 ? findRepositories(target) : new Map<Bytes, Bytes>();
    this.sources = target.globs.length > 0 ? [...this.realPaths.keys()] : [''];
  }

  get host(): Host {
    return this.target.context.host;
  }

  get hasSeveral(): boolean {
    return this.sources.length > 1;
  }

  next(): Plan | undefined {
    const { sources } = this;
    let plan: Plan | undefined;
    while (!plan && this.index < sources.length) {
      if (this.hasSeveral) this.host.progress('Reading repositories', this.index, sources.length);
      const source = sources[this.index++];
      try {
        const repository = this.openRepository(source);
        if (!this.isRepeatedClone(repository)) plan = this.makePlan(repository, source);
      } catch (error) {
        this.giveUpOn(source, error);
      }
    }
    return plan;
  }

  /** Passes over the repositories that come before `source`. */
  skipTo(source: Bytes): void {
    while (this.index < this.sources.length && this.sources[this.index] < source) this.index++;
  }

  open(source: Bytes): Plan {
    return this.makePlan(this.openRepository(source), source);
  }

  private isRepeatedClone({ layout }: Repository): boolean {
    if (!this.target.countsClonesOnce || !this.hasSeveral) return false;
    const [own, common] = [layout.gitDir, layout.commonDir].map(canonicalPath);
    const isClone = (path: Bytes): boolean => path === common || `${path}/.git` === common;
    if (this.clones.has(common) || (own !== common && [...this.realPaths.values()].some(isClone))) return true;
    this.clones.add(common);
    return false;
  }

  private openRepository(source: Bytes): Repository {
    const { context } = this.target;
    const directory = this.realPaths.get(source);
    // Only a cursor can name a repository that the globs do not match.
    if (source && !directory) throw badCursor('has expired: the repository that it sorts after is gone');
    const repository = new Repository(directory ? contextAt(context, source, directory) : context, this.options);
    this.opened.add(repository);
    return repository;
  }

  /** Call this when a repository fails. Throws unless the listing can go on without it. */
  abandon({ source, selector }: Plan, error: unknown): void {
    this.giveUpOn(source, error);
    selector.abandon();
  }

  /** A repository that was released opens its files again when one of its refs is shown, and must be closed again. */
  revisit(plan: Plan | undefined): Plan | undefined {
    if (plan && this.hasSeveral) this.opened.add(plan.scope.repository);
    return plan;
  }

  private giveUpOn(source: Bytes, error: unknown): void {
    const failure = toFailure(error);
    if (!source || FAULTS_OF_THE_QUERY.includes(failure.code)) throw failure;
    if (!this.failed.has(source)) this.target.onFailure(source, failure);
    this.failed.add(source);
  }

  release({ scope: { repository } }: Plan): void {
    repository.close();
    this.opened.delete(repository);
  }

  close(): void {
    for (const repository of this.opened) repository.close();
    this.opened.clear();
  }
}
