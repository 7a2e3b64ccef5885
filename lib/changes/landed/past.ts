// The first-parent line that led a search to a commit. It tells where files went, and all refs share the reading of it.
import { type Path, ROOT } from '../../base/tree-path';
import { attempt, Doubt } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import type { Version } from '../diff/version';
import type { Side } from '../merge/side';
import { type Context, type Obstacle, treeOf } from './context';
import type { SuspectTest } from './suspects';
import type { Timeline } from './timeline';

export class Past {
  /** It has the commits of a timeline after `oldest`, up to `newest`. The timeline may set out from an `earlier` one. */
  constructor(
    private readonly context: Context,
    private readonly timeline: Timeline,
    private readonly oldest: number,
    private readonly newest: number,
    private readonly earlier: Past | undefined,
  ) {}

  get firstTree(): Version {
    return this.earlier?.firstTree ?? treeOf(this.context, this.timeline.commits[this.oldest]);
  }

  /** The paths that may have had a suspect since the first tree. */
  placesOf(isSuspect: SuspectTest): Path[] {
    const places = this.earlier?.placesOf(isSuspect) ?? [];
    for (let index = this.newest; index < this.oldest; index++)
      for (const files of this.timeline.steps.get(index)) {
        const suspects = attempt(() => files.filter(isSuspect));
        for (const { path } of suspects instanceof Doubt ? files : suspects) places.push(path);
      }
    return places;
  }

  /**
   * An obstacle if a file that they deleted was moved since the base, and lives on. Git's merge takes such a file for
   * deleted if it is empty, or has been rewritten.
   */
  findHeir({ base, theirs }: { base: Version; theirs: Side }, deleted: Iterable<Path>): Obstacle | undefined {
    const { trees, similarity } = this.context;
    const [places, ours] = [new Set(deleted), treeOf(this.context, this.timeline.commits[this.newest])];
    const heir = attempt(() => {
      for (const files of places.size > 0 ? this.stepsAt(places, base) : []) {
        const gone = files.filter(({ path, after }) => !after && places.has(path));
        const tests = gone.map(({ path, before }) => similarity.likenessTo(before, path));
        for (const { path, before, after } of gone.length > 0 ? files : [])
          if (!before && !trees.has(theirs.tree, path) && tests.some((isAlike) => isAlike(after))) places.add(path);
      }
      const path = [...places].find((place) => trees.has(ours, place));
      return path && { paths: [path], doubt: new Doubt('close-rename', `a deleted file may live on as '${path}'`) };
    });
    return heir instanceof Doubt ? { paths: [ROOT], doubt: heir } : heir || undefined;
  }

  /** The steps from the base on that may change any of the places, to which the caller may add. */
  private *stepsAt(places: Set<Path>, base: Version): Generator<FileChange[]> {
    const { timeline, newest } = this;
    yield* this.earlier?.stepsAt(places, base) ?? [this.context.trees.changedFiles(base, this.firstTree)];
    for (let index = this.oldest; (index = timeline.nextChange([...places], index, newest)) >= newest;)
      yield* timeline.steps.get(index);
  }
}
