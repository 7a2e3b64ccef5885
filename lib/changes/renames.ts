// Where one side of a merge moved a file. Git does not record renames. It pairs each deleted file with an added file:
// first an identical file, then a file of the same name that is 75% alike, then the most alike file, from 50% up.
//
// Git breaks ties by an order of its own, and its scores run a little high, because it hashes into a small table. So a
// pairing that depends on a tie or on a close score is reported as uncertain. pairing.ts makes the likeliest choice.
import type { Bytes } from '../base/bytes';
import { groupBy } from '../base/group-by';
import { memoized, once } from '../base/once';
import type { Similarity } from './similarity';
import type { FileChange } from './trees';
import { ABSENT, contentOf, isRegularFile, type Path, textOf, type Version } from './version';

export const [RENAME_SCORE, SAME_NAME_SCORE] = [0.5, 0.75];
const NO_SCORE = -1;

/** Where a file went. */
export interface Move {
  /** Undefined if the file was deleted. If the move is uncertain, this is the likeliest place. */
  to: Path | undefined;
  isCertain: boolean;
  /** Whether Git is sure to see a rename, even if the place is uncertain. */
  isRename?: boolean;
}

const DELETED: Move = { to: undefined, isCertain: true };

/** Equal for identical files. Making a file executable does not count as a difference. */
export const identityOf = (version: Version): Bytes => (isRegularFile(version) ? contentOf(version) : version);

export const nameOf = ({ path }: FileChange): Bytes => path[path.length - 1];

export class Renames {
  readonly added: FileChange[];
  readonly deleted: FileChange[];
  private readonly addedByIdentity: Map<Bytes, FileChange[]>;
  private readonly deletedByIdentity: Map<Bytes, FileChange[]>;
  /** The added files that no identical deleted file is sure to take. */
  private readonly free = once(() =>
    this.added.filter(({ after }) => this.deletedCopiesOf(after).length < this.addedCopiesOf(after).length),
  );
  private readonly freeByName = once(() => groupBy(this.free(), nameOf));
  private readonly deletedByName = once(() => groupBy(this.deleted, nameOf));
  private readonly touched = once(() => this.deleted.filter(({ path }) => this.isTouched(path)));
  private readonly scorer = once(() => {
    const files = this.free().filter(({ after }) => isRegularFile(after));
    return {
      files,
      scoresOf: this.similarity.against(
        files.map(({ after }) => contentOf(after)),
        RENAME_SCORE,
      ),
    };
  });

  /** The free added files that Git may find alike enough to a deleted file of this version, the most alike first. */
  readonly candidatesFor = memoized((source: Version): Candidate[] => {
    if (!isRegularFile(source)) return [];
    const { files, scoresOf } = this.scorer();
    const scores = scoresOf(contentOf(source));
    const least =
      RENAME_SCORE - (scores.some((score) => score !== undefined) ? this.similarity.marginOf(contentOf(source)) : 0);
    const candidates: Candidate[] = [];
    scores.forEach((score = NO_SCORE, i) => score >= least && candidates.push({ file: files[i], score }));
    return candidates.sort((a, b) => b.score - a.score);
  });

  /** `isTouched` tells whether the other side of the merge changed a path. Git scores only such deleted files. */
  constructor(
    private readonly similarity: Similarity,
    changes: FileChange[],
    private readonly isTouched: (path: Path) => boolean,
  ) {
    this.added = changes.filter(({ before }) => before === ABSENT);
    this.deleted = changes.filter(({ after }) => after === ABSENT);
    this.addedByIdentity = groupBy(this.added, ({ after }) => identityOf(after));
    this.deletedByIdentity = groupBy(this.deleted, ({ before }) => identityOf(before));
  }

  /** Whether Git might pair a deleted file of the first version with an added file of the second. */
  mightPair(source: Version, target: Version): boolean {
    if (identityOf(source) === identityOf(target)) return true;
    return !this.hasEnoughCopies(source) && this.mayReach(RENAME_SCORE, source, this.score(source, target));
  }

