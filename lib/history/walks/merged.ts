// The test behind --merged: is a ref's commit one of the bases, or an ancestor of a base?
//
// Once the bases have generation numbers, a single search down from them answers for every ref. Until then, each ref
// needs a `Painter`, with one colour from the bases and another from the ref. If the ref is an ancestor, the commits
// between a base and the ref get only the bases' colour. So when no commit with only that colour is left to visit, and
// the ref has not been reached, the answer is no.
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
    // Every ancestor of the bases has a generation, so a commit without a generation is no ancestor.
    if (ancestry.generation(commit) === 0) return false;
    if (!ancestors.findOnLines(commit)) ancestors.descendTo(ancestry.generation(commit));
    return ancestors.knows(commit);
  };

  const byPainting = (commit: Commit): boolean => {
    const { stored } = commits;
    commits.load(commit);
    if (ancestors.findOnLines(commit)) return true;
    painter.restart(isOnlyFromBase);
    painter.paint(commit, FROM_REF);
    for (const base of bases) painter.paint(base, FROM_BASE);
    while (!painter.isDone && painter.colorsOf(commit) === FROM_REF && commits.stored === stored) painter.step();
    for (const painted of painter.painted) if (painter.colorsOf(painted) & FROM_BASE) ancestors.learn(painted);
    // A graph that has been opened meanwhile has generations, with which the rest is quicker.
    return commits.stored === stored ? ancestors.knows(commit) : isMerged(commit);
  };

  const isMerged: CommitTest = (commit) => {
    if (ancestors.knows(commit)) return true;
    if (ancestors.knowsAll) return false;
    isCertain ||= haveGenerations();
    return isCertain ? byGeneration(commit) : byPainting(commit);
  };
  return isMerged;
}
