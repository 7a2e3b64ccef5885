// The first round in finding renames: a deleted file and an added file that are identical.
//
// Runs of `git diff` show that the added files take turns in the order of their paths. Each takes the first deleted twin
// that has its name, or else the first. A merge goes in an order that is only partly known, so there any twin may win.
import { groupBy } from '../../base/group-by';
import { nameOf } from '../../base/tree-path';
import type { FileChange } from './trees';
import { identityOf } from './version';

/** Among more deleted twins than this, runs show Git overlooking the one with the right name. */
const MOST_NAMESAKES_SOUGHT = 100;

export const areNamesakes = (a: FileChange, b: FileChange): boolean => nameOf(a.path) === nameOf(b.path);

export class Twins {
  /** The likeliest partner of a deleted or added file. A file that has none here is likely to go on to later rounds. */
  readonly partners = new Map<FileChange, FileChange>();
  /** Every partner that Git may choose for a file. A file that has none here is sure to go on. */
  readonly options = new Map<FileChange, FileChange[]>();
  /** The files that are sure to get a twin. */
  readonly taken = new Set<FileChange>();

  constructor(deleted: FileChange[], added: FileChange[], isOrderKnown: boolean) {
    const deletedByIdentity = groupBy(deleted, ({ before }) => identityOf(before));
    for (const [sources, targets] of groupBy(added, ({ after }) => deletedByIdentity.get(identityOf(after)))) {
      if (!sources) continue;
      // The next source is kept last, since taking items from the start of a long array is slow.
      const waiting = sources.toReversed();
      for (const target of targets.slice(0, sources.length)) {
        const inView = waiting.slice(-MOST_NAMESAKES_SOUGHT).reverse();
        const namesake = inView.findIndex((source) => areNamesakes(source, target));
        const [source] = waiting.splice(-1 - Math.max(namesake, 0), 1);
        this.partners.set(source, target).set(target, source);
        if (isOrderKnown) this.pool([source], [target]);
      }
      if (!isOrderKnown) this.pool(sources, targets);
    }
  }

  /** Notes that Git pairs these files among themselves, until either kind runs out. */
  private pool(sources: FileChange[], targets: FileChange[]): void {
    for (const source of sources) this.options.set(source, targets);
    for (const target of targets) this.options.set(target, sources);
    if (sources.length <= targets.length) for (const source of sources) this.taken.add(source);
    if (targets.length <= sources.length) for (const target of targets) this.taken.add(target);
  }
}
