// The sieve of a search: it compares base, ours and theirs path by path, to rule out a tree without merging all of it.
// Ids are compared first, since that costs nothing. Then files are read, the cheapest first.
import type { Contents } from './contents';
import type { FileTest } from './file-tests';
import { absenceAt, type Obstacle, obstacleAt } from './obstacle';
import { type FileChange, pathBelow } from './trees';
import { ABSENT, isDirectoryPath, isRegularFile, type Path, textOf, type Version } from './version';

export interface Finding {
  /** An obstacle that no rename could remove. */
  obstacle?: Obstacle | undefined;
  /** The files that only a merge can settle, because one side lacks them or has added them, so they may have moved. */
  unsettled: FileChange[];
}

interface Glance extends Finding {
  /** Files whose ids say nothing, with our version of each. */
  unread: [PathChange, Version][];
}

const HELD: Glance = { unsettled: [], unread: [] };
const blockedBy = (obstacle: Obstacle): Glance => ({ ...HELD, obstacle });
const isCertain = ({ obstacle }: Finding): boolean => obstacle?.grounds === 'certain';

/** A missing object is the doubt to report, because it draws a warning. */
const graver = (first: Obstacle | undefined, second: Obstacle | undefined): Obstacle | undefined =>
  first?.grounds === 'missing-object' ? first : (second ?? first);

/** Their change to one file or directory. Trees are read only as far down as a question needs. */
export class PathChange implements FileChange {
  private parts: PathChange[] | undefined;
  /** The part to ask first. The parts before it were asked last time, and were no obstacle. */
  private turn = 0;
  /** How often the file was read. Each reading puts it further back, so that a busy file does not hold up a search. */
  private readings = 0;
  private fileTest: FileTest | undefined;
  private last: { ours: Version; glance: Glance } | undefined;

  constructor(
    private readonly contents: Contents,
    readonly path: Path,
    readonly before: Version,
    readonly after: Version,
  ) {}

  compareWith(ours: Version): Finding {
    const glance = this.glanceAt(ours);
    if (isCertain(glance) || glance.unread.length === 0) return glance;
    const queue = glance.unread.map(([file, version]) => ({ file, version, cost: file.costOfReading(version) }));
    let { obstacle } = glance;
    for (const { file, version } of queue.sort((a, b) => a.cost - b.cost)) {
      const finding = file.read(version);
      if (isCertain(finding)) return finding;
      obstacle = graver(obstacle, finding.obstacle);
    }
    return { obstacle, unsettled: glance.unsettled };
  }

  private glanceAt(ours: Version): Glance {
    const { contents, path, before, after } = this;
    if (ours === after || before === after) return HELD;
    if (this.last?.ours === ours) return this.last.glance;
    if (ours === before) return blockedBy(absenceAt(path));
    if (!isDirectoryPath(path)) {
      const isRetyped = after === ABSENT && isRegularFile(ours) !== isRegularFile(before);
      const mayHaveMoved = ours === ABSENT || before === ABSENT || isRetyped;
      return mayHaveMoved ? { unsettled: [this], unread: [] } : { unsettled: [], unread: [[this, ours]] };
    }
    const glance = contents.lacks.attempt(() => this.glanceAtParts(ours)) ?? this.blockedByLack();
    if (glance.unread.length === 0) this.last = { ours, glance };
    return glance;
  }

  private glanceAtParts(ours: Version): Glance {
    const { contents, path } = this;
    const parts = (this.parts ??= contents.trees
      .differences(this.before, this.after)
      .map(({ name, before, after }) => new PathChange(contents, pathBelow(path, name), before, after)));
    // Two stored trees with different ids and the same entries are empty or malformed. What Git does is in doubt.
    if (parts.length === 0) return contents.trees.isVirtual(this.before) ? HELD : blockedBy(obstacleAt([path], false));
    const sum: Glance = { unsettled: [], unread: [] };
    for (let asked = 0; asked < parts.length; asked++, this.turn++) {
      const part = parts[this.turn % parts.length];
      const glance = part.glanceAt(contents.trees.versionIn(ours, part.path[path.length]));
      if (isCertain(glance)) return glance;
      sum.obstacle = graver(sum.obstacle, glance.obstacle);
      for (const file of glance.unsettled) sum.unsettled.push(file);
      for (const file of glance.unread) sum.unread.push(file);
    }
    return sum;
  }

  private costOfReading(ours: Version): number {
    const { files, lacks } = this.contents;
    return (this.readings + 1) * (lacks.attempt(() => files.costAt(textOf(this.path), ours)) ?? 0);
  }

  private read(ours: Version): Glance {
    const { contents, path, before, after } = this;
    const test = (this.fileTest ??= contents.files.testFor(before, after, () => contents.testStyleOf(textOf(path))));
    const holding = contents.lacks.attempt(() => test(ours));
    const obstacle = holding === 'absent' ? absenceAt(path) : obstacleAt([path], holding === 'differs');
    this.readings++;
    this.last = { ours, glance: holding === 'held' ? HELD : holding ? blockedBy(obstacle) : this.blockedByLack() };
    return this.last.glance;
  }

  private blockedByLack(): Glance {
    return blockedBy({ paths: [this.path], grounds: 'missing-object' });
  }
}
