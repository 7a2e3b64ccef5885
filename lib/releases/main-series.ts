// Chooses the series that `--releases` means when it is given no prefix.
//
// Each series gets a score: its number of releases, multiplied by what its prefix and versions say about it. In a
// project with `v8.2.2` and `plugin@9.1.2`, the `v` tags win unless the plugin has several times as many releases.
import { highestOf, isDotted, isUnnamed, type Series } from './series';

/** The best score must be more than this many times the next. Otherwise the choice is open. */
const CLEAR_LEAD = 1.5;

const FACTORS = {
  /** `v1.2` or `release-1.2`. One such tag alone may be an accident, and counts for half as much. */
  unnamed: 4,
  /** `kit-1.2`, beside `kit-macros-0.3`. */
  stemOfOthers: 2,
  /** The same, if three or more packages are named after it. This applies on top of the last factor. */
  stemOfMany: 3,
  /** `tools/lint/v1.2`, beside `v1.2`: a module in a subdirectory. */
  inFolder: 1 / 3,
  /** `docs-1.2` or `chart-1.2`: something that comes with the project. */
  accessory: 1 / 10,
  /** `r130` or `snap-20240825`. Such tags are often made by machine, and in great numbers. */
  notDotted: 1 / 10,
  onlyPrereleases: 1 / 100,
};

const ACCESSORY = /(^|-)(charts?|helm|docs?|website|examples?|vscode)(-|$)/;

/** The series that lead, best first: exactly one if the choice is clear. */
export function leadersAmong(candidates: Series[]): Series[] {
  // The scope in `@kit/styles` names an owner, and says nothing about the package `kit`.
  const namesakes = new Map<string, number>();
  for (const { name } of candidates.filter((series) => !highestOf(series).prefix.startsWith('@')))
    for (const stem of stemsOf(name)) namesakes.set(stem, (namesakes.get(stem) ?? 0) + 1);
  const hasUnnamed = candidates.some(isUnnamed);
  const scored = candidates.map((series) => {
    const { name, stable, versions } = series;
    const highest = highestOf(series);
    const factors = [
      isUnnamed(series) && FACTORS.unnamed / (versions.length > 1 ? 1 : 2),
      !isUnnamed(series) && namesakes.has(name) && FACTORS.stemOfOthers,
      !isUnnamed(series) && (namesakes.get(name) ?? 0) >= 3 && FACTORS.stemOfMany,
      !isUnnamed(series) && hasUnnamed && /\/v?$/.test(highest.prefix) && FACTORS.inFolder,
      ACCESSORY.test(name) && FACTORS.accessory,
      !isDotted(highest) && name !== '' && FACTORS.notDotted,
      stable.length === 0 && FACTORS.onlyPrereleases,
    ];
    const count = new Set((stable.length > 0 ? stable : versions).map(({ key }) => key)).size;
    return { series, score: factors.reduce<number>((score, factor) => score * (factor || 1), count) };
  });
  scored.sort((a, b) => b.score - a.score);
  return scored.filter(({ score }) => score * CLEAR_LEAD >= scored[0].score).map(({ series }) => series);
}

/** `a-b-c` gives `a` and `a-b`. */
const stemsOf = (name: string): string[] => Array.from(name.matchAll(/-/g), ({ index }) => name.slice(0, index));
