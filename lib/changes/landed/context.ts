import { emptyId, idToBytes } from '../../base/object-id';
import type { RecentCache } from '../../base/recent-cache';
import type { Path } from '../../base/tree-path';
import { type Commit, NO_COMMIT } from '../../history/ancestry';
import type { PlacedStep } from '../../history/walks/steps';
import type { CommitTest, Walks } from '../../history/walks/walks';
import type { Contents } from '../diff/contents';
import type { Doubt } from '../diff/doubt';
import type { FileChange } from '../diff/trees';
import { ABSENT, Kind, type Version } from '../diff/version';

export type TreeChange = Omit<FileChange, 'path'>;

/** What the searches of one repository share. */
export interface Context extends Contents, Walks {
  /** The seams of files, by their ids: see seams.ts. Null for a file that is too large. */
  seams: RecentCache<Version, Int32Array | null>;
  isShallow: boolean;
  /** The steps that a commit claims to revert. They need not be in its history. */
  revertedBy: (commit: Commit) => (PlacedStep & TreeChange & { files: () => FileChange[] })[];
  /** How often a tree or a file has been missing so far. */
  lacks: () => number;
  /** Tells the user that an answer about a commit is in doubt, and what follows from that. */
  explain: (commit: Commit, doubt: Doubt, consequence: string) => void;
}

export const NOT_COUNTED = 'work that cannot be compared counts as not landed';

/** A root commit's missing parent has the empty tree. */
export function treeOf({ commits }: Walks, commit: Commit): Version {
  if (commit === NO_COMMIT) return ABSENT;
  commits.load(commit);
  return Kind.Directory + idToBytes(commits.treeOf(commit, emptyId(commits.hash)));
}

/** What a commit changes. For a merge, that is the step from its first parent. */
export const stepTo = (walks: Walks, commit: Commit): TreeChange => ({
  after: treeOf(walks, commit),
  before: treeOf(walks, walks.commits.ancestry.firstParent(commit)),
});

export function filesChangedBy(context: Context, commit: Commit): FileChange[] {
  const { before, after } = stepTo(context, commit);
  return context.trees.changedFiles(before, after);
}

/** A file of a merge's base that our tree has moved or deleted. */
export interface LostFile {
  path: Path;
  version: Version;
  /** The base, but for the files of the change. A kept fact names this tree, so it should not be one made in memory. */
  amid: Version;
  /** Their version, if only a file that has their edit can be a suspect. */
  edited?: Version;
}

/** The line that led a search to a tree. With it, that tree need not be compared with a faraway base. */
export interface Past {
  firstTree: Version;
  /** The paths of the changes since the first tree that may pass the test. */
  placesOf: (test: (file: FileChange) => boolean) => Path[];
}

/** Why a tree does not hold a change: merging the change into the tree would conflict, or would alter the tree. */
export interface Obstacle {
  /** The files at fault. The obstacle remains until a commit changes one of them, or makes a suspect for one that is lost. */
  paths: Path[];
  /** Those of them that the tree has moved or deleted. */
  lost?: LostFile[] | undefined;
  /** A commit that claims a revert and passes this test matters too, whichever files it changes. */
  heeds?: CommitTest;
  /** If it is not certain that there is an obstacle. */
  doubt?: Doubt | undefined;
  /** Set if the tree so plainly lacks the change that it cannot be the change's squash either. */
  isAbsent?: boolean;
}

export const isCertain = (obstacle: Obstacle | undefined): boolean => obstacle !== undefined && !obstacle.doubt;

/** No commit removes this obstacle. */
export const FOREVER: Obstacle = { paths: [] };

/** A commit that may remove any of the obstacles may remove this one. */
export const eitherOf = (obstacles: Obstacle[]): Obstacle => ({
  paths: obstacles.flatMap(({ paths }) => paths),
  lost: obstacles.flatMap(({ lost }) => lost ?? []),
});
