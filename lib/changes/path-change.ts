// The first half of trying a merge: comparing base, ours and theirs path by path, as if nothing had been renamed.
import type { Contents } from './contents';
import type { FileTest } from './file-tests';
import { absenceAt, type Obstacle, obstacleAt } from './obstacle';
import { type FileChange, pathBelow } from './trees';
import { ABSENT, isDirectoryPath, isRegularFile, type Path, textOf, type Version } from './version';

/**
 * Either an obstacle that no rename could remove, or the paths that are left for `Change` to settle:
 *
 * - a file that they edited and we lack;
 * - a file that both sides added, with different contents;
 * - a file that they deleted, and that we turned into a link or the other way round;
 * - a directory that they removed, and in which we have new files.
 */
export type Finding = Obstacle | FileChange[];

const NOTHING_LEFT: FileChange[] = [];

/** Their change to one file or directory. Trees are read only as far down as a question needs. */
export class PathChange implements FileChange {
  private parts: PathChange[] | undefined;
  /** The parts take turns to be asked first, so that a search is not held up by one file that changes often. */
  private turn = 0;
  private fileTest: FileTest | undefined;
  private last: { ours: Version; finding: Finding } | undefined;

  constructor(
    private readonly contents: Contents,
    readonly path: Path,
    readonly before: Version,
    readonly after: Version,
  ) {}

  compareWith(ours: Version): Finding {
    if (ours === this.after || this.before === this.after) return NOTHING_LEFT;
    if (this.last?.ours !== ours) this.last = { ours, finding: this.examine(ours) };
    return this.last.finding;
  }

  private examine(ours: Version): Finding {
    const { contents, path } = this;
    if (ours === this.before) return absenceAt(path);
    const finding = contents.lacks.attempt(() =>
      isDirectoryPath(path) ? this.examineDirectory(ours) : this.examineFile(ours),
    );
    return finding ?? { paths: [path], grounds: 'missing-object' };
  }

  private examineFile(ours: Version): Finding {
    const { contents, path, before, after } = this;
    if (ours === ABSENT || before === ABSENT) return [this];
    if (after === ABSENT && isRegularFile(ours) !== isRegularFile(before)) return [this];
    this.fileTest ??= contents.files.testFor(before, after, () => contents.testStyleOf(textOf(path)));
    const holding = this.fileTest(ours);
    if (holding === 'held') return NOTHING_LEFT;
    return holding === 'absent' ? absenceAt(path) : obstacleAt([path], holding === 'differs');
  }

  private examineDirectory(ours: Version): Finding {
    const { contents, path } = this;
    const parts = (this.parts ??= contents.trees
      .differences(this.before, this.after)
      .map(({ name, before, after }) => new PathChange(contents, pathBelow(path, name), before, after)));
    // Two stored trees with different ids and the same entries are empty or malformed. What Git does is in doubt.
    if (parts.length === 0) return contents.trees.isVirtual(this.before) ? NOTHING_LEFT : obstacleAt([path], false);
    const left: FileChange[][] = this.after === ABSENT && path.length > 0 ? [[this]] : [];
    let doubt: Obstacle | undefined;
    for (let asked = 0; asked < parts.length; asked++) {
      const part = parts[this.turn++ % parts.length];
      const finding = part.compareWith(contents.trees.versionIn(ours, part.path[path.length]));
      if (Array.isArray(finding)) left.push(finding);
      else if (finding.grounds === 'certain') return finding;
      else if (doubt?.grounds !== 'missing-object') doubt = finding;
    }
    return doubt ?? left.flat();
  }
}
