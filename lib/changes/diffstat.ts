// The size of a change, as the sum of `git diff --numstat --histogram`.
import type { Bytes } from '../base/bytes';
import { isBinary } from './blobs';
import type { Contents } from './contents';
import { findHunks } from './lines/hunks';
import { LineNumbers } from './lines/numbered-lines';
import { Renames } from './renames';
import type { FileChange } from './trees';
import { contentOf, Kind, kindOf, textOf, type Version } from './version';

export interface Diffstat {
  files: number;
  added: number;
  removed: number;
}

/** Returns undefined if Git's diff of some file is not known. A moved file counts once, and a binary file has no lines. */
export function diffstatOf(contents: Contents, files: FileChange[]): Diffstat | undefined {
  const steps = withMovesJoined(contents, files);
  const sum = { files: steps.length, added: 0, removed: 0 };
  for (const { before, after } of steps) {
    const [oldText, newText] =
      before === after ? ['', ''] : [before, after].map((version) => linesIn(contents, version));
    if (oldText === BINARY || newText === BINARY) continue;
    const numbers = new LineNumbers();
    const old = oldText === undefined ? undefined : numbers.learn(oldText);
    const changed = newText === undefined ? undefined : numbers.lookUp(newText);
    const hunks = old && changed && findHunks(old.lines, changed.lines, numbers.count);
    if (!hunks) return undefined;
    for (const { from, to, newFrom, newTo } of hunks)
      [sum.added, sum.removed] = [sum.added + newTo - newFrom, sum.removed + to - from];
  }
  return sum;
}

const BINARY = Symbol('binary');

/** Git shows a submodule as one line that names its commit. */
function linesIn({ blobs }: Contents, version: Version): Bytes | typeof BINARY | undefined {
  if (kindOf(version) === Kind.Submodule) return `${version.replaceAll('\n', '\\n')}\n`;
  const blob = blobs.read(contentOf(version));
  return blob && isBinary(blob) ? BINARY : blob?.toString('latin1');
}

/** Puts one step in the place of each deleted file and the added file that it became. */
function withMovesJoined({ similarity }: Contents, files: FileChange[]): FileChange[] {
  const steps = new Map(files.map((file) => [textOf(file.path), file]));
  const renames = new Renames(similarity, files, () => true);
  for (const [source, target] of renames.likeliestPairs()) {
    steps.delete(textOf(source.path));
    steps.set(textOf(target.path), { ...target, before: source.before });
  }
  return [...steps.values()];
}
