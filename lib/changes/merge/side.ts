import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { parentOf, type Path } from '../../base/tree-path';
import type { Contents } from '../diff/contents';
import { closeCall, type Ways } from '../diff/doubt';
import { type NeedOf, Renames } from '../diff/renames';
import type { FileChange } from '../diff/trees';
import type { Version } from '../diff/version';

/** Where a file went, or where it came from. Undefined stands for nowhere: the file was deleted, or is new. */
export type Move = Ways<Path | undefined>;

export const NO_MOVE: Move = { options: [undefined] };

/** What a merge asks of a side. A search of history has a quicker answer than `Side`: see landed/missing-files.ts. */
export interface Mover {
  tree: Version;
  files: () => FileChange[];
  /** Where a file of the base went. This side must lack the path. */
  moveFrom: (path: Path) => Move;
  /** Where a new file of this side came from. Only a file that the other side changed too counts as an origin. */
  moveTo: (path: Path) => Move;
}

/** One side of a merge, and what it did to the base. Nothing is listed until it is asked for. */
export class Side implements Mover {
  readonly files = once(() => this.contents.trees.changedFiles(this.base, this.tree));
  readonly paths = once(() => this.files().map(({ path }) => path));
  readonly renames = once(() => new Renames(this.contents, this.inTurn(), this.contents.settings.mergeRenames, this));
  readonly moveFrom = memoized((path: Path) => moveOf(this.renames(), path));
  /** For each new path, the files that may have moved there. */
  private readonly claims = once(() => {
    const changedByBoth = this.renames().deleted.filter(({ path }) => this.needOf(path) === 'content');
    const claims = changedByBoth.flatMap(({ path }) => this.moveFrom(path).options.map((to) => ({ from: path, to })));
    return groupBy(claims, ({ to }) => to);
  });

  readonly moveTo = memoized((path: Path): Move => {
    const claimants = (this.claims().get(path) ?? []).map(({ from }) => from);
    if (claimants.length === 0) return NO_MOVE;
    const { doubt, options } = this.moveFrom(claimants[0]);
    const likeliest = claimants.find((from) => this.moveFrom(from).options[0] === path);
    return { options: options.length > 1 ? [...new Set([likeliest, ...claimants, undefined])] : [likeliest], doubt };
  });

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    readonly tree: Version,
    readonly needOf: NeedOf,
    private readonly isContested: (directory: Path) => boolean = () => false,
  ) {}

  /**
   * The changes in the order that decides ties. Runs show that files in contested directories come first, by path. Git
   * takes the other directories in an order that runs do not explain, so to keep those by path too is a guess.
   */
  private inTurn(): FileChange[] {
    const turns = groupBy(this.files(), ({ path }) => this.isContested(parentOf(path)));
    return [...(turns.get(true) ?? []), ...(turns.get(false) ?? [])];
  }
}

export const moveOf = (renames: Renames, path: Path): Move => ({
  options: renames.targetsOf(path).map((target) => target?.path),
  doubt: closeCall(path),
});
