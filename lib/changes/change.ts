import type { Bytes } from '../base/bytes';
import { overLimit } from '../base/failures';
import type { Contents } from './contents';
import type { FileTest } from './file-merge';
import { isDirectoryName } from './trees';
import type { Version } from './version';

const DEEPEST_PATH = 2048;

/** Why a merge would change something. It stands for as long as the version at its path does. */
export interface Obstacle {
  path: Bytes[];
  /** False if it is only a doubt. */
  isCertain: boolean;
}

/** The change from `base` to `theirs` at one path. Trees are read only as far down as a question needs. */
export class Change {
  private parts: Change[] | undefined;
  /** Parts take turns to be asked first, so that a caller hears of each obstacle and not always the same. */
  private turn = 0;
  private fileTest: FileTest | undefined;
  private last: { ours: Version; obstacle: Obstacle | undefined } | undefined;

  constructor(
    private readonly contents: Contents,
    private readonly base: Version,
    private readonly theirs: Version,
    private readonly path: Bytes[] = [],
  ) {
    if (path.length > DEEPEST_PATH) throw overLimit('the depth of a tree', DEEPEST_PATH);
  }

  /** Undefined if merging the change into `ours`, without renames, is sure to be clean and to leave it as it is. */
  obstacleIn(ours: Version): Obstacle | undefined {
    if (ours === this.theirs || this.base === this.theirs) return undefined;
    if (this.last?.ours !== ours) this.last = { ours, obstacle: this.examine(ours) };
    return this.last.obstacle;
  }

  private examine(ours: Version): Obstacle | undefined {
    const { contents, path } = this;
    if (ours === this.base) return { path, isCertain: true };
    const isDirectory = path.length === 0 || isDirectoryName(path[path.length - 1]);
    const outcome = contents.lacks.attempt(() => (isDirectory ? this.examineParts(ours) : this.examineFile(ours)));
    if (typeof outcome === 'object') return outcome;
    return outcome ? undefined : { path, isCertain: outcome === false };
  }

  private examineFile(ours: Version): boolean | undefined {
    return (this.fileTest ??= this.contents.files.testFor(this.path.join(''), this.base, this.theirs))(ours);
  }

  private examineParts(ours: Version): Obstacle | true | undefined {
    const { contents, path } = this;
    const parts = (this.parts ??= contents.trees
      .differences(this.base, this.theirs)
      .map(({ name, before, after }) => new Change(contents, before, after, [...path, name])));
    // Trees that differ in no entry are empty or oddly written, and what a merge makes of those is in doubt.
    if (parts.length === 0) return undefined;
    const versionOf = contents.trees.lookUpIn(ours, parts.length);
    let doubt: Obstacle | undefined;
    for (let asked = 0; asked < parts.length; asked++) {
      const part = parts[this.turn++ % parts.length];
      const obstacle = part.obstacleIn(versionOf(part.path[path.length]));
      if (obstacle?.isCertain) return obstacle;
      doubt ??= obstacle;
    }
    return doubt ?? true;
  }
}
