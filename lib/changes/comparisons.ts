// What a branch has done since it forked from a base, and how that would merge into the base.
import { memoized } from '../base/once';
import type { Path } from '../base/tree-path';
import type { Commit } from '../history/ancestry';
import type { MergeBases } from '../history/walks/merge-bases';
import { type Diffstat, diffstatOf, shownFiles } from './diff/diffstat';
import { type Answer, attempt, Doubt } from './diff/doubt';
import type { FileChange } from './diff/trees';
import type { Facts } from './facts';
import { type Context, treeOf } from './landed/context';
import { CUT_OFF, workOf } from './landed/work';
import { conflictsOf, hasConflict } from './merge/questions';
import { mergeTrees, type Step } from './merge/tree-merge';

/** An answer that has no value has a doubt. */
type Found<Value> = Answer<Value | undefined>;

const UNRELATED = new Doubt('history', 'the histories are unrelated');
const TIED = new Doubt('history', 'two merge bases have the same date, and Git may take either');

export class Comparisons {
  readonly hasConflict = memoized((branch: Commit) => this.askMerge(branch, 'conflicts', hasConflict));

  readonly conflictsOf = memoized((branch: Commit): Found<Path[]> => {
    const { value, doubt } = this.hasConflict(branch);
    return value ? this.askMerge(branch, 'paths', conflictsOf) : { value: doubt ? undefined : [], doubt };
  });

  readonly diffstatOf = memoized((branch: Commit) => {
    const measure = (): Found<Diffstat> => this.askDiff(branch, (files) => diffstatOf(this.context, files));
    return found(() => this.facts<Found<Diffstat>>(branch, ['size'], (earlier) => earlier?.fact ?? measure()));
  });

  readonly changedFilesOf = (branch: Commit): Found<FileChange[]> =>
    found(() => this.askDiff(branch, (value) => ({ value })));

  constructor(
    private readonly context: Context,
    private readonly bases: MergeBases,
    private readonly facts: Facts,
  ) {}

  private askMerge<Value>(branch: Commit, topic: string, ask: (steps: Step[]) => Found<Value>): Found<Value> {
    const { context, bases } = this;
    const merge = (): Found<Value> => {
      const work = bases.with(branch)?.length === 0 ? UNRELATED : workOf(context, bases, branch);
      if (work instanceof Doubt) return { value: undefined, doubt: work };
      return ask(mergeTrees(context, work.before, treeOf(this.context, bases.tip), work.after));
    };
    return found(() => this.facts(branch, [topic], merge));
  }

  /** Of several merge bases, `git diff <base>...<branch>` takes the newest. */
  private askDiff<Value>(branch: Commit, ask: (files: FileChange[]) => Found<Value>): Found<Value> {
    const { commits } = this.context;
    const forks = this.bases.with(branch);
    if (!forks?.length) return { value: undefined, doubt: forks ? UNRELATED : CUT_OFF };
    const [newest, ...others] = forks.toSorted((a, b) => commits.readDate(b) - commits.readDate(a));
    const answer = ask(shownFiles(this.context, treeOf(this.context, newest), treeOf(this.context, branch)));
    const isTied = others.some((fork) => commits.readDate(fork) === commits.readDate(newest));
    return isTied ? { ...answer, doubt: TIED } : answer;
  }
}

function found<Value>(ask: () => Found<Value>): Found<Value> {
  const answer = attempt(ask);
  return answer instanceof Doubt ? { value: undefined, doubt: answer } : answer;
}
