// Where a deleted file went. Git does not record renames. By gitdiffcore(7) it pairs deleted files (sources) with added
// files (targets) in three rounds, each of which takes the files that the round before has left:
//
//     1. Twins: the two files are identical.                      twins.ts
//     2. Namesakes: they have the same name, and are much alike.
//     3. Scores: the most alike pair comes first.                 auction.ts
//
// Which files a round leaves may be in doubt, so the last two rounds are held as one auction, in which a namesake bids
// more than any score. No file is read until a source is asked about, and its rivals only if it has a bid to lose.
import { overLimit } from '../../base/failures';
import { groupBy } from '../../base/group-by';
import { memoized, once } from '../../base/once';
import { nameOf, parentOf, type Path } from '../../base/tree-path';
import { auction, type Bid, NAMESAKE_BID, shortlistOf, type Winnings } from './auction';
import type { Contents } from './contents';
import type { RenameSetting } from './settings';
import { RENAME_SCORE, type Score } from './similarity';
import type { FileChange } from './trees';
import { areNamesakes, Twins } from './twins';
import { ABSENT, contentOf, type Version } from './version';

/** How alike two files must be for the second round to pair them. */
const NAMESAKE_SCORE = 0.75;
/** Of sources that are equally like a target, one with the target's name wins, even in the last round. */
const TIE_BREAK = 1e-9;
const SURE_BID = { least: NAMESAKE_BID, likely: NAMESAKE_BID, most: NAMESAKE_BID, turn: 0 };
const MOST_BIDS = 500_000;

/** A merge scores a source only if the other side changed its `content`, or to learn the new `place` of its directory. */
export type NeedOf = (source: Path) => 'content' | 'place' | undefined;

export class Renames {
  readonly deleted: FileChange[];
  private readonly twins: Twins;
  /** The files that the first round may leave. */
  private readonly sources: FileChange[];
  private readonly targets: FileChange[];
  private readonly deletedIn = once(() => groupBy(this.deleted, ({ path }) => parentOf(path)));
  private readonly named = once(() => [byName(this.sources), byName(this.targets)]);
  /** The sources that Git may score. */
  private readonly bidders = once(() => this.sources.filter(this.needOf));
  private readonly auction = once(() => this.auctionAmong(this.bidders()));
  private readonly targetSamples = once(() => this.targets.map(this.sampleOf));

  /** `changes` are in the order that decides ties. `merge.tree` is the side that made them. A merge pairs no empty files. */
  constructor(
    private readonly contents: Contents,
    changes: FileChange[],
    private readonly setting: RenameSetting,
    private readonly merge?: { tree: Version; needOf: NeedOf },
  ) {
    const empty = merge && contents.blobs.emptyContent();
    const mayMove = (version: Version): boolean => setting.finds !== 'nothing' && contentOf(version) !== empty;
    const added = changes.filter(({ before, after }) => before === ABSENT && mayMove(after));
    this.deleted = changes.filter(({ before, after }) => after === ABSENT && mayMove(before));
    this.twins = new Twins(this.deleted, added, !merge);
    this.sources = this.deleted.filter((file) => !this.twins.taken.has(file));
    this.targets = added.filter((file) => !this.twins.taken.has(file));
  }

  /** The added files that the file at a path may have become, the likeliest first. Undefined stands for none. */
  targetsOf(path: Path): Winnings {
    const neighbours = this.deletedIn().get(parentOf(path));
    const source = neighbours?.find((file) => file.path === path);
    if (!source) return [undefined];
    const { partners, options, taken } = this.twins;
    const won = taken.has(source) ? [] : this.winningsOf(source);
    return [...new Set([partners.get(source) ?? won[0], ...(options.get(source) ?? []), ...won])];
  }

  private winningsOf(source: FileChange): Winnings {
    const namesake = this.namesakeOf(source);
    if (namesake?.isSure) return [namesake.target];
    if (this.bidsOf(source).length === 0) return [undefined];
    return (this.needOf(source) ? this.auction() : this.auctionAmong([source]))(source);
  }

  private auctionAmong(sources: FileChange[]): (source: FileChange) => Winnings {
    const bids: Bid[] = [];
    for (const source of sources)
      for (const bid of this.bidsOf(source))
        if (bids.push(bid) > MOST_BIDS) throw overLimit('the number of possible renames', MOST_BIDS);
    const inLastRound = sources.filter((source) => this.isLikelyLeft(source) && !this.namesakeOf(source));
    const shortlistFor = (target: FileChange): FileChange[] =>
      shortlistOf(inLastRound, (source) => this.scoreOf(source, target).least + bonusOf(source, target));
    return auction(bids, memoized(shortlistFor));
  }

