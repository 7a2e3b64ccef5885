// Answers that outlive a query. A fact says what one branch's commit is to one base commit, so it never goes stale.
//
//     A---B---C---D      A fetch has moved the base from B to D. The branch still forks at A, so what was
//      \                 found up to B is handed to the search, which then needs only C and D.
//       X---Y
import type { Bytes } from '../base/bytes';
import { parseId, toHex } from '../base/object-id';
import { memoized } from '../base/once';
import { type Context, Doubt, type Earlier, type Facts, RULES } from '../changes';
import { type Commit, NO_COMMIT } from '../history/ancestry';
import type { MergeBases } from '../history/walks/merge-bases';
import type { FactStore } from './fact-store';

export function keptFacts(store: FactStore, { commits, lacks }: Context, bases: MergeBases): Facts {
  const { mainline } = bases;
  const hexOf = (commit: Commit): Bytes => (commit === NO_COMMIT ? '' : toHex(commits.idOf(commit)));
  const tip = hexOf(bases.tip);

  const flatten = (key: string, value: unknown): unknown => (key === 'commit' ? hexOf(value as Commit) : value);
  const revive = (key: string, value: unknown): unknown => {
    if (key === 'commit') {
      const id = parseId(value as Bytes, commits.hash);
      return id ? commits.number(id) : NO_COMMIT;
    }
    const { cause, why = '' } = (value ?? {}) as Partial<Doubt>;
    return cause ? new Doubt(cause, why) : value;
  };

  /** NO_COMMIT unless the commit is on the base's first-parent line, as it is not after a rewind or a rewrite. */
  const onLine = memoized((base: Bytes): Commit => {
    const id = parseId(base, commits.hash);
    const commit = id ? commits.commitOf(id) : NO_COMMIT;
    return commit !== NO_COMMIT && bases.isShared(commit) && mainline.arrivalOf(commit) === commit ? commit : NO_COMMIT;
  });
  const hasForksOf = (branch: Commit, earlier: Commit): boolean =>
    earlier !== NO_COMMIT && (bases.with(branch)?.every((fork) => mainline.reaches(earlier, fork)) ?? false);

  return <Fact>(branch: Commit, topic: (string | Commit)[], find: (earlier?: Earlier<Fact>) => Fact): Fact => {
    const question = [String(RULES), branch, ...topic]
      .map((word) => (typeof word === 'string' ? word : hexOf(word)))
      .join(' ');
    const read = (answer: Bytes): Fact => JSON.parse(answer, revive) as Fact;
    const known = store.recall(question, (base) => base === tip);
    if (known) return read(known.answer);
    let fact!: Fact;
    store.learn(question, tip, () => {
      const earlier = store.recall(question, (base) => hasForksOf(branch, onLine(base)));
      const lacksBefore = lacks();
      fact = find(earlier && { base: onLine(earlier.base), fact: read(earlier.answer) });
      // Fetching a missing object could change the answer, even one that has no doubt.
      return lacks() === lacksBefore ? JSON.stringify(fact, flatten) : undefined;
    });
    return fact;
  };
}
