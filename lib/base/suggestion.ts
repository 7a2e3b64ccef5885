import { type Bytes, lowerCase } from './bytes';

const LONGEST_WORD = 64;

/** A hint that names the candidates nearest to a mistyped word; undefined if none is near. */
export function didYouMean(word: Bytes, candidates: Iterable<Bytes>, show = (name: Bytes) => name): Bytes | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = lowerCase(word);
  const tolerance = typed.length < 5 ? 1 : typed.length < 12 ? 2 : 3;
  const scored = [...new Set(candidates)].map((name) => {
    const isCutShort = typed.length >= 3 && name.startsWith(typed);
    return { name, distance: Math.min(editDistance(typed, lowerCase(name)), isCutShort ? tolerance : Infinity) };
  });
  const least = Math.min(tolerance, ...scored.map(({ distance }) => distance));
  const nearest = scored.filter(({ distance }) => distance === least).slice(0, 3);
  return nearest.length > 0 ? `did you mean ${nearest.map(({ name }) => `'${show(name)}'`).join(' or ')}?` : undefined;
}

/** Swapping two neighbours is one edit. */
function editDistance(a: Bytes, b: Bytes): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = isSwap ? rows[i - 2][j - 2] + 1 : rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return rows[a.length][b.length];
}