  private readonly bidsOf = memoized((source: FileChange): Bid[] => {
    const namesake = this.namesakeOf(source);
    if (namesake?.isSure) return [{ source, target: namesake.target, ...SURE_BID }];
    if (this.isOverLimit() && this.isSureToBeScored(source)) return [];
    const [bids, own] = [[] as Bid[], this.sampleOf(source)];
    this.targetSamples().forEach((sample, turn) => {
      const score = this.contents.similarity.between(own, sample);
      if (score.most >= RENAME_SCORE) bids.push(this.bidOf(source, turn, score));
    });
    return bids;
  });

  private bidOf(source: FileChange, turn: number, score: Score): Bid {
    const target = this.targets[turn];
    const [least, most] = [score.least + bonusOf(source, target), score.most + bonusOf(source, target)];
    const bid = { source, target, turn, least, likely: least, most };
    if (areNamesakes(source, target) && score.most >= NAMESAKE_SCORE) bid.most = NAMESAKE_BID;
    if (this.namesakeOf(source)?.target === target) bid.likely = NAMESAKE_BID;
    // Git may never make this bid: if a twin takes either file, if there are too many pairs, or if the source is needed
    // only for its directory, and the first two rounds have already shown where that went.
    const mayHaveTwin = this.twins.options.has(source) || this.twins.options.has(target);
    if (mayHaveTwin || this.mayBeOverLimit() || this.needOf(source) === 'place') bid.least = 0;
    if (!this.isLikelyLeft(source) || !this.isLikelyLeft(target)) bid.likely = 0;
    return bid;
  }

  /**
   * The target that the second round likely gives a source. That round tries a name that only one source and one target
   * have. In a merge, runs show that it also tries the target of that name in the directory where the source's twins went.
   */
  private readonly namesakeOf = memoized((source: FileChange): { target: FileChange; isSure: boolean } | undefined => {
    if (!this.isLikelyLeft(source)) return undefined;
    const named = this.filesNamedLike(source);
    const [sources, targets] = named.map((files) => files.filter(this.isLikelyLeft));
    const isUnique = sources.length === 1 && targets.length === 1;
    const guide = this.guideFor(parentOf(source.path));
    const target = isUnique ? targets[0] : guide !== undefined && targets.find(({ path }) => parentOf(path) === guide);
    if (!target || this.scoreOf(source, target).least < NAMESAKE_SCORE) return undefined;
    return { target, isSure: named.every((files) => files.length === 1 && !this.twins.options.has(files[0])) };
  });

  /** For a directory that this side of a merge removed: the directory that got most of its files as twins. */
  private readonly guideFor = memoized((directory: Path): Path | undefined => {
    const files = this.deletedIn().get(directory) ?? [];
    const partners = files.flatMap((file) => this.twins.partners.get(file)?.path ?? []);
    if (!this.merge || partners.length === 0 || this.contents.trees.has(this.merge.tree, directory)) return undefined;
    const [[guide]] = [...groupBy(partners, parentOf)].sort(([, a], [, b]) => b.length - a.length);
    return guide;
  });

  /** Git skips the last round if it has too many pairs. This counts the most that it can have, and `isOverLimit` the fewest. */
  private readonly mayBeOverLimit = once(() => this.areTooMany(this.bidders(), this.targets));
  private readonly isOverLimit = once(() => {
    if (!this.mayBeOverLimit()) return false;
    const needed = this.bidders().filter((source) => this.needOf(source) === 'content');
    return this.areTooMany(needed.filter(this.isSureToBeScored), this.targets.filter(this.isSureToBeScored));
  });

  private areTooMany(sources: FileChange[], targets: FileChange[]): boolean {
    return sources.length * targets.length > this.setting.limit ** 2;
  }

  /** The sources and the targets that have the name of a file, with that file among them. */
  private filesNamedLike({ path }: FileChange): FileChange[][] {
    return this.named().map((files) => files.get(nameOf(path)) ?? []);
  }

  private scoreOf(source: FileChange, target: FileChange): Score {
    return this.contents.similarity.between(this.sampleOf(source), this.sampleOf(target));
  }

  private readonly sampleOf = memoized((file: FileChange) => ({ version: file.before || file.after, path: file.path }));
  private readonly needOf = memoized(({ path }: FileChange) => (this.merge ? this.merge.needOf(path) : 'content'));
  private readonly isLikelyLeft = (file: FileChange): boolean => !this.twins.partners.has(file);
  /** Whether neither of the first two rounds can take a file. */
  private readonly isSureToBeScored = (file: FileChange): boolean =>
    !this.twins.options.has(file) && this.filesNamedLike(file).some(({ length }) => length === 0);
}

const byName = (files: FileChange[]): Map<string, FileChange[]> => groupBy(files, ({ path }) => nameOf(path));
const bonusOf = (source: FileChange, target: FileChange): number => (areNamesakes(source, target) ? TIE_BREAK : 0);
