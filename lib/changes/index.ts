// The front door of lib/changes. Every answer that leaves through it is a function of ids and of the `Settings`.
// docs/architecture.md describes its three layers.
import type { ObjectStore } from '../objects/object-store';
import { Blobs } from './diff/blobs';
import { Similarity } from './diff/similarity';
import { Store } from './diff/store';
import { Trees } from './diff/trees';
import type { Context } from './landed/context';
import { seamFilterOf } from './landed/seams';

export { Comparisons } from './comparisons';
export { shownFiles } from './diff/diffstat';
export { type Answer, attempt, Doubt } from './diff/doubt';
export { DEFAULT_SETTINGS, type PathSettings, type RenameSetting, type Settings } from './diff/settings';
export type { FileChange } from './diff/trees';
export { isSubmodule } from './diff/version';
export { type Earlier, type Facts, RULES } from './facts';
export { type Context, treeOf } from './landed/context';
export { Landings, type Outcome } from './landed/landings';
export { PickedChange } from './landed/picked-change';

const CACHED_SEAM_BYTES = 24 * 2 ** 20;

/** One `Context` serves any number of bases, which share what it has read. It calls `onRead` often during long work. */
export function openContext(
  objects: ObjectStore,
  onRead: () => void,
  given: Pick<Context, 'commits' | 'generations' | 'settings' | 'isShallow' | 'revertedBy' | 'explain'>,
): Context {
  const store = new Store(objects, onRead);
  const [trees, blobs] = [new Trees(store), new Blobs(store)];
  const seams = blobs.summaries(CACHED_SEAM_BYTES, (blob) => seamFilterOf(blobs.linesOf(blob)));
  return { ...given, trees, blobs, seams, similarity: new Similarity(blobs, given.settings), lacks: () => store.lacks };
}
