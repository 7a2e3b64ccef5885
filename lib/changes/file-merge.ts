// The merge of one file. Ids and modes settle most cases. Only a file that both sides edited, in different ways, is merged
// line by line.
import type { Bytes } from '../base/bytes';
import { once } from '../base/once';
import { type Blobs, isBinary } from './blobs';
import { CONFLICT, textMerger } from './lines/text-merge';
import { ABSENT, contentOf, isRegularFile, Kind, kindOf, type Path, type Version } from './version';

/**
 * How Git would merge a file that both sides edited.
 *
 * - `lines`: the ordinary way.
 * - `union`: the same, except that a conflict is settled by keeping the lines of both sides.
 * - `renormalized`: the same, after converting line endings.
 * - `other`: as a binary file, or with the user's own driver.
 */
export type MergeStyle = 'lines' | 'union' | 'renormalized' | 'other';

/** Undefined if Git's result is not known. */
export type MergedFile = Version | typeof CONFLICT | undefined;

export type FileMerge = (path: Path, base: Version, ours: Version, theirs: Version) => MergedFile;

/**
 * Returns a function that merges their change into any version of our file. `ours` and `theirs` must not be absent.
 * `findStyle` is called only if ids and modes leave the result open.
 */
export function fileMerger(
  blobs: Blobs,
  base: Version,
  theirs: Version,
  findStyle: () => MergeStyle,
): (ours: Version) => MergedFile {
  const baseContent = isRegularFile(base) ? contentOf(base) : ABSENT;
  const mergeContent = contentMerger(blobs, baseContent, contentOf(theirs), once(findStyle));
  return (ours) => {
    const trivial = pickChanged(base, ours, theirs);
    if (trivial !== undefined) return trivial;
    if (kindOf(base) === Kind.Unknown || kindOf(theirs) === Kind.Unknown) return undefined;
    // A submodule may merge by fast-forward, if Git finds its repository.
    if (kindOf(ours) === Kind.Submodule && kindOf(theirs) === Kind.Submodule) return undefined;
    const kind = pickChanged(kindOf(base), kindOf(ours), kindOf(theirs));
    if (!isRegularFile(ours) || !isRegularFile(theirs) || kind === undefined) return CONFLICT;
    const content = pickChanged(baseContent, contentOf(ours), contentOf(theirs)) ?? mergeContent(contentOf(ours));
    return typeof content === 'string' ? kind + content : content;
  };
}

/** The value of the side that changed it. Undefined if the sides changed it in different ways. */
function pickChanged(base: Bytes, ours: Bytes, theirs: Bytes): Bytes | undefined {
  if (ours === theirs || theirs === base) return ours;
  return ours === base ? theirs : undefined;
}

/** Takes and gives contents by their ids. */
function contentMerger(blobs: Blobs, base: Bytes, theirs: Bytes, style: () => MergeStyle): (ours: Bytes) => MergedFile {
  let mergeText: ReturnType<typeof textMerger> | undefined;
  return (ours) => {
    if (style() === 'other') return undefined;
    const versions = [base, ours, theirs].map((content) => blobs.read(content));
    if (!versions.every((blob) => blob !== null)) return undefined;
    if (style() === 'renormalized' && versions.some((blob) => blob.includes('\r\n'))) return undefined;
    if (versions.some(isBinary)) return style() === 'union' ? undefined : CONFLICT;
    const [baseText, ourText, theirText] = versions;
    mergeText ??= textMerger(blobs.linesOf(baseText), blobs.linesOf(theirText));
    const merged = mergeText(blobs.linesOf(ourText));
    if (Array.isArray(merged)) return merged.length === 1 ? ours : blobs.contentIdOf(merged);
    return style() === 'union' ? undefined : merged;
  };
}
