// The last round in finding renames. Deleted files (sources) bid for added files (targets), and the highest bid wins
// whose source and target are both still free. Git's bids are known only as ranges, so some results are in doubt:
//
//     old/a ──0.9── new/x       Sure: no rival at either end can be as high.
//     old/b ──0.7── new/y       In doubt, if the two ranges overlap:
//           ╲─0.7── new/z       old/b has moved, but to either place.
import { groupBy } from '../../base/group-by';
import { RENAME_SCORE, type Score } from './similarity';
import type { FileChange } from './trees';

/** Runs show that a target stays unpaired once its four best sources have gone elsewhere. */
const SHORTLIST = 4;
/** The bid of a pair that is made by name, before any scores count. */
export const NAMESAKE_BID = 2;

export interface Bid extends Score {
  source: FileChange;
  target: FileChange;
  /** The best guess at Git's bid. */
  likely: number;
  /** Of equal bids, the one for the target with the earlier turn wins. */
  turn: number;
}

/** The targets that a source may win, the likeliest first. Undefined stands for none. */
export type Winnings = (FileChange | undefined)[];

/** It is asked only about targets whose winner is in doubt. */
type Shortlists = (target: FileChange) => FileChange[];

export function auction(bids: Bid[], shortlistFor: Shortlists): (source: FileChange) => Winnings {
  bids.sort((a, b) => b.likely - a.likely || a.turn - b.turn);
  const [bySource, byTarget] = [groupBy(bids, ({ source }) => source), groupBy(bids, ({ target }) => target)];
  /** The likeliest partner of each source and each target. Those that are `settled` are beyond doubt. */
  const [partners, settled] = [new Map<FileChange, FileChange>(), new Set<FileChange>()];
  const isFree = (file: FileChange): boolean => !partners.has(file);
  const isOpen = ({ source, target }: Bid): boolean => !settled.has(source) && !settled.has(target);

  /** Every bid that may be as high must have been ruled out. Even then, such bids may crowd this one off the shortlist. */
  function isSure(bid: Bid): boolean {
    const isRival = (other: Bid): boolean => other !== bid && other.most >= bid.least;
    const [ofSource, forTarget] = [bySource.get(bid.source) ?? [], byTarget.get(bid.target) ?? []];
    const hasOpenRival = [ofSource, forTarget].some((others) => others.some((it) => isRival(it) && isOpen(it)));
    return bid.least >= RENAME_SCORE && !hasOpenRival && forTarget.filter(isRival).length < SHORTLIST;
  }

  for (const bid of bids) {
    const { source, target, likely } = bid;
    if (likely < RENAME_SCORE || !isFree(source) || !isFree(target)) continue;
    if (isSure(bid)) settled.add(source).add(target);
    const wins = settled.has(source) || likely === NAMESAKE_BID || shortlistFor(target).find(isFree) === source;
    if (wins) partners.set(source, target).set(target, source);
  }

  return (source) => {
    const open = bySource.get(source)?.filter(isOpen) ?? [];
    return [partners.get(source), ...open.map(({ target }) => target), ...(settled.has(source) ? [] : [undefined])];
  };
}

/**
 * The sources that a target will accept, the best first. Runs show how ties fall: the first four sources are ranked in
 * their order, and each later one that scores higher than the weakest of the four inherits that one's rank. So a source
 * that is too unlike to be a rename can still decide a tie.
 */
export function shortlistOf(sources: FileChange[], scoreOf: (source: FileChange) => number): FileChange[] {
  const entries = sources.map((source) => ({ source, score: scoreOf(source) }));
  const listed = entries.slice(0, SHORTLIST);
  for (const entry of entries.slice(SHORTLIST)) {
    const weakest = listed.reduce((a, b) => (b.score < a.score ? b : a));
    if (entry.score > weakest.score) listed[listed.indexOf(weakest)] = entry;
  }
  return listed.sort((a, b) => b.score - a.score).map(({ source }) => source);
}
