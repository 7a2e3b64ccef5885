// The door to lib/facts, which keeps answers from one query to the next.
import type { Commit } from '../history/ancestry';

/** Raise this with any change that can alter an answer of lib/changes. What older rules found is then passed over. */
export const RULES = 7;

/** What was found for an earlier commit of the base's first-parent line, with which the branch had the same merge bases. */
export interface Earlier<Fact> {
  base: Commit;
  fact: Fact;
}

/**
 * Gives the fact that was kept about a branch and one base, or else finds and keeps it. A fact is plain data, except
 * for a `Doubt` and a property named `commit`. `find` may not ask for another fact, so name such facts in the `topic`.
 */
export type Facts = <Fact>(branch: Commit, topic: (string | Commit)[], find: (earlier?: Earlier<Fact>) => Fact) => Fact;
