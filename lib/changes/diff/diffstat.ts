// What `git diff --histogram` shows of the step between two trees: the files, and the sum of `--numstat`.
import { toBuffer } from '../../base/bytes';
import type { Path } from '../../base/tree-path';
import { isBinary } from './blobs';
import type { Contents } from './contents';
import { type Answer, closeCall, Doubt, tooHard } from './doubt';
import { differFrom } from './lines/hunks';
import { originsOf } from './origins';
import type { FileChange } from './trees';
import { ABSENT, contentOf, isRegularFile, isSubmodule, type Version } from './version';

export type Diffstat = Record<'files' | 'added' | 'removed', number>;

type LineCounts = Omit<Diffstat, 'files'> & { doubt?: Doubt };

/** Leaves out the submodules that are ignored, unless a file takes the place of one, or gives way to it. */
export function shownFiles({ trees, settings }: Contents, before: Version, after: Version): FileChange[] {
  const isFile = (version: Version): boolean => version !== ABSENT && !isSubmodule(version);
  const isShown = (file: FileChange): boolean =>
    isFile(file.before) || isFile(file.after) || !settings.submoduleAt(file.path).isIgnored;
  return trees.changedFiles(before, after).filter(isShown);
}

/** A moved file counts once, and a binary file has no lines. There is no value if Git's diff of a file is not known. */
export function diffstatOf(contents: Contents, files: FileChange[]): Answer<Diffstat | undefined> {
  const origins = originsOf(contents, files);
  const moved = new Set(origins.value.values());
  const sum = { files: 0, added: 0, removed: 0 };
  let { doubt } = origins;
  for (const file of files.filter((each) => each.after !== ABSENT || !moved.has(each))) {
    const lines = linesBetween(contents, origins.value.get(file) ?? file, file);
    if (!lines) return { value: undefined, doubt: tooHard(file.path) };
    sum.files++;
    sum.added += lines.added;
    sum.removed += lines.removed;
    doubt ??= lines.doubt;
  }
  return { value: sum, doubt };
}

/** Compares the old version of `from` with the new version of `to`. Undefined if Git's diff of them is not known. */
function linesBetween(contents: Contents, from: FileChange, to: FileChange): LineCounts | undefined {
  const { blobs, settings } = contents;
  const none = { added: 0, removed: 0 };
  if (contentOf(from.before) === contentOf(to.after)) return none;
  const [oldText, newText] = [textIn(contents, from.path, from.before), textIn(contents, to.path, to.after)];
  if (oldText === 'binary' || newText === 'binary') return none;
  // Runs show that a file over `core.bigFileThreshold` counts as text if Git has read it in search of renames.
  const mayBeRead = settings.diffRenames.finds === 'copies' || !to.before || !to.after;
  if (oldText === 'big' || newText === 'big') return mayBeRead ? { ...none, doubt: closeCall(to.path) } : none;
  if (!oldText || !newText) return undefined;

  const [oldLines, newLines] = [blobs.linesOf(oldText), blobs.linesOf(newText)];
  const hunksTo = differFrom(oldLines);
  const removedIf = (restsHigh: boolean): number | undefined =>
    hunksTo(newLines, restsHigh)?.reduce((sum, hunk) => sum + hunk.to - hunk.from, 0);
  const removed = removedIf(false);
  if (removed === undefined) return undefined;
  const added = removed + newLines.hashes.length - oldLines.hashes.length;
  // Unlike a merge, a diff places a block among repeated lines by its indents, and that can change what is matched.
  if (added === 0 || removed === 0 || removedIf(true) === removed) return { added, removed };
  const doubt = new Doubt('repeated-lines', `the lines of '${to.path}' can be matched in several ways`);
  return { added, removed, doubt };
}

/** Null if the file is too large to read. Git shows a submodule as one line that names its commit. */
function textIn({ blobs, settings }: Contents, path: Path, version: Version): Buffer | 'binary' | 'big' | null {
  if (isSubmodule(version)) return Buffer.from(toBuffer(version).toString('hex'));
  const marked = isRegularFile(version) ? settings.attributesOf(path).isBinary : undefined;
  if (marked !== undefined) return marked ? 'binary' : blobs.read(contentOf(version));
  const blob = blobs.read(contentOf(version));
  if (blob && isBinary(blob)) return 'binary';
  return (blob?.length ?? blobs.sizeOf(contentOf(version))) > settings.bigFileThreshold ? 'big' : blob;
}
