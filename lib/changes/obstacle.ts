import type { Path } from './version';

/** Why a tree does not hold a change: merging the change into the tree would conflict, or would alter the tree. */
export interface Obstacle {
  /** The files at fault. The obstacle remains until a commit changes one of these paths. */
  paths: Path[];
  /** `missing-object` is the doubt of a partial clone, and `doubt` is any other. */
  grounds: 'certain' | 'doubt' | 'missing-object';
}

export const obstacleAt = (paths: Path[], isCertain: boolean): Obstacle => ({
  paths,
  grounds: isCertain ? 'certain' : 'doubt',
});
