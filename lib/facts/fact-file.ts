// The file that holds what was found about one clone's branches. docs/stored-formats.md has the format.
//
// A fact stays true, so a file that another process wrote meanwhile is as right as this one's, and writers need no lock.
import { type Bytes, toBuffer } from '../base/bytes';
import { hexChecksumOf } from '../base/checksum';
import { quietly } from '../base/failures';
import type { CacheDirectory } from '../history/cache/cache-directory';
import { readOptional } from '../system/obstacles';
import { parentOf } from '../system/paths';
import { replaceFile } from '../system/replacement';
import { makeDirectory, touch } from '../system/writing';

/** Every query that judges a branch reads the whole file. This is room for about 10,000 facts. */
const LARGEST_FILE = 4 * 2 ** 20;
/** A branch may be compared with a few bases in turn, such as `main` and `origin/main`. */
const BASES_PER_QUESTION = 3;
/** A long query saves as it goes, so that one that is interrupted has not worked in vain. */
const MS_BETWEEN_SAVES = 3000;

/** No part has a tab or a line end. */
export type FactRow = [question: Bytes, base: Bytes, answer: Bytes, grounds: Bytes];

/** No method fails. Without the file, everything is simply found again. */
export class FactFile {
  private readonly path: Bytes;
  private readonly heading: Bytes;
  /** The questions that were asked last come last, and so do the latest rows of each. */
  private readonly rows = new Map<Bytes, FactRow[]>();
  private hasNews = false;
  private lastSave = Date.now();

  /** Each `place`, which is a Git directory, has a file for each line of `settings`. */
  constructor(
    private readonly directory: CacheDirectory,
    place: Bytes,
    settings: Bytes,
  ) {
    this.path = directory.factsPath(hexChecksumOf(`${place}\n${settings}`));
    this.heading = settings;
    const text = quietly(() => readOptional(this.path)) ?? '';
    const body = text.slice(text.indexOf('\n') + 1);
    if (!text.startsWith(`${hexChecksumOf(body)}\n${settings}\n`)) return;
    for (const line of body.split('\n').slice(1, -1)) {
      const row = line.split('\t') as FactRow;
      this.rows.set(row[0], [...(this.rows.get(row[0]) ?? []), row]);
    }
    quietly(() => {
      touch(this.path);
    });
  }

  rowsOn(question: Bytes): FactRow[] {
    const rows = this.rows.get(question) ?? [];
    if (this.rows.delete(question)) this.rows.set(question, rows);
    return rows;
  }

  add(row: FactRow): void {
    const [question, base] = row;
    const others = this.rowsOn(question).filter(([, other]) => other !== base);
    this.rows.set(question, [...others, row].slice(-BASES_PER_QUESTION));
    this.hasNews = true;
    if (Date.now() - this.lastSave > MS_BETWEEN_SAVES) this.save();
  }

  /** If there is no room for all, the questions that were asked longest ago are left out. */
  save(): void {
    const { directory, path, heading } = this;
    if (!this.hasNews) return;
    [this.hasNews, this.lastSave] = [false, Date.now()];
    let room = Math.min(LARGEST_FILE, directory.maxSize) - `${hexChecksumOf('')}\n${heading}\n`.length;
    const lines = [...this.rows.values()].flat().map((row) => `${row.join('\t')}\n`);
    const kept = lines.reverse().filter(({ length }) => length <= room && (room -= length) >= 0);
    const body = `${heading}\n${kept.reverse().join('')}`;
    if (kept.length === 0) return;
    quietly(() => {
      makeDirectory(parentOf(path));
      replaceFile(path, [toBuffer(`${hexChecksumOf(body)}\n${body}`)], { isCache: true });
      directory.evictOverLimit();
    });
  }
}
