// Which commits of a first-parent line change a path, as `git log --first-parent -- <path>` would list them. A merge
// also counts if any commit of its side branch changes the path, since work may come and go there.
//
// All refs share the timeline. It is worked out for a block of commits at a time, and within a block only for the
// directories that are asked about.
import type { Bytes } from '../../base/bytes';
import { memoized, once } from '../../base/once';
import { isDirectory, namesOf, type Path } from '../../base/tree-path';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { Mainline } from '../../history/walks/mainline';
import { attempt, Doubt } from '../diff/doubt';
import { type Context, type LostFile, type Obstacle, stepTo, treeOf } from './context';
import { type Past, suspectTest } from './suspects';

/** The commits of a block are the bits of a number. V8 stores up to 30 bits without allocating. */
const BLOCK_SIZE = 30;
/** A merge of a side branch with more commits than this is taken to change every path. */
const LONGEST_SIDE = 40;

/** One commit's change to a directory. */
type Step = ReturnType<typeof stepTo> & { bit: number };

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

export class Timeline {
  private readonly blocks: ({ end: number; root: DirectoryChanges } | undefined)[] = [];
  private readonly members = new Set<Commit>();
  /** What a commit and its side branches change. */
  private readonly filesAt = memoized((index: number) =>
    [this.line[index], ...(this.sideAt(index)?.keys() ?? [])].flatMap((commit) => {
      const { before, after } = stepTo(this.context, commit);
      return this.context.trees.changedFiles(before, after);
    }),
  );

  /** `line` is newest first. It may grow at its old end. */
  constructor(
    private readonly context: Context,
    readonly line: Commit[],
    private readonly mainline?: Mainline,
  ) {}

  /** The index of the first commit after `line[index]` that may remove the obstacle, or -1 if there is none. */
  nextChance({ paths, lost = [] }: Obstacle, index: number): number {
    const next = this.nextChange(paths.map(namesOf), index);
    const tests = once(() => lost.map((file) => suspectTest(this.context, file)));
    for (let at = index - 1; at > next && lost.length > 0; at--)
      if (attempt(() => tests().some((test) => this.filesAt(at).some(test))) !== false) return at;
    return next;
  }

  /** The past of `line[index]`, from `line[oldest]` on. */
  pastOf(index: number, oldest: number): Past {
    const pathsOf = (lost: LostFile): Path[] => {
      const [paths, test] = [[] as Path[], suspectTest(this.context, lost)];
      for (let at = index; at < oldest; at++) {
        const suspects = attempt(() => this.filesAt(at).filter(test));
        for (const { path } of suspects instanceof Doubt ? this.filesAt(at) : suspects) paths.push(path);
      }
      return paths;
    };
    return { tree: treeOf(this.context, this.line[oldest]), pathsOf };
  }

  private nextChange(paths: Bytes[][], index: number): number {
    for (let block = Math.floor((index - 1) / BLOCK_SIZE); block >= 0; block--) {
      const root = this.rootOf(block);
      const newer = (1 << Math.min(index - block * BLOCK_SIZE, BLOCK_SIZE)) - 1;
      let bits = 0;
      for (const path of paths) bits |= root.bitsAt(path, 0, this.context) & newer;
      if (bits !== 0) return block * BLOCK_SIZE + 31 - Math.clz32(bits);
    }
    return -1;
  }

  private rootOf(block: number): DirectoryChanges {
    const { line } = this;
    const start = block * BLOCK_SIZE;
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

  /** The commits that a merge brings to the line, each with one of its children. Undefined if they are too many. */
  private sideAt(index: number): Map<Commit, Commit> | undefined {
    const [{ commits }, { line, members, mainline }] = [this.context, this];
    for (const commit of line.slice(members.size)) members.add(commit);
    const isBrought = (commit: Commit): boolean =>
      mainline ? mainline.has(commit) && mainline.positionOf(commit) < mainline.positionOf(line[index + 1]) : !members.has(commit);
    const children = new Map([[line[index], NO_COMMIT]]);
    for (const child of children.keys()) {
      commits.load(child);
      for (const parent of commits.ancestry.parentsOf(child))
        if (isBrought(parent) && !children.has(parent)) children.set(parent, child);
      if (!mainline && children.size > LONGEST_SIDE) return undefined;
    }
    children.delete(line[index]);
    return children;
  }
}
