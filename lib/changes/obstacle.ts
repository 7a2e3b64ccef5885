import type { Path } from './version';

/** Why a tree does not hold a change: merging the change into the tree would conflict, or would alter the tree. */
export interface Obstacle {
  /** The files at fault. The obstacle remains until a commit changes one of these paths. */
  paths: Path[];
  /** `missing-object` is the doubt of a partial clone, and `doubt` is any other. */
  grounds: 'certain' | 'doubt' | 'missing-object';
  /** Whether the tree cannot be the result of merging the change into any tree. */
  isAbsent?: boolean;
}

export const obstacleAt = (paths: Path[], isCertain: boolean): Obstacle => ({
  paths,
  grounds: isCertain ? 'certain' : 'doubt',
});

export const absenceAt = (path: Path): Obstacle => ({ paths: [path], grounds: 'certain', isAbsent: true });
