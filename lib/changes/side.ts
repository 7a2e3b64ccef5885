import { memoized, once } from '../base/once';
import type { Contents } from './contents';
import { type Move, Renames } from './renames';
import type { FileChange } from './trees';
import { type Path, textOf, type Version } from './version';

/** One side of a merge, and what it did to the base. Nothing is listed until it is asked for. */
export class Side {
  /** By the text of the path. */
  readonly files = once(() => {
    const files = this.contents.trees.changedFiles(this.base, this.tree);
    return new Map(files.map((file) => [textOf(file.path), file]));
  });
  readonly renames = once(() => new Renames(this.contents.similarity, [...this.files().values()], this.isTouched));
  private readonly moveOfFile = memoized((file: FileChange) => this.renames().moveOf(file));

  /** `isTouched` tells whether the other side changed a path. */
  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    readonly tree: Version,
    private readonly isTouched: (path: Path) => boolean,
  ) {}

  /** The path is that of a file of the base, which this side lacks. */
  moveOf(path: Path): Move {
    const file = this.files().get(textOf(path));
    return file ? this.moveOfFile(file) : { to: undefined, isCertain: false };
  }
}
