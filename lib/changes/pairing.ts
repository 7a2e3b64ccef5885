// The likeliest way in which Git pairs all the deleted files of a diff with added ones. Unlike renames.ts this decides
// every tie, so it serves only answers that stay of use if a choice is wrong: the size of a diff, and the paths of a
// merge that is sure to conflict anyway.
import { type Bytes, compareBytes } from '../base/bytes';
import { groupBy } from '../base/group-by';
import { identityOf, nameOf, RENAME_SCORE, type Renames, SAME_NAME_SCORE } from './renames';
import type { FileChange } from './trees';
import { type Path, textOf } from './version';

/** Git remembers only this many deleted files for each added one. */
const CANDIDATES_KEPT = 4;
/** Scores that differ by less than one of this many steps are equal to Git. */
const SCORE_STEPS = 60_000;
/** Among identical files, Git looks this far for one of the same name. */
const COPIES_COMPARED = 100;

export interface PairingRules {
  /** Puts files in the order in which Git meets them, which decides ties. */
  inOrder: (files: FileChange[]) => FileChange[];
  /** Whether a deleted file may be paired at all. */
  mayMove: (source: FileChange) => boolean;
  /** Whether a deleted file is worth pairing with a file that is not identical. */
  matters: (source: FileChange) => boolean;
  /** Whether a whole directory is gone. Where its identical files went is then a clue to where the others did. */
  isRemoved: (directory: Path) => boolean;
  /** With more deleted times added files than the square of this, only names and identical files count. */
  renameLimit: number;
}

/** Maps each deleted file that moved to the added file that it became. */
export function likeliestPairs(renames: Renames, rules: PairingRules): Map<FileChange, FileChange> {
  const pairing = new Pairing(renames, rules);
  pairing.pairCopies();
  pairing.pairNamesakes();
  pairing.pairByScore();
  return pairing.pairs;
}

export const byPath = (files: FileChange[]): FileChange[] =>
  files
    .map((file) => ({ file, text: textOf(file.path) }))
    .sort((a, b) => compareBytes(a.text, b.text))
    .map(({ file }) => file);

export const directoryOf = (path: Path): Path => path.slice(0, -1);

/** The items that occur most often, each once. */
export function commonest(directories: Path[]): Path[] {
  const groups = [...groupBy(directories, textOf).values()];
  const most = groups.reduce((highest, { length }) => Math.max(highest, length), 0);
  return groups.filter(({ length }) => length === most).map(([directory]) => directory);
}

class Pairing {
  readonly pairs = new Map<FileChange, FileChange>();
  private readonly sources: Set<FileChange>;
  private readonly targets: Set<FileChange>;

  constructor(
    private readonly renames: Renames,
    private readonly rules: PairingRules,
  ) {
    this.sources = new Set(rules.inOrder(renames.deleted).filter(rules.mayMove));
    this.targets = new Set(rules.inOrder(renames.added));
  }

  pairCopies(): void {
    const waiting = groupBy(this.sources, ({ before }) => identityOf(before));
    for (const target of this.targets) {
      const copies = waiting.get(identityOf(target.after))?.filter((source) => this.sources.has(source)) ?? [];
      const source = copies.slice(0, COPIES_COMPARED).find((copy) => nameOf(copy) === nameOf(target)) ?? copies.at(0);
      if (source) this.pair(source, target);
    }
  }

  pairNamesakes(): void {
    const [sourcesByName, targetsByName] = [this.sources, this.targets].map((files) => groupBy(files, nameOf));
    const copiesFrom = groupBy(this.pairs, ([source]) => textOf(directoryOf(source.path)));
    const targetsByPath = new Map<Bytes, FileChange>(
      Array.from(this.targets, (target) => [textOf(target.path), target]),
    );
    const besideItsNeighbours = ({ path }: FileChange): FileChange | undefined => {
      const moved = this.rules.isRemoved(directoryOf(path)) ? copiesFrom.get(textOf(directoryOf(path))) : undefined;
      const directory = commonest(moved?.map(([, target]) => directoryOf(target.path)) ?? []).at(0);
      return directory && targetsByPath.get(textOf([...directory, ...path.slice(-1)]));
    };
    for (const source of [...this.sources].filter(this.rules.matters)) {
      const namesakes = targetsByName.get(nameOf(source));
      if (!namesakes) continue;
      const isOnlyPair = namesakes.length === 1 && sourcesByName.get(nameOf(source))?.length === 1;
      const target = isOnlyPair ? namesakes[0] : besideItsNeighbours(source);
      if (target && this.renames.score(source.before, target.after) >= SAME_NAME_SCORE) this.pair(source, target);
    }
  }

  /** Of equal scores, a pair of the same name goes first, and then the order of the added files decides. */
  pairByScore(): void {
    const { renames } = this;
    const sources = [...this.sources].filter(this.rules.matters);
    if (sources.length * this.targets.size > this.rules.renameLimit ** 2) return;
    const wanted = new Set(sources.flatMap(({ before }) => renames.candidatesFor(before).map(({ file }) => file)));
    const offers = [...this.targets]
      .filter((target) => wanted.has(target))
      .flatMap((target) =>
        shortlist(sources.map((source) => offerOf(source, target, renames.score(source.before, target.after)))),
      );
    for (const { source, target, score } of offers.sort((a, b) => b.rank - a.rank))
      if (score >= RENAME_SCORE) this.pair(source, target);
  }

  private pair(source: FileChange, target: FileChange): void {
    if (!this.sources.has(source) || !this.targets.delete(target)) return;
    this.sources.delete(source);
    this.pairs.set(source, target);
  }
}

const offerOf = (source: FileChange, target: FileChange, score: number) => ({
  source,
  target,
  score,
  rank: 2 * Math.floor(Math.max(score, 0) * SCORE_STEPS) + Number(nameOf(source) === nameOf(target)),
});

/** A better offer takes the place of the worst so far, so equal offers do not always stay in their order. */
function shortlist<Offer extends { rank: number }>(offers: Offer[]): Offer[] {
  const kept = offers.slice(0, CANDIDATES_KEPT);
  for (const offer of offers.slice(CANDIDATES_KEPT)) {
    const worst = kept.reduce((a, b) => (b.rank < a.rank ? b : a));
    if (offer.rank > worst.rank) kept[kept.indexOf(worst)] = offer;
  }
  return kept;
}