  deletedCopiesOf(version: Version): FileChange[] {
    return this.deletedByIdentity.get(identityOf(version)) ?? [];
  }

  /** `source` is a file that this side lacks. */
  moveOf(source: FileChange): Move {
    if (isRegularFile(source.before) && this.similarity.isEmpty(contentOf(source.before))) return DELETED;
    const copies = this.addedCopiesOf(source.before);
    return copies.length > 0 ? this.moveAmongCopies(source, copies) : this.moveByScore(source);
  }

  /** Among several identical files, Git prefers to pair those of the same name. */
  private moveAmongCopies(source: FileChange, copies: FileChange[]): Move {
    const sources = this.deletedCopiesOf(source.before);
    if (copies.length === 1 && sources.length === 1) return { to: copies[0].path, isCertain: true };
    const [names, copyNames] = [new Set(sources.map(nameOf)), new Set(copies.map(nameOf))];
    const namesake = copies.find((copy) => nameOf(copy) === nameOf(source));
    const namesDecide =
      names.size === sources.length && copyNames.size === copies.length && [...copyNames].every((it) => names.has(it));
    return {
      to: (namesake ?? copies[0]).path,
      isCertain: namesDecide && namesake !== undefined,
      isRename: copies.length >= sources.length,
    };
  }

  private moveByScore(source: FileChange): Move {
    const hasSameName = (file: FileChange): boolean => nameOf(file) === nameOf(source);
    const namesakes = this.freeByName().get(nameOf(source)) ?? [];
    const isOnlyNamesake = namesakes.length === 1 && this.deletedByName().get(nameOf(source))?.length === 1;
    if (isOnlyNamesake && this.score(source.before, namesakes[0].after) >= SAME_NAME_SCORE)
      return { to: namesakes[0].path, isCertain: this.deletedCopiesOf(namesakes[0].after).length === 0 };

    const ranked = this.candidatesFor(source.before);
    if (ranked.length === 0) return DELETED;
    const [best, ...others] = ranked;
    const isClose = (score: number, sameName: boolean): boolean =>
      this.mayReach(sameName ? Math.min(best.score, SAME_NAME_SCORE) : best.score, source.before, score);
    const wantsSameTarget = (rival: FileChange): boolean =>
      textOf(rival.path) !== textOf(source.path) &&
      isClose(this.score(rival.before, best.file.after), nameOf(rival) === nameOf(best.file));
    const isRename =
      best.score >= RENAME_SCORE &&
      this.deletedCopiesOf(best.file.after).length === 0 &&
      !this.touched().some(wantsSameTarget);
    const isCertain = isRename && !others.some(({ file, score }) => isClose(score, hasSameName(file)));
    return { to: best.file.path, isCertain, isRename };
  }

  private addedCopiesOf(version: Version): FileChange[] {
    return this.addedByIdentity.get(identityOf(version)) ?? [];
  }

  /** Whether every deleted file of this version gets an identical added file, so that Git never scores any of them. */
  private hasEnoughCopies(version: Version): boolean {
    return this.addedCopiesOf(version).length >= this.deletedCopiesOf(version).length;
  }

  /** Whether Git's score may be as high as `goal`, where ours for a pair with this file is `score`. */
  private mayReach(goal: number, source: Version, score: number): boolean {
    return score !== NO_SCORE && score + this.similarity.marginOf(contentOf(source)) >= goal;
  }

  score(source: Version, target: Version): number {
    return scoreOf(this.similarity, source, target);
  }
}

/** Whether two versions are alike enough to be one file that was renamed. */
export const areAlike = (similarity: Similarity, source: Version, target: Version): boolean =>
  identityOf(source) === identityOf(target) || scoreOf(similarity, source, target) >= RENAME_SCORE;

/** Links and submodules get no score, so they are paired only if they are identical. */
function scoreOf(similarity: Similarity, source: Version, target: Version): number {
  if (!isRegularFile(source) || !isRegularFile(target)) return NO_SCORE;
  return similarity.between(contentOf(source), contentOf(target), RENAME_SCORE) ?? NO_SCORE;
}

export interface Candidate {
  file: FileChange;
  score: number;
}
