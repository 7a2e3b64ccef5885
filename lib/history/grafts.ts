import { type Bytes, trimEnd } from '../base/bytes';
import { fatal } from '../base/failures';
import { IdSet } from '../base/id-set';
import { type ObjectId, parseId } from '../base/object-id';
import type { Layout } from '../setup/layout';
import type { Host } from '../system/host';
import { readOptional, readOrWarn } from '../system/obstacles';
import { resolveFrom } from '../system/paths';

/** Commits whose parents are overridden, by `info/grafts` or by the edge of a shallow clone. */
export class Grafts {
  /** Differs whenever the overrides do. */
  readonly version: Bytes;
  private readonly commits: IdSet;
  private readonly shallowEdge = new Set<number>();
  private readonly parents: ObjectId[][] = [];

  constructor(host: Host, { commonDir, runDir, hash, show }: Layout) {
    this.commits = new IdSet(hash.words);
    const lines = (text: Bytes = ''): Bytes[] => text.split('\n').map(trimEnd).filter(Boolean);
    const [chosen, usual] = [host.env('GIT_GRAFT_FILE'), `${commonDir}/info/grafts`];
    const grafts = chosen === '' ? '' : readOrWarn(host, resolveFrom(runDir, chosen ?? usual), chosen ?? show(usual));
    const shallow = readOptional(resolveFrom(runDir, host.env('GIT_SHALLOW_FILE') ?? `${commonDir}/shallow`));
    this.version = `${grafts ?? ''}\0${shallow ?? ''}`;

    for (const line of lines(grafts).filter((text) => !text.startsWith('#'))) {
      const ids = line.split(/[ \t]/).map((hex) => parseId(hex, hash));
      if (!ids.every((id) => id !== undefined)) host.report('error', `bad graft data: ${line}`);
      else if (this.parentsOf(ids[0])) host.report('error', `duplicate graft data: ${line}`);
      else this.parents[this.commits.add(ids[0])] = ids.slice(1);
    }
    for (const line of lines(shallow)) {
      const id = parseId(line.slice(0, hash.hexLength), hash);
      if (!id) throw fatal('DAMAGED_FILE', `bad shallow line: ${line}`);
      const index = this.commits.add(id);
      this.parents[index] = [];
      this.shallowEdge.add(index);
    }
  }

  get isEmpty(): boolean {
    return this.commits.size === 0;
  }

  get isShallow(): boolean {
    return this.shallowEdge.size > 0;
  }

  isAtShallowEdge(id: ObjectId): boolean {
    return this.shallowEdge.has(this.commits.indexOf(id));
  }

  parentsOf(id: ObjectId): ObjectId[] | undefined {
    const index = this.isEmpty ? -1 : this.commits.indexOf(id);
    return index < 0 ? undefined : this.parents[index];
  }
}
