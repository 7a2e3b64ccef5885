// The test behind --merged: whether a commit is an ancestor of any of some bases, or is one of them.
//
// Once the bases have generations, one search down from them serves every ref. Until then each ref paints down from
// the bases and from itself. A path from a base to the ref has only descendants of the ref on it, which the ref's
// colour cannot reach; so if the bases' colour dies out without reaching the ref, there is no such path.
import type { Commit } from '../ancestry';
import { AncestorSearch } from './ancestor-search';
import { Painter } from './painter';
import type { CommitTest, Walks } from './walks';

const [FROM_BASE, FROM_REF] = [1, 2];
const isOnlyFromBase = (colors: number): boolean => colors === FROM_BASE;

export function mergedIntoAny({ commits, generations }: Walks, bases: Commit[]): CommitTest {
  const { ancestry } = commits;
  const ancestors = new AncestorSearch(commits, bases);
  const painter = new Painter(commits, generations);
  const haveGenerations = (): boolean => bases.every((base) => generations.tryFor(base));
  let isCertain = haveGenerations();

  const byGeneration = (commit: Commit): boolean => {
    // Every ancestor of the bases has one.
    if (ancestry.generation(commit) === 0) return false;
    if (!ancestors.findOnLines(commit)) ancestors.descendTo(ancestry.generation(commit));
    return ancestors.knows(commit);
  };

  const byPainting = (commit: Commit): boolean => {
    commits.load(commit);
    if (ancestors.findOnLines(commit)) return true;
    painter.restart(isOnlyFromBase);
    painter.paint(commit, FROM_REF);
    for (const base of bases) painter.paint(base, FROM_BASE);
    while (!painter.isDone && painter.colorsOf(commit) === FROM_REF) painter.step();
    for (const painted of painter.painted) if (painter.colorsOf(painted) & FROM_BASE) ancestors.learn(painted);
    return ancestors.knows(commit);
  };

  return (commit) => {
    if (ancestors.knows(commit)) return true;
    isCertain ||= haveGenerations();
    return isCertain ? byGeneration(commit) : byPainting(commit);
  };
}
