// The merge of one file. Ids and modes settle most cases. Only a file that both sides edited, in different ways, is merged
// line by line.
import type { Bytes } from '../../base/bytes';
import type { Path } from '../../base/tree-path';
import { isBinary } from '../diff/blobs';
import type { Contents } from '../diff/contents';
import { Doubt, tooHard, type Ways } from '../diff/doubt';
import { ABSENT, areOfOneKind, contentOf, isRegularFile, isUnknown, Kind, kindOf, type Version } from '../diff/version';
import { textMerger } from './text-merge';

/** The result of a merge that conflicts. No real version equals it. */
export const CONFLICT: Version = '!';

/** Merges their change into our version of a file. A result of `Kind.Unknown` is clean, and differs from our version. */
export type MergeFile = (ours: Version) => Ways<Version>;

const sure = (result: Version): Ways<Version> => ({ options: [result] });

export const anyResult = (ours: Version, doubt: Doubt): Ways<Version> => ({
  options: [CONFLICT, Kind.Unknown, ours],
  doubt,
});

export const unknownResult = (path: Path): Doubt => new Doubt('merge-driver', `Git's merge of '${path}' is not known`);

/** Prepares their change once, for any number of our versions. With `keeps`, merged files are kept, so they can be read. */
export function fileMerger(contents: Contents, path: Path, base: Version, theirs: Version, keeps = false): MergeFile {
  const { blobs, settings } = contents;
  const baseContent = isRegularFile(base) ? contentOf(base) : ABSENT;
  let mergeText: ReturnType<typeof textMerger> | undefined;

  /** Whether `merge.renormalize` may convert a version's line ends, or filter it, before Git compares it. */
  function mayBeConverted(version: Version): boolean {
    const converts = isRegularFile(version) && settings.attributesOf(path).converts;
    return converts === 'line-ends' ? blobs.read(contentOf(version))?.includes('\r\n') !== false : Boolean(converts);
  }

  function mergeContent(ours: Version, kind: string): Ways<Version> {
    const { driver } = settings.attributesOf(path);
    if (driver === 'binary') return sure(CONFLICT);
    if (driver === 'custom' || [base, ours, theirs].some(mayBeConverted)) return anyResult(ours, unknownResult(path));
    const texts = [baseContent, contentOf(ours), contentOf(theirs)].map((content) => blobs.read(content));
    if (texts.some((text) => text && isBinary(text))) return sure(CONFLICT);
    if (!texts.every((text) => text !== null)) return anyResult(ours, tooHard(path));
    mergeText ??= textMerger(blobs.linesOf(texts[0]), blobs.linesOf(texts[2]), driver === 'union', settings.showsBase);
    const merged = mergeText(blobs.linesOf(texts[1]));
    if (Array.isArray(merged)) return sure(kind + (merged.length === 1 ? contentOf(ours) : blobs.idOf(merged, keeps)));
    if (merged === 'too-hard') return anyResult(ours, tooHard(path));
    if (merged === 'tangled') return { options: [Kind.Unknown, kind + contentOf(ours)], doubt: unknownResult(path) };
    return sure(merged === 'conflict' ? CONFLICT : Kind.Unknown);
  }

  return (ours) => {
    const versions = [base, ours, theirs];
    const trivial = pickChanged(base, ours, theirs);
    if (trivial !== undefined && !isUnknown(ours)) return sure(trivial);
    if (versions.some(isUnknown)) return anyResult(ours, unknownResult(path));
    // An edit conflicts with a deletion, unless a conversion undoes the edit.
    const isDeleted = ours === ABSENT || theirs === ABSENT;
    if (isDeleted && versions.some(mayBeConverted)) return { options: [CONFLICT, ABSENT], doubt: unknownResult(path) };
    if (isDeleted) return sure(CONFLICT);
    const isSubmodule = versions.every((version) => kindOf(version) === Kind.Submodule);
    if (isSubmodule && settings.submoduleAt(path).isCloned) return anyResult(ours, unknownResult(path));
    const kind = pickChanged(kindOf(base), kindOf(ours), kindOf(theirs));
    if (!areOfOneKind(ours, theirs) || kind === undefined) return sure(CONFLICT);
    const content = pickChanged(contentOf(base), contentOf(ours), contentOf(theirs));
    if (content !== undefined) return sure(kind + content);
    return isRegularFile(ours) ? mergeContent(ours, kind) : sure(CONFLICT);
  };
}

/** The value of the side that changed it. Undefined if the sides changed it in different ways. */
function pickChanged(base: Bytes, ours: Bytes, theirs: Bytes): Bytes | undefined {
  if (ours === theirs || theirs === base) return ours;
  return ours === base ? theirs : undefined;
}
