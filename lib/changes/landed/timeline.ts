// Which commits of a first-parent line change a path, as `git log --first-parent -- <path>` would list them. A merge
// also counts if any commit of its side branch changes the path, since work may come and go there.
//
// All refs share the timeline. It is worked out for a block of commits at a time, and within a block only for the
// directories that are asked about.
import type { Bytes } from '../../base/bytes';
import { memoized, once } from '../../base/once';
import { RecentCache } from '../../base/recent-cache';
import { isDirectory, namesOf, type Path } from '../../base/tree-path';
import type { Commit } from '../../history/ancestry';
import { Lines, type SideAt } from '../../history/walks/lines';
import type { Mainline } from '../../history/walks/mainline';
import { attempt, Doubt } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { type Context, filesChangedBy, type Obstacle, type TreeChange, treeOf } from './context';
import { suspectTest } from './suspects';

/** The commits of a block are the bits of a number. V8 stores up to 30 bits without allocating. */
const BLOCK_SIZE = 30;
const CACHED_FILES = 500_000;
const countOf = (steps: FileChange[][]): number => steps.reduce((sum, { length }) => sum + length, 1);

/** One commit's change to a directory. */
type Step = TreeChange & { bit: number };

/** The changes to one directory within one block. */
class DirectoryChanges {
  /** The commits that change the directory. */
  bits = 0;
  /** The commits that may have changed anything in the directory, as when a tree is missing. */
  unknownBits = 0;
  private steps: Step[] = [];
  /** By name: a subdirectory's changes, or the commits that change a file. */
  private entries: Map<Bytes, DirectoryChanges | number> | undefined;

  add(step: Step): void {
    if (step.before === step.after) return;
    this.bits |= step.bit;
    this.steps.push(step);
  }

  /** The commits that may change a path. The first `depth` of its names lead to this directory. */
  bitsAt(path: Bytes[], depth: number, context: Context): number {
    if (depth === path.length) return this.bits | this.unknownBits;
    const entry = (this.entries ??= this.compare(context)).get(path[depth]) ?? 0;
    return this.unknownBits | (typeof entry === 'number' ? entry : entry.bitsAt(path, depth + 1, context));
  }

  private compare({ trees }: Context): Map<Bytes, DirectoryChanges | number> {
    const entries = new Map<Bytes, DirectoryChanges | number>();
    for (const { bit, ...step } of this.steps) {
      const differences = attempt(() => trees.differences(step.before, step.after));
      if (differences instanceof Doubt) this.unknownBits |= bit;
      for (const { path: name, before, after } of differences instanceof Doubt ? [] : differences) {
        const entry = entries.get(name) ?? (isDirectory(name) ? new DirectoryChanges() : 0);
        entries.set(name, typeof entry === 'number' ? entry | bit : entry);
        if (typeof entry !== 'number') entry.add({ bit, before, after });
      }
    }
    this.steps = [];
    return entries;
  }
}

export type Timelines = Lines<Timeline>;

export const timelinesIn = (context: Context, mainline?: Mainline): Timelines =>
  new Lines(context, mainline, (commits, sideAt) => new Timeline(context, commits, sideAt));

export class Timeline {
  private readonly blocks: ({ end: number; root: DirectoryChanges } | undefined)[] = [];
  /** The files that a commit changes, and the same for each commit of its side branches. */
  private readonly steps = new RecentCache<number, FileChange[][]>(CACHED_FILES, countOf, (index) =>
    this.commitsAt(index).map((commit) => filesChangedBy(this.context, commit)),
  );
  private readonly commitsAt = (at: number): Commit[] => [this.commits[at], ...(this.sideAt(at)?.keys() ?? [])];
  private readonly revertsAt = memoized((index: number) =>
    this.commitsAt(index).filter((it) => this.context.revertedBy(it).length),
  );

  /** The commits are newest first. They may grow at the old end. */
  constructor(
    private readonly context: Context,
    readonly commits: Commit[],
    private readonly sideAt: SideAt,
  ) {}

  /** The index of the first commit after `commits[index]` that may remove the obstacle, or -1 if there is none. */
  nextChance({ paths, lost = [], heeds }: Obstacle, index: number): number {
    const next = this.nextChange(paths.map(namesOf), index);
    const tests = once(() => lost.map((file) => suspectTest(this.context, file)));
    const hasSuspect = (files: FileChange[]): boolean => tests().some((test) => files.some(test));
    const matters = (at: number): boolean =>
      (!!heeds && this.revertsAt(at).some(heeds)) || (lost.length > 0 && this.steps.get(at).some(hasSuspect));
    for (let at = index - 1; at > next && (heeds ?? lost.length > 0); at--)
      if (attempt(() => matters(at)) !== false) return at;
    return next;
  }

  /** The paths of the changes that may pass a test, after `commits[oldest]` and up to `commits[newest]`. */
  *placesOf(test: (file: FileChange) => boolean, newest: number, oldest: number): Generator<Path> {
    for (let index = newest; index < oldest; index++)
      for (const files of this.steps.get(index)) {
        const passing = attempt(() => files.filter(test));
        for (const { path } of passing instanceof Doubt ? files : passing) yield path;
      }
  }

  private nextChange(names: Bytes[][], index: number): number {
    for (let block = Math.floor((index - 1) / BLOCK_SIZE); block >= 0 && names.length > 0; block--) {
      const root = this.rootOf(block);
      const newer = (1 << Math.min(index - block * BLOCK_SIZE, BLOCK_SIZE)) - 1;
      let bits = 0;
      for (const path of names) bits |= root.bitsAt(path, 0, this.context) & newer;
      if (bits !== 0) return block * BLOCK_SIZE + 31 - Math.clz32(bits);
    }
    return -1;
  }

  private rootOf(block: number): DirectoryChanges {
    const [line, start] = [this.commits, block * BLOCK_SIZE];
    const end = Math.min(start + BLOCK_SIZE, line.length - 1);
    const known = this.blocks[block];
    if (known?.end === end) return known.root;
    const root = new DirectoryChanges();
    for (let index = start; index < end; index++) {
      const [bit, side] = [1 << (index - start), this.sideAt(index)];
      if (!side) root.unknownBits |= bit;
      for (const [parent, child] of [[line[index + 1], line[index]], ...(side ?? [])])
        root.add({ bit, before: treeOf(this.context, parent), after: treeOf(this.context, child) });
    }
    this.blocks[block] = { end, root };
    return root;
  }
}
