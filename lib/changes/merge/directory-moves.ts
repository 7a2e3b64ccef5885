// If one side (the mover) moves a directory and the other (the adder) adds a file to it, Git moves the new file too:
//
//     base: old/a     mover: new/a     adder: old/a, old/b     result: new/a, new/b
//
// The rules are those of Git's technical note on directory rename detection: the directory must be gone, it must have a
// new file directly in it, and it went where most of its files went.
import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { isDirectory, nameOf, parentOf, type Path, ROOT } from '../../base/tree-path';
import type { Choose } from '../diff/doubt';
import type { Trees } from '../diff/trees';
import { ABSENT, type Version } from '../diff/version';
import { type Move, type Mover, NO_MOVE } from './side';

/** The files of a directory went to several places in equal numbers. No directory has this path. */
const SPLIT = '/';

export class DirectoryMoves {
  /** The directories for which Git looks for a move, among this one and those around it. They are innermost first. */
  readonly suspectsAt = memoized((directory: Path): Path[] => {
    const { trees, base } = this;
    if (!this.isOn || directory === ROOT || trees.has(this.mover.tree, directory)) return [];
    const outer = this.suspectsAt(parentOf(directory));
    if (!trees.has(base, directory)) return outer;
    return outer.length > 0 || this.hasNewFile(directory) ? [directory, ...outer] : [];
  });

  /** The adder's new files that may have to move. */
  readonly strandedFiles = once((): Path[] => {
    const { trees, base, adder } = this;
    const deleted = this.mover.files().flatMap(({ path, after }) => (after === ABSENT ? path : []));
    const changes = this.outermostAround(deleted).flatMap((directory) => trees.changedFiles(base, adder, directory));
    return changes.flatMap(({ path, before }) => (before === ABSENT ? path : []));
  });

  private readonly outermostAround = (files: Path[]): Path[] =>
    Array.from(new Set(files.flatMap((path) => this.suspectsAt(parentOf(path)).slice(-1))));
  private readonly strandedByName = once(() => groupBy(this.strandedFiles(), nameOf));
  private readonly destinationOf = memoized((directory: Path) => this.poll(directory));

  constructor(
    private readonly trees: Trees,
    private readonly isOn: boolean,
    private readonly base: Version,
    private readonly mover: Mover,
    private readonly adder: Version,
  ) {}

  /** A new file follows the innermost of its directories that has moved. That went `to` somewhere, and the file to a `place`. */
  follow(path: Path, choose: Choose): { to?: Path; place?: Path } {
    for (const from of this.suspectsAt(parentOf(path))) {
      const to = choose(this.destinationOf(from));
      if (to !== undefined && to !== SPLIT) return { to, place: to + path.slice(from.length) };
    }
    return {};
  }

  /** For each directory whose move Git looks for on account of these new files, a test of whether it was split. */
  splitTestsFor(newFiles: Path[]): ((choose: Choose) => boolean)[] {
    const files = this.outermostAround(newFiles).flatMap((at) => this.trees.changedFiles(this.base, ABSENT, at));
    const suspects = new Set(files.flatMap(({ path }) => this.suspectsAt(parentOf(path))));
    return Array.from(suspects, (directory) => (choose) => choose(this.destinationOf(directory)) === SPLIT);
  }

  /** How many of the adder's files would follow their directories to a place. */
  arrivalsAt(place: Path, choose: Choose): number {
    const namesakes = this.strandedByName().get(nameOf(place)) ?? [];
    return namesakes.filter((path) => this.follow(path, choose).place === place).length;
  }

  private hasNewFile(directory: Path): boolean {
    const [before, after] = [this.base, this.adder].map((tree) => this.trees.versionAt(tree, directory));
    return this.trees.differences(before, after).some((entry) => entry.before === ABSENT && !isDirectory(entry.path));
  }

  /** Where a directory went, by a vote of its files. Runs show that subdirectories vote only if it has a new file. */
  private poll(directory: Path): Move {
    const [files, isDeep] = [this.trees.changedFiles(this.base, ABSENT, directory), this.hasNewFile(directory)];
    const voters = files.filter(({ path }) => isDeep || parentOf(path) === directory);
    const ballots = voters.map(({ path }) => {
      const { options, doubt } = this.mover.moveFrom(path);
      return { votes: [...new Set(options.map((to) => to && voteOf(path, to, directory)))], doubt };
    });
    const count = (test: (votes: Move['options']) => boolean): number =>
      ballots.filter(({ votes }) => test(votes)).length;
    const places = [...new Set(ballots.flatMap(({ votes }) => votes))].filter((to) => to !== undefined);
    if (places.length === 0) return NO_MOVE;
    const tally = places.map((to) => ({ to, size: count(([likeliest]) => likeliest === to) }));
    const [leader, ...others] = tally.sort((a, b) => b.size - a.size);
    const likeliest = leader.size === 0 ? undefined : leader.size === others.at(0)?.size ? SPLIT : leader.to;

    const doubt = ballots.find(({ votes }) => votes.length > 1)?.doubt;
    const surelyFor = count((votes) => votes.every((to) => to === leader.to));
    const perhapsAgainst = count((votes) => votes.some((to) => to !== undefined && to !== leader.to));
    if (!doubt || surelyFor > perhapsAgainst) return { options: [likeliest] };
    return { options: [...new Set([likeliest, ...places, SPLIT, ...(surelyFor > 0 ? [] : [undefined])])], doubt };
  }
}

/** A move of `old/sub/a` to `new/sub/b` says that `old/` went to `new/`. A move out of `sub/` says nothing about `old/`. */
function voteOf(from: Path, to: Path, directory: Path): Path | undefined {
  const [below, parent] = [parentOf(from).slice(directory.length), parentOf(to)];
  return `/${parent}`.endsWith(`/${below}`) ? parent.slice(0, parent.length - below.length) : undefined;
}
