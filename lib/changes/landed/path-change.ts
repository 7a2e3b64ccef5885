// The sieve of a search: it compares base, ours and theirs path by path, to rule out a tree without merging all of it.
// Ids are compared first, since that costs nothing. Then files are read, the cheapest first.
import { isDirectory } from '../../base/tree-path';
import { attempt, closeCall, Doubt, isLack } from '../diff/doubt';
import type { PathBelow } from '../diff/path-limits';
import type { FileChange } from '../diff/trees';
import { ABSENT, areOfOneKind, contentOf, isRegularFile, type Version } from '../diff/version';
import { fileMerger, type MergeFile, unknownResult } from '../merge/file-merge';
import { type Context, isCertain, type Obstacle } from './context';
import { type Seams, seamsFor, seamTest } from './seams';

interface Glance {
  /** An obstacle that no rename could remove. */
  obstacle?: Obstacle | undefined;
  /** The files that only a merge can settle, because one side lacks them or has added them, so they may have moved. */
  unsettled: FileChange[];
  /** The files that must be read because all three ids differ, with our version of each. */
  unread: [PathChange, Version][];
}

/** Opening a file takes as long as reading this many bytes. */
const COST_OF_AN_EMPTY_FILE = 10_000;
const HELD: Glance = { unsettled: [], unread: [] };

/** A missing object is the doubt to report, because a fetch would remove it. */
const graver = (first: Obstacle | undefined, second: Obstacle | undefined): Obstacle | undefined =>
  isLack(first?.doubt) ? first : (second ?? first);

/** Their change to one file or directory. Trees are read only as far down as a question needs. */
export class PathChange {
  private parts: { name: string; part: PathChange }[] | undefined;
  /** The part to ask first. The parts before it were asked last time, and were no obstacle. */
  private turn = 0;
  /** How often the file was read. Each reading puts it further back, so that a busy file does not hold up a search. */
  private readings = 0;
  private hasSeams: ((seams: Seams) => boolean) | undefined;
  private merge: MergeFile | undefined;
  private last: { ours: Version; glance: Glance } | undefined;

  constructor(
    private readonly context: Context,
    private readonly pathBelow: PathBelow,
    private readonly change: FileChange,
  ) {}

  compareWith(ours: Version): Omit<Glance, 'unread'> {
    const glance = this.glanceAt(ours);
    if (isCertain(glance.obstacle) || glance.unread.length === 0) return glance;
    const queue = glance.unread.map(([file, version]) => ({ file, version, cost: file.costOfReading() }));
    let { obstacle } = glance;
    for (const { file, version } of queue.sort((a, b) => a.cost - b.cost)) {
      const finding = file.read(version);
      if (isCertain(finding.obstacle)) return finding;
      obstacle = graver(obstacle, finding.obstacle);
    }
    return { obstacle, unsettled: glance.unsettled };
  }

  private glanceAt(ours: Version): Glance {
    const { path, before, after } = this.change;
    if (ours === after || before === after) return HELD;
    if (this.last?.ours === ours) return this.last.glance;
    if (ours === before) return this.blocked({ isAbsent: true });
    if (!isDirectory(path)) {
      // We still have a file that they lack. If we had made it a link, say, a move of theirs would leave that alone.
      if (after === ABSENT && areOfOneKind(before, ours)) return this.blocked({});
      const mayHaveMoved = [before, ours, after].includes(ABSENT);
      return mayHaveMoved ? { ...HELD, unsettled: [this.change] } : { ...HELD, unread: [[this, ours]] };
    }
    const found = attempt(() => this.glanceAtParts(ours));
    const glance = found instanceof Doubt ? this.blocked({ doubt: found }) : found;
    if (glance.unread.length === 0) this.last = { ours, glance };
    return glance;
  }

  private glanceAtParts(ours: Version): Glance {
    const [{ trees, settings }, { path, before, after }] = [this.context, this.change];
    const parts = (this.parts ??= trees.differences(before, after).map((entry) => ({
      name: entry.path,
      part: new PathChange(this.context, this.pathBelow, { ...entry, path: this.pathBelow(path, entry.path) }),
    })));
    // Two trees with different ids and the same entries are empty or malformed.
    if (parts.length === 0) return this.blocked({ doubt: unknownResult(path) });
    const sum: Glance = { unsettled: [], unread: [] };
    for (let asked = 0; asked < parts.length; asked++, this.turn++) {
      const { name, part } = parts[this.turn % parts.length];
      // If we lack the whole directory, we may have their new file where that went.
      const mayFollow = !ours && !part.change.before && settings.directoryRenames === 'move';
      const glance = mayFollow ? this.blocked({ doubt: closeCall(path) }) : part.glanceAt(trees.versionIn(ours, name));
      if (isCertain(glance.obstacle)) return glance;
      sum.obstacle = graver(sum.obstacle, glance.obstacle);
      for (const file of glance.unsettled) sum.unsettled.push(file);
      for (const file of glance.unread) sum.unread.push(file);
    }
    return sum;
  }

  /** Learning a size is costly too, so the size of their version stands for that of ours. */
  private costOfReading(): number {
    const { after } = this.change;
    const size = isRegularFile(after) ? attempt(() => this.context.blobs.sizeOf(contentOf(after))) : 0;
    return size instanceof Doubt ? 0 : (this.readings + 1) * (size + COST_OF_AN_EMPTY_FILE);
  }

  private read(ours: Version): Glance {
    const found = attempt(() => this.compareFile(ours));
    this.readings++;
    this.last = { ours, glance: found instanceof Doubt ? this.blocked({ doubt: found }) : found };
    return this.last.glance;
  }

  private compareFile(ours: Version): Glance | Doubt {
    const [{ context }, { path, before, after }] = [this, this.change];
    this.hasSeams ??= seamTest(context, before, after);
    const areThreeTexts = new Set([before, ours, after].filter(isRegularFile).map(contentOf)).size === 3;
    if (areThreeTexts && !this.hasSeams(seamsFor(context, path, ours))) return this.blocked({ isAbsent: true });
    const { options, doubt } = (this.merge ??= fileMerger(context, path, before, after))(ours);
    return options.includes(ours) ? (doubt ?? HELD) : this.blocked({});
  }

  private blocked(grounds: Omit<Obstacle, 'paths'>): Glance {
    return { ...HELD, obstacle: { paths: [this.change.path], ...grounds } };
  }
}
